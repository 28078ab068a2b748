// Package diagonal compares a read with a text without gaps, 32 letters at a time.
// Letters are in upper case, and only A, C, G and T match.
package diagonal

import (
	"encoding/binary"
	"math/bits"
	"slices"
)

// The loops, which assembly replaces where the processor allows.
var (
	markMismatches = markMismatchesGo
	codePairs      = codePairsGo
	scanBlock      = scanBlockGo
)

// bases has each base at the index of its low four bits.
var bases = [16]byte{'A' & 15: 'A', 'C' & 15: 'C', 'G' & 15: 'G', 'T' & 15: 'T'}

// A Comparer holds the working memory of one goroutine.
type Comparer struct {
	// The last comparison.
	read, compared []byte
	marks          []byte // a bit for each mismatch, and then zeros to fill a word
	mismatches     int
	hasAmbiguous   bool // a letter that is no base

	offsets []int32
	pairs   []byte // of the scanned text
	block   block
	peaks   []Peak
}

func isBase(letter byte) bool { return letter == bases[letter&15] }

// Compare returns the number of letters in which a read differs from the start of a text. Best then scores them.
func (c *Comparer) Compare(read, text []byte) (mismatches int) {
	size := len(read)/64*8 + 8
	c.read, c.compared = read, text[:len(read)]
	c.marks = slices.Grow(c.marks[:0], size+8)[:size] // Best loads a word ahead
	c.hasAmbiguous = markMismatches(c.marks, c.read, c.compared)
	for at := 0; at < size; at += 8 {
		mismatches += bits.OnesCount64(binary.LittleEndian.Uint64(c.marks[at:]))
	}
	c.mismatches = mismatches
	return mismatches
}

// Mismatches returns the offsets at which a read differs from the start of a text. They are valid until the next call.
func (c *Comparer) Mismatches(read, text []byte) []int32 {
	c.Compare(read, text)
	offsets := c.offsets[:0]
	for at := 0; at < len(c.marks); at += 8 {
		for marks := binary.LittleEndian.Uint64(c.marks[at:]); marks != 0; marks &= marks - 1 {
			offsets = append(offsets, int32(at*8+bits.TrailingZeros64(marks)))
		}
	}
	c.offsets = offsets
	return offsets
}

func markMismatchesGo(marks, read, text []byte) (hasAmbiguous bool) {
	clear(marks)
	for i, letter := range read {
		if letter != text[i] || !isBase(letter) {
			marks[i/8] |= 1 << (i % 8)
			hasAmbiguous = hasAmbiguous || !isBase(letter) || !isBase(text[i])
		}
	}
	return hasAmbiguous
}
