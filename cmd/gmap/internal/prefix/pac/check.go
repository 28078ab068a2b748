package pac

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"os"
)

// The other files serve only to check the bases, and may be missing. Their text is all bases
// and then their reverse complement, and their numbers are little-endian words of 8 bytes.
//
//	PREFIX.bwt   the row of the text's end, which has no symbol; the numbers of symbols up to A, C, G and T
//	             for every 128 symbols: the numbers of A, C, G and T before them,
//	             and the symbols, 16 in 4 bytes from the high bits down; the four numbers once more
//	PREFIX.sa    the same five words; the sampling step; the text's length; a word for each sampled row but the first
//	PREFIX.0123  the text, a base to a byte
//	PREFIX.bwt.2bit.64  six words; 64 bytes for every 64 rows; 5 bytes for every 8 rows, or for each; a word
const (
	bwtHeader                = 40
	blockSymbols, blockBytes = 128, 64
	countBytes               = 32
)

// has reports whether the index has a file that is not gmap's stand-in.
func (x *Index) has(ending string) bool {
	info, err := os.Stat(x.prefix + ending)
	if err != nil || info.Size() != int64(len(StandIn)) {
		return err == nil
	}
	return readText(x.prefix+ending).rest != StandIn
}

// checkSizes finds files that were cut, as by a failed download, or that belong to another reference.
func (x *Index) checkSizes() error {
	n := 2 * x.bases
	bwt, sa := x.headerOf(".bwt"), x.headerOf(".sa")
	for _, want := range []struct {
		ending  string
		size    int64
		orAbove bool
	}{
		{".pac", x.bases/4 + 2, false},
		{".bwt", bwtHeader + (n+15)/16*4 + ((n+blockSymbols-1)/blockSymbols+1)*countBytes, false},
		{".sa", bwtHeader + 16 + n/max(sa.Step, 1)*8, false},
		{".0123", n, false},
		{".bwt.2bit.64", 48 + (n/64+1)*64 + (n/8+1)*5 + 8, true},
	} {
		path := x.prefix + want.ending
		info, err := os.Stat(path)
		switch {
		case path != x.Path() && !x.has(want.ending):
		case err != nil:
			return fileError(path, err)
		case info.Size() < want.size || info.Size() > want.size && !want.orAbove:
			return damaged(path, fmt.Sprintf("it has %d bytes, where the %d bases of %s.ann need %d", info.Size(), x.bases, x.prefix, want.size))
		}
	}
	if x.has(".bwt") && x.has(".sa") && (bwt.EndRow != sa.EndRow || bwt.UpTo != sa.UpTo) {
		return damaged(x.prefix+".sa", "it does not agree with "+x.prefix+".bwt")
	}
	return nil
}

// A header is the start of a .bwt or .sa file.
type header struct {
	EndRow int64
	UpTo   [4]int64
	Step   int64 // of a .sa
}

// headerOf returns zeros for a file that cannot be read, with which nothing agrees.
func (x *Index) headerOf(ending string) (h header) {
	if file, err := os.Open(x.prefix + ending); err == nil {
		defer file.Close()
		binary.Read(file, binary.LittleEndian, &h)
	}
	return h
}

// Verify checks the bases against bwa's transform and bwa-mem2's copy of them.
func (x *Index) Verify() error {
	return cmp.Or(x.verifyWith(".bwt", x.compareKmers), x.verifyWith(".0123", x.compareCodes))
}

var errDiffers = errors.New("the bases differ")

func (x *Index) verifyWith(ending string, compare func(*unpacker, io.ReaderAt) error) error {
	if !x.has(ending) {
		return nil
	}
	file, err := os.Open(x.prefix + ending)
	if err != nil {
		return fileError(x.prefix+ending, err)
	}
	defer file.Close()
	err = x.withBases(func(u *unpacker) error { return compare(u, file) })
	if err == errDiffers {
		return damaged(x.Path(), "its bases are not those of "+file.Name())
	}
	return err
}

func (x *Index) compareCodes(u *unpacker, file io.ReaderAt) error {
	theirs := make([]byte, pieceBases)
	return u.each(0, x.bases, func(start int64, codes []byte) error {
		n, _ := file.ReadAt(theirs[:len(codes)], start)
		if !bytes.Equal(codes, theirs[:n]) {
			return errDiffers
		}
		return nil
	})
}

// kmerLength lets a changed base pass only in the middle of a palindrome of 11, while the search takes 2,730 reads of the file.
const kmerLength = 6

// compareKmers requires that a backward search in the transform finds each k-mer as often as the text has it.
func (x *Index) compareKmers(u *unpacker, file io.ReaderAt) error {
	halves, err := x.countKmers(u)
	if err != nil {
		return err
	}
	t := transform{file, x.headerOf(".bwt")}
	var agrees func(length, kmer, reverse int, first, end int64) bool
	agrees = func(length, kmer, reverse int, first, end int64) bool {
		if length == kmerLength {
			return 2*(end-first) == halves[kmer]+halves[reverse]
		}
		firsts, ends := t.steps(first), t.steps(end)
		for code := range 4 {
			if !agrees(length+1, code<<(2*length)|kmer, reverse<<2|(3-code), firsts[code], ends[code]) {
				return false
			}
		}
		return true
	}
	if !agrees(0, 0, 0, 0, 2*x.bases+1) {
		return errDiffers
	}
	return nil
}

// countKmers returns counts such that a k-mer's and its reverse complement's add up to twice its number in the text.
func (x *Index) countKmers(u *unpacker) ([]int64, error) {
	halves := make([]int64, 1<<(2*kmerLength))
	kmer, seen := 0, 0
	push := func(code int, weight int64) {
		kmer = (kmer<<2 | code) & (len(halves) - 1)
		if seen++; seen >= kmerLength {
			halves[kmer] += weight
		}
	}
	err := u.each(0, x.bases, func(_ int64, codes []byte) error {
		for _, code := range codes {
			push(int(code), 2) // it stands for the other strand's too
		}
		return nil
	})
	last := kmer
	for i := range min(x.bases, kmerLength-1) { // the k-mers that span the join of the strands
		push(3-last>>(2*i)&3, 1)
	}
	return halves, err
}

type transform struct {
	file   io.ReaderAt
	header header
}

// steps returns the row to which each base leads back from a row.
func (t *transform) steps(row int64) (rows [4]int64) {
	symbols := row
	if row > t.header.EndRow {
		symbols--
	}
	var block [blockBytes]byte
	t.file.ReadAt(block[:], bwtHeader+symbols/blockSymbols*blockBytes) // the last is short
	for code, less := range [4]int64{0, t.header.UpTo[0], t.header.UpTo[1], t.header.UpTo[2]} {
		rows[code] = 1 + less + int64(binary.LittleEndian.Uint64(block[8*code:]))
	}
	for i := range symbols % blockSymbols {
		word := binary.LittleEndian.Uint32(block[countBytes+i/16*4:])
		rows[word>>(30-i%16*2)&3]++
	}
	return rows
}
