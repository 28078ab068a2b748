package diagonal

import "math/bits"

// blockDiagonals is how many diagonals Scan scores side by side.
const blockDiagonals = 128

// A block has half of the best score on each of its diagonals, and a bit for each that is enough.
type block struct {
	halves   [blockDiagonals]byte
	isEnough [blockDiagonals / 64]uint64
}

// pairCode joins the two bits of each letter in which the bases differ. If the first is N or 0, the high bit makes the pair score 0.
func pairCode(first, second byte) byte { return first>>1&3 | second<<1&12 | (first<<4|^first<<1)&128 }

// codePairsGo replaces each of the first n letters with the code of the pair that it begins. Its twin needs 32 more letters.
func codePairsGo(letters []byte, n int) {
	for i := range n {
		letters[i] = pairCode(letters[i], letters[i+1])
	}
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

// Scan tries each offset at which a read fits in a text, and returns the peaks, which are valid until the next call.
// A match gains 1 and a mismatch costs 3. It is a filter: it takes other letters for bases, and those of the read two at a time.
// So scores are even, and least, which is from 2 to 511, is rounded down. A run of an odd number of matches scores one less.
func (c *Comparer) Scan(read, text []byte, least int) []Peak {
	diagonals := len(text) - len(read) + 1
	c.pairs = append(append(c.pairs[:0], text...), make([]byte, blockDiagonals)...)
	codePairs(c.pairs, len(text))
	c.peaks = c.peaks[:0]
	for first := 0; first < diagonals; first += blockDiagonals {
		scanBlock(&c.block, read, c.pairs[first:], byte(least/2))
		for word, enough := range &c.block.isEnough {
			for ; enough != 0; enough &= enough - 1 {
				if i := word*64 + bits.TrailingZeros64(enough); first+i < diagonals {
					c.peaks = append(c.peaks, Peak{first + i, 2 * int(c.block.halves[i])})
				}
			}
		}
	}
	return c.peaks
}

func scanBlockGo(b *block, read, pairs []byte, enough byte) {
	*b = block{}
	for offset := range b.halves {
		score, peak := 0, 0
		for i := 0; i+1 < len(read); i += 2 {
			if code := pairs[offset+i]; code < 128 {
				score = min(max(score+int(scanScores[pairCode(read[i], read[i+1])&15][code&15]), 0), 255)
				peak = max(peak, score)
			}
		}
		b.halves[offset] = byte(peak)
		if peak >= int(enough) {
			b.isEnough[offset/64] |= 1 << (offset % 64)
		}
	}
}
