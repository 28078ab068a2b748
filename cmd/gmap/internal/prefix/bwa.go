package prefix

import (
	"bytes"
	"crypto/md5"
	"errors"
	"hash"
	"regexp"
	"slices"
	"strings"

	"github.com/gmap/gmap/cmd/gmap/internal/prefix/pac"
	"github.com/gmap/gmap/index"
	"github.com/gmap/gmap/internal/input"
	"github.com/gmap/gmap/io/fasta"
)

// BWA and BWAMem2 differ only in the names that they give gmap's index. The two programs share
// three files, and their indexes often have one prefix, so either format reads both.
var BWA, BWAMem2 = bwaFormat(".bwt", ".sa"), bwaFormat(".0123", ".bwt.2bit.64")

func bwaFormat(ownNames ...string) *Format {
	return &Format{
		Aligner: "bwa", Sets: [][]string{pac.Endings}, Choice: ".bwa.choice",
		Names: append([]string{".amb", ".ann", ".pac"}, ownNames...), Linked: ".pac", StandIn: pac.StandIn, AddsNames: true,
		IsStart: regexp.MustCompile(`^\d+ \d+ \d+\n`).MatchString,
		Open: func(name string, _ []string) (Foreign, error) {
			x, err := pac.Open(name)
			return bwas{x}, err
		},
	}
}

// FindBWA is Find for bwa, which prefers the files NAME.64.* of 'bwa index -6'.
func FindBWA(name string, warn func(string)) (*Source, error) {
	if !input.IsRegular(name + ".64.bwt") {
		if source, err := BWA.At(name).Find(warn); !errors.Is(err, ErrNotFound) {
			return source, err
		}
	}
	return BWA.At(name + ".64").Find(warn)
}

// bwas is a Foreign.
type bwas struct{ *pac.Index }

func (b bwas) SameAs(x *index.Index) bool { return Holds(x, b.Copy) }

func (b bwas) Fill(builder *index.Builder) error {
	var titles []string
	for _, c := range b.Contigs {
		titles = append(titles, strings.TrimSpace(c.Name+" "+c.Comment))
	}
	if err := b.Copy(builder); err != nil {
		return err
	}
	return builder.SetTitles(titles)
}

// Holds reports whether an index has just the names and letters that copyTo gives to a sink.
func Holds(x *index.Index, copyTo func(fasta.Sink) error) bool {
	d := &digester{hash: md5.New()}
	err := copyTo(d)
	return err == nil && slices.Equal(d.finish(), x.Contigs())
}

// A digester is a sink that lists contigs as an index does.
type digester struct {
	contigs []index.Contig
	hash    hash.Hash // of the last of them
}

func (d *digester) StartContig(name string) error {
	d.contigs = append(d.finish(), index.Contig{Name: name})
	return nil
}

func (d *digester) Write(letters []byte) (int, error) {
	d.contigs[len(d.contigs)-1].Length += len(letters)
	return d.hash.Write(bytes.ToUpper(letters))
}

// finish ends the last contig, and returns all.
func (d *digester) finish() []index.Contig {
	if n := len(d.contigs); n > 0 {
		d.hash.Sum(d.contigs[n-1].MD5[:0])
		d.hash.Reset()
	}
	return d.contigs
}
