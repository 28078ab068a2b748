// Package packed stores small integers, such as a text's symbols, without gaps
// in machine words, and compares them a word at a time.
package packed

import (
	"math/bits"
	"sync/atomic"
)

// An Array holds values of Width bits, 1 to 64. Value i starts at bit i*Width,
// counted from the low end of Words[0]. Words ends with a spare word, so that a
// read at any value, or just past the last, may touch two words.
type Array struct {
	Words []uint64
	Width int
}

// WidthFor returns the width that holds every value below limit.
func WidthFor(limit int) int { return max(1, bits.Len(uint(max(limit, 1)-1))) }

// WordsFor returns the length of Words for n values.
func WordsFor(n, width int) int { return n*width/64 + 2 }

// New returns an array of n zeros.
func New(n, width int) Array { return Array{make([]uint64, WordsFor(n, width)), width} }

// Mask returns a word whose low n bits are set, for n from 0 to 64.
func Mask(n int) uint64 { return 1<<uint(n) - 1 }

// Bits returns the 64 bits of words that start at the given bit.
func Bits(words []uint64, bit int) uint64 {
	word, shift := bit>>6, uint(bit)&63
	return words[word]>>shift | words[word+1]<<1<<(63-shift)
}

// Window returns the 64 bits that start at value i.
func (a Array) Window(i int) uint64 { return Bits(a.Words, i*a.Width) }

// At returns value i.
func (a Array) At(i int) int { return int(Bits(a.Words, i*a.Width) & Mask(a.Width)) }

// Span returns the words that Window reads for values from to to.
func (a Array) Span(from, to int) []uint64 { return a.Words[from*a.Width>>6 : to*a.Width>>6+2] }

// Set stores value i, which must still be zero.
func (a Array) Set(i, value int) { OrBits(a.Words, i*a.Width, uint64(value)) }

// SetShared is Set for goroutines that fill one array together.
func (a Array) SetShared(i, value int) {
	word, shift := i*a.Width>>6, uint(i*a.Width)&63
	atomic.OrUint64(&a.Words[word], uint64(value)<<shift)
	if spill := uint64(value) >> 1 >> (63 - shift); spill != 0 {
		atomic.OrUint64(&a.Words[word+1], spill)
	}
}

// OrBits sets the bits of value in words, starting at the given bit.
func OrBits(words []uint64, bit int, value uint64) {
	word, shift := bit>>6, uint(bit)&63
	words[word] |= value << shift
	words[word+1] |= value >> 1 >> (63 - shift)
}

// Common returns how many values, up to limit, agree from a[i] and b[j] on.
// The arrays have one width.
func Common(a Array, i int, b Array, j, limit int) int {
	i, j = i*a.Width, j*a.Width
	for done := 0; done < limit*a.Width; done += 64 {
		if differ := Bits(a.Words, i+done) ^ Bits(b.Words, j+done); differ != 0 {
			return min(limit, divide(done+bits.TrailingZeros64(differ), a.Width))
		}
	}
	return limit
}

// divide spares DNA a division, which takes longer than comparing a read.
func divide(bits, width int) int {
	if width == 2 {
		return bits >> 1
	}
	return int(uint(bits) / uint(width))
}
