// Package ebwt reads the reference out of an index that bowtie-build made.
// It searches nothing, and leaves the transform and its samples unread.
//
// A word has 4 bytes in an .ebwt file and 8 in an .ebwtl. Numbers are in the byte
// order that makes a file's first 4 bytes 1. A fragment is a longest run of A, C, G
// and T, and the text is all fragments, joined. Contigs without one are not listed.
//
//	PREFIX.1  1, in 4 bytes; the text's length, a word
//	          4 bytes each: log2 of a line's bytes, lines per side, log2 of the sampling step, k, negated flags
//	          the number of contigs, and the length of each
//	          the number of fragments, and for each its start in the text, its contig and its start there
//	          the transform, in pairs of sides that each end in two words; six words
//	          4^k + 1 words and 2k more, which give the rows of each k-mer (see kmers.go)
//	          the contigs' header lines, each ended by LF; a zero
//	PREFIX.2  1, in 4 bytes; a word for each sampled row
//	PREFIX.3  1, in 4 bytes; the number of records; for each, a word for a run of N,
//	          one for the fragment after it, which may be empty, and a byte that marks a contig's first
//	PREFIX.4  the text, four bases to a byte, from the low bits up
//
// PREFIX.rev.1 and PREFIX.rev.2 are the like of the first two for the reversed text.
//
// The files have no checksums, so all that is used is checked against a second
// source. No count that a file claims is allocated before its items have been read.
package ebwt

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"strings"
)

// The endings of a small index's files, and of a large one's.
const Small, Large = ".ebwt", ".ebwtl"

// Parts stand between the prefix and the ending in the names of an index's files.
var Parts = [...]string{".1", ".2", ".3", ".4", ".rev.1", ".rev.2"}

// An Index is the list of contigs of an index of bowtie's. It keeps no file open.
type Index struct {
	Contigs    []Contig
	SampleStep int64 // of the suffix array
	KmerLength int

	prefix, ending string
	bases          int64 // in the text
	kmersAt        int64 // in the first file
	titlesAt       int64
}

// A Contig is a sequence of the reference.
type Contig struct {
	Title     string // its whole header line
	Length    int64
	fragments []fragment
}

type fragment struct{ start, end int64 } // in its contig

// Open reads all of an index but the bases. ending is Small or Large.
func Open(prefix, ending string) (*Index, error) {
	x := &Index{prefix: prefix, ending: ending}
	for _, step := range []func() error{x.readLayout, x.checkRecords, x.checkSizes, x.checkTitles} {
		if err := step(); err != nil {
			return nil, err
		}
	}
	return x, nil
}

// Path returns the name of one of the index's files.
func (x *Index) Path(part string) string { return x.prefix + part + x.ending }

func (x *Index) readLayout() error {
	const colorSpace = 2
	f := x.open(".1")
	defer f.close()
	x.bases = f.count()
	lineBits, sideLines, stepBits, k, flags := f.int32(), f.int32(), f.int32(), f.int32(), f.int32()
	f.require(x.bases > 0 && within(lineBits, 3, 20) && within(sideLines, 1, 1<<10) && sideLines<<lineBits > 2*f.width &&
		within(stepBits, 0, 31) && within(k, 1, 16), "its header is impossible")
	if f.err != nil {
		return f.err
	}
	if flags < 0 && -flags&colorSpace != 0 {
		return fmt.Errorf("%s: this index is of colors, not bases; build one from the FASTA with bowtie-build", f.path)
	}
	x.SampleStep = 1 << stepBits
	x.KmerLength = int(k)

	for n := f.count(); n > 0 && f.err == nil; n-- {
		length := f.count()
		f.require(length > 0, "a contig is empty")
		x.Contigs = append(x.Contigs, Contig{Length: length})
	}
	x.readFragments(f)

	pairBytes := 2 * sideLines << lineBits
	pairs := x.bases/4/(pairBytes-4*f.width) + 1
	x.kmersAt = f.offset + pairs*pairBytes + 6*f.width
	x.titlesAt = x.kmersAt + (1<<(2*k)+1+2*k)*f.width
	for i, title := range x.readTitles(f) {
		x.Contigs[i].Title = title
	}
	return f.err
}

