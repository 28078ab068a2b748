package diagonal

import (
	"encoding/binary"
	"math/bits"
)

const (
	// blockDiagonals is how many diagonals Scan scores side by side.
	blockDiagonals = 128
	// The lowest and the highest bit of each byte of a word.
	lowBits, highBits = 0x0101010101010101, 0x8080808080808080
)

// pairCodes returns, in each byte, the code of a letter of first and one of second: the two bits of each in which bases differ.
// It has the high bit, which scores 0, if the first letter is N or a zero byte.
func pairCodes(first, second uint64) uint64 {
	return first>>1&(3*lowBits) | second<<1&(12*lowBits) | (first<<4|^first<<1)&highBits
}

// scanScores holds half of Scan's score for two pairs of letters, by their codes.
var scanScores = func() (scores [16][16]int8) {
	for i := range scores {
		for j := range scores[i] {
			mismatches := min((i^j)&3, 1) + min((i^j)>>2, 1)
			scores[i][j] = int8(1 - 2*mismatches)
		}
	}
	return scores
}()

// A Peak is the score, up to 510, of the best stretch of a read that lies at an offset in a text.
type Peak struct{ Offset, Score int }

// Scan tries each offset at which a read fits in a text, and returns the peaks that are valid until the next call.
// A match gains 1 and a mismatch costs 3. It is a filter: it takes other letters for bases, and the read's letters two at a time,
// so scores are even. It finds every run of least matches, for an odd number from 3 to 257.
func (c *Comparer) Scan(read, text []byte, least int) []Peak {
	diagonals := len(text) - len(read) + 1
	pairs := append(append(c.pairs[:0], text...), make([]byte, blockDiagonals)...)
	for at := 0; at < len(text); at += 8 {
		letters := pairs[at : at+9]
		binary.LittleEndian.PutUint64(letters, pairCodes(binary.LittleEndian.Uint64(letters), binary.LittleEndian.Uint64(letters[1:])))
	}
	c.pairs, c.peaks = pairs, c.peaks[:0]
	toHighBit := uint64(128-least/2) * lowBits
	for first := 0; first < diagonals; first += blockDiagonals {
		scanBlock(&c.scores, read, pairs[first:])
		for at := 0; at < min(blockDiagonals, diagonals-first); at += 8 {
			word := binary.LittleEndian.Uint64(c.scores[at:])
			for high := ((word&^highBits + toHighBit) | word) & highBits; high != 0; high &= high - 1 {
				if i := at + bits.TrailingZeros64(high)/8; first+i < diagonals {
					c.peaks = append(c.peaks, Peak{first + i, 2 * int(c.scores[i])})
				}
			}
		}
	}
	return c.peaks
}

func scanBlockGo(peaks *[blockDiagonals]byte, read, pairs []byte) {
	var scores [blockDiagonals]int
	clear(peaks[:])
	for i := 0; i+1 < len(read); i += 2 {
		row := &scanScores[pairCodes(uint64(read[i]), uint64(read[i+1]))&15]
		for offset, code := range pairs[i:][:blockDiagonals] {
			if code < 128 {
				scores[offset] = min(max(scores[offset]+int(row[code&15]), 0), 255)
			}
			peaks[offset] = max(peaks[offset], byte(scores[offset]))
		}
	}
}
