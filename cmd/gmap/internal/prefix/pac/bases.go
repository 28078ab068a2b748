package pac

import (
	"crypto/sha256"
	"fmt"
	"hash/crc32"
	"io"
	"os"
	"sort"

	"github.com/gmap/gmap/io/fasta"
)

// pieceBases is how many bases are unpacked at a time: few enough to stay in the cache.
const pieceBases = 64 << 10

// A visitor takes the codes of the bases from a position on, from 0 for A to 3 for T, and may change them.
type visitor func(start int64, codes []byte) error

// An unpacker reads the .pac file.
type unpacker struct {
	file          *os.File
	packed, codes []byte
}

func (x *Index) withBases(use func(*unpacker) error) error {
	file, err := os.Open(x.Path())
	if err != nil {
		return fileError(x.Path(), err)
	}
	defer file.Close()
	return use(&unpacker{file, make([]byte, pieceBases/4+1), make([]byte, pieceBases+4)})
}

// each visits a stretch piece by piece.
func (u *unpacker) each(start, end int64, visit visitor) error {
	for ; start < end; start += pieceBases {
		skipped, length := start%4, min(pieceBases, end-start)
		packed := u.packed[:(skipped+length+3)/4]
		if _, err := u.file.ReadAt(packed, start/4); err != nil {
			return fileError(u.file.Name(), err)
		}
		for i, b := range packed {
			*(*[4]byte)(u.codes[4*i:]) = [4]byte{b >> 6, b >> 4 & 3, b >> 2 & 3, b & 3}
		}
		if err := visit(start, u.codes[skipped:][:length]); err != nil {
			return err
		}
	}
	return nil
}

// Copy gives the contigs to sink, with their ambiguous letters. Only Verify finds bases that are damaged.
func (x *Index) Copy(sink fasta.Sink) error {
	return x.withBases(func(u *unpacker) error {
		for _, c := range x.Contigs {
			if err := sink.StartContig(c.Name); err != nil {
				return err
			}
			err := u.each(c.start, c.end, func(start int64, codes []byte) error {
				_, err := sink.Write(c.spell(start, codes))
				return err
			})
			if err != nil {
				return err
			}
		}
		return nil
	})
}

// spell turns the codes of a piece of the contig into letters, in place.
func (c *Contig) spell(start int64, codes []byte) (letters []byte) {
	letters = codes
	for i, code := range codes {
		letters[i] = "ACGT"[code&3]
	}
	end := start + int64(len(letters))
	first := sort.Search(len(c.holes), func(i int) bool { return c.holes[i].end > start })
	for _, h := range c.holes[first:] {
		if h.start >= end {
			break
		}
		for at := max(h.start, start); at < min(h.end, end); at++ {
			letters[at-start] = h.letter
		}
	}
	return letters
}

// Fingerprint is a digest of the three files. Every run takes it, so they enter by their CRCs,
// which are many times faster. Two polynomials make it unlikely that another reference has the same.
func (x *Index) Fingerprint() ([]byte, error) {
	hash := sha256.New()
	for _, path := range []string{x.prefix + ".ann", x.prefix + ".amb", x.Path()} {
		file, err := os.Open(path)
		if err != nil {
			return nil, fileError(path, err)
		}
		defer file.Close()
		ieee, castagnoli := crc32.NewIEEE(), crc32.New(crc32.MakeTable(crc32.Castagnoli))
		size, err := io.Copy(io.MultiWriter(ieee, castagnoli), file)
		if err != nil {
			return nil, fileError(path, err)
		}
		fmt.Fprintln(hash, size, ieee.Sum32(), castagnoli.Sum32())
	}
	return hash.Sum(nil), nil
}