func within(n, least, most int64) bool { return least <= n && n <= most }

func (x *Index) readFragments(f *file) {
	const cause = "its runs of bases do not fit its contigs"
	n := f.count()
	inText := f.count()
	f.require(n > 0 && inText == 0, cause)
	contig, end := int64(-1), int64(0) // of the fragment before
	for ; n > 0 && f.err == nil; n-- {
		own, start := f.count(), f.count()
		next := x.bases
		if n > 1 {
			next = f.count()
		}
		f.require(own == contig && start > end || own == contig+1 && own < int64(len(x.Contigs)), cause)
		if f.err != nil {
			return
		}
		c := &x.Contigs[own]
		contig = own
		end = start + next - inText
		inText = next
		f.require(start < end && end <= c.Length, cause)
		c.fragments = append(c.fragments, fragment{start, end})
	}
	f.require(contig == int64(len(x.Contigs))-1, cause)
}

// readTitles returns one for each contig, or none if f fails.
func (x *Index) readTitles(f *file) []string {
	f.seek(x.titlesAt)
	text, ended := bytes.CutSuffix(f.untilZero(), []byte("\n"))
	f.require(ended && f.offset == f.size && bytes.Count(text, []byte("\n"))+1 == len(x.Contigs), "it does not end with a name for each contig")
	if f.err != nil {
		return nil
	}
	return strings.Split(string(text), "\n")
}

// checkRecords compares the fragments and the contigs' lengths with the third file.
func (x *Index) checkRecords() error {
	f := x.open(".3")
	defer f.close()
	if errors.Is(f.err, fs.ErrNotExist) {
		return fmt.Errorf("%s: this file is missing, as after bowtie-build --noref, and gmap needs it; build the index again from its FASTA", f.path)
	}
	cause := "it does not agree with " + x.Path(".1")
	left := f.count()
	next := func() (gap, bases int64, first bool) {
		f.require(left > 0, cause)
		left--
		gap, bases, first = f.count(), f.count(), f.read(1)[0] != 0
		f.require(gap+bases > 0, cause)
		return gap, bases, first
	}
	for _, c := range x.Contigs {
		var end int64
		for i, want := range c.fragments {
			gap, bases, first := next()
			for i == 0 && bases == 0 && f.err == nil { // a contig of N alone
				gap, bases, first = next()
			}
			f.require(want == fragment{end + gap, end + gap + bases} && first == (i == 0), cause)
			end = want.end
		}
		if end < c.Length {
			gap, bases, _ := next()
			f.require(end+gap == c.Length && bases == 0, cause)
		}
	}
	for left > 0 && f.err == nil {
		_, bases, _ := next()
		f.require(bases == 0, cause)
	}
	return f.err
}

// checkSizes finds files that were cut, as by a failed download. Of these only the fourth has to exist.
func (x *Index) checkSizes() error {
	info, err := os.Stat(x.Path(".4"))
	if err != nil {
		return fileError(x.Path(".4"), err)
	}
	if want := (x.bases + 3) / 4; info.Size() != want {
		return damaged(x.Path(".4"), fmt.Sprintf("it has %d bytes, not %d", info.Size(), want))
	}
	for _, part := range []string{".2", ".rev.2"} {
		want := 4 + (x.bases/x.SampleStep+1)*x.wordBytes()
		if info, err := os.Stat(x.Path(part)); err == nil && info.Size() < want {
			return damaged(x.Path(part), fmt.Sprintf("it has %d bytes, not %d", info.Size(), want))
		}
	}
	return nil
}

// checkTitles compares them with those of the reversed text, which bowtie too can do without.
func (x *Index) checkTitles() error {
	f := x.open(".rev.1")
	defer f.close()
	if errors.Is(f.err, fs.ErrNotExist) {
		return nil
	}
	for i, title := range x.readTitles(f) {
		f.require(title == x.Contigs[i].Title, "its names are not those of "+x.Path(".1"))
	}
	return f.err
}
