// Package bowtieindex tells package prefix about bowtie's index, and reads and prints references by bowtie's rules.
package bowtieindex

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/gmap/gmap/cmd/gmap/internal/bowtie/ebwt"
	"github.com/gmap/gmap/cmd/gmap/internal/prefix"
	"github.com/gmap/gmap/index"
	"github.com/gmap/gmap/internal/input"
)

// standIn starts as a header that lists more contigs than follow. The real bowtie fails on the short
// list, and with --mm, which would not notice that, on the negative sampling step. Read as the third
// part it has no records, which bowtie refuses too. A big-endian header would make bowtie hang.
const standIn = "\x01\x00\x00\x00" + "\x00\x00\x00\x00" + // byte order, length
	"\x06\x00\x00\x00\x01\x00\x00\x00" + "\xfe\xff\xff\xff" + // line and side, sampling step
	"\x01\x00\x00\x00" + "\xff\xff\xff\xff" + "\x00\x00\x01\x00" + // k, flags, contigs
	"\nThis index is gmap's, and lies in the file that ends in .2.ebwt. bowtie cannot read it.\n"

// Format describes bowtie's index. If a prefix has a small and a large one, large says which counts.
func Format(large bool) *prefix.Format {
	sets := [][]string{setOf(ebwt.Small), setOf(ebwt.Large)}
	if large {
		slices.Reverse(sets)
	}
	return &prefix.Format{
		Aligner: "bowtie", Sets: sets, Choice: ".choice",
		Names: setOf(ebwt.Small), Linked: ".2" + ebwt.Small, StandIn: standIn,
		IsStart: startsWithByteOrder, Open: open,
	}
}

func setOf(ending string) (set []string) {
	for _, part := range ebwt.Parts {
		set = append(set, part+ending)
	}
	return set
}

func startsWithByteOrder(start string) bool {
	return strings.HasPrefix(start, "\x01\x00\x00\x00") || strings.HasPrefix(start, "\x00\x00\x00\x01")
}

// OfBowtie2 returns an error if a prefix has an index of bowtie2's.
func OfBowtie2(name string) error {
	for _, path := range []string{name + ".1.bt2", name + ".1.bt2l"} {
		if input.IsRegular(path) {
			return fmt.Errorf("%s is bowtie2's, which gmap does not read; give its FASTA, or the output of bowtie2-inspect, to bowtie-build", path)
		}
	}
	return nil
}

// bowties is a prefix.Foreign.
type bowties struct{ *ebwt.Index }

func open(name string, set []string) (prefix.Foreign, error) {
	x, err := ebwt.Open(name, filepath.Ext(set[0]))
	return bowties{x}, err
}

func (b bowties) Path() string { return b.Index.Path(ebwt.Parts[0]) }

func (b bowties) Fill(builder *index.Builder) error {
	ref := NewReference(builder, nil)
	if err := b.Copy(titledSink{ref}); err != nil {
		return err
	}
	return ref.Finish()
}

func (b bowties) SameAs(x *index.Index) bool {
	contigs, err := contigsOf(x)
	if err != nil || len(contigs) != len(b.Contigs) {
		return false
	}
	for i, c := range contigs {
		if c.Title != strings.TrimSpace(b.Contigs[i].Title) { // as gmap reads it from a FASTA
			return false
		}
	}
	return prefix.Holds(x, b.Copy, true)
}
