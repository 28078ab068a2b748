package packed

import (
	"encoding/binary"
	"math/bits"
	"slices"
)

// BasesPerWord is the number of 2-bit bases in a word. A, C, G and T have the
// codes 0 to 3, so that complementing a base flips both its bits.
const BasesPerWord = 32

// baseCodes holds one more than each letter's code, and 0 for other letters.
var baseCodes = [256]byte{'A': 1, 'C': 2, 'G': 3, 'T': 4, 'U': 4, 'a': 1, 'c': 2, 'g': 3, 't': 4, 'u': 4}

// Bases packs letters into dst up to the first that is no base, and returns how
// many it packed. dst has WordsFor them all. Bits past the last base are arbitrary.
func Bases(dst []uint64, letters []byte) int {
	if !hasVectors {
		return basesGo(dst, letters)
	}
	_ = dst[len(letters)/BasesPerWord]
	if len(letters) >= BasesPerWord {
		return packBlocks(&dst[0], &letters[0], len(letters))
	}
	var block [BasesPerWord]byte // its zeros stop the packing
	copy(block[:], letters)
	return packBlocks(&dst[0], &block[0], len(block))
}

func basesGo(dst []uint64, letters []byte) int {
	for from := 0; from < len(letters); from += BasesPerWord {
		var word uint64
		for i, letter := range letters[from:min(len(letters), from+BasesPerWord)] {
			code := baseCodes[letter]
			if code == 0 {
				dst[from/BasesPerWord] = word
				return from + i
			}
			word |= uint64(code-1) << (2 * i & 63)
		}
		dst[from/BasesPerWord] = word
	}
	return len(letters)
}

// byteLetters holds the letters of the four bases in each byte.
var byteLetters = func() (table [256]uint32) {
	for b := range table {
		for i := range 4 {
			table[b] |= uint32("ACGT"[b>>(2*i)&3]) << (8 * i)
		}
	}
	return table
}()

// AppendBases appends the letters of bases from to to-1.
func AppendBases(dst []byte, words []uint64, from, to int) []byte {
	rest := (to - from) % BasesPerWord
	whole := to - from - rest
	dst = slices.Grow(dst, to-from)
	Spell(dst[len(dst):][:whole], words, from, whole, 0)
	var last [BasesPerWord]byte
	Spell(last[:], words, from+whole, rest, 0)
	return append(dst[:len(dst)+whole], last[:rest]...)
}

// Spell writes the letters of n bases from a position on, as they read on a strand: 0, or 1 for
// the reverse complement. It goes on to a multiple of 32 with arbitrary letters.
// Strands come at random, so the vector loop does not branch on them.
func Spell(dst []byte, words []uint64, from, n, strand int) {
	blocks := (n + BasesPerWord - 1) / BasesPerWord
	if !hasVectors || n == 0 || from < BasesPerWord {
		spellGo(dst, words, from, n, strand)
		return
	}
	_ = dst[blocks*BasesPerWord-1]
	_ = words[(from+n-1)/BasesPerWord+1]
	first := from + (n-BasesPerWord)*strand
	spellBlocks(&dst[0], &words[first/BasesPerWord], 2*(first%BasesPerWord), blocks, strand&1)
}

func spellGo(dst []byte, words []uint64, from, n, strand int) {
	for done := 0; done < n; done += BasesPerWord {
		bases := Bits(words, 2*(from+done))
		if strand == 1 {
			bases = ReverseComplement(BasesBefore(words, from+n-done))
		}
		for letters := range slices.Chunk(dst[done:][:BasesPerWord], 4) {
			binary.LittleEndian.PutUint32(letters, byteLetters[byte(bases)])
			bases >>= 8
		}
	}
}

// ReverseComplement returns the other strand of a word of bases.
func ReverseComplement(word uint64) uint64 {
	const nibbles, pairs = 0x0f0f0f0f0f0f0f0f, 0x3333333333333333
	word = bits.ReverseBytes64(^word)
	word = word>>4&nibbles | word&nibbles<<4
	return word>>2&pairs | word&pairs<<2
}

// BasesBefore returns the 32 bases that end at position end, the last of them
// in the top bits, with zeros for any before the start.
func BasesBefore(words []uint64, end int) uint64 {
	if end < BasesPerWord {
		return words[0] << uint(64-2*end)
	}
	return Bits(words, 2*end-64)
}

// BlockBases are compared in one step. They take in the rest of a usual read.
const BlockBases = 5 * BasesPerWord

// CommonOnStrand is Common for bases from j on, or on strand 1 CommonReversed from just before j.
// Strands and differences come at random, so the vector code does not branch on them.
func CommonOnStrand(a []uint64, i int, b []uint64, j, limit, strand int) (done int) {
	for ; hasVectors && done < limit; done += BlockBases {
		first := j + done - (2*done+BlockBases)*strand
		if first < 0 || (first+BlockBases)>>5 >= len(b) || (i+done+BlockBases)>>5 >= len(a) {
			break
		}
		if n := min(limit, done+commonBlock(&a[0], i+done, &b[0], first, strand)); n < done+BlockBases {
			return n
		}
	}
	if strand == 1 {
		return done + CommonReversed(a, i+done, b, j-done, limit-done)
	}
	return done + Common(Array{a, 2}, i+done, Array{b, 2}, j+done, limit-done)
}

// CommonReversed is Common for bases, with b read on its other strand:
// backward from just before end, and complemented.
func CommonReversed(a []uint64, i int, b []uint64, end, limit int) int {
	for done := 0; done < limit; done += BasesPerWord {
		if differ := Bits(a, 2*(i+done)) ^ ReverseComplement(BasesBefore(b, end-done)); differ != 0 {
			return min(limit, done+bits.TrailingZeros64(differ)>>1)
		}
	}
	return limit
}
