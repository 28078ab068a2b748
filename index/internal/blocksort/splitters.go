package blocksort

import (
	"math/bits"

	"github.com/gmap/gmap/internal/memory"
)

const (
	// samplesPerBlock keeps nearly every block within a tenth of the mean.
	samplesPerBlock = 1024
	leastSpacing    = 32 // of the samples, which bounds their cost in a short text
	tableBits       = 14
)

// splitters are prefixes in order. A prefix belongs to the block whose number is
// how many of them are less than it.
type splitters struct {
	*text
	positions []int
	byDepth   [][]uint64               // the words of all splitters
	below     [1<<tableBits + 1]uint16 // by a last word's top bits, how many splitters have less there
}

// chooseSplitters takes evenly spaced ones from a sorted sample. The sample is
// fixed by the text's length, and irregular so that no period of the text matches it.
func chooseSplitters(t *text, blocks int) *splitters {
	spacing := max(leastSpacing, t.length/(blocks*samplesPerBlock))
	sample := memory.Alloc[Row](t.length/spacing + 1)
	defer memory.Free(&sample)
	for i := range sample {
		offset, _ := bits.Mul64(scramble(uint64(i)), uint64(spacing))
		sample[i] = t.row(min(t.length, i*spacing+int(offset)))
	}
	newSorter(t).sort(sample)

	s := &splitters{text: t, byDepth: make([][]uint64, t.horizon)}
	for block := 1; block < blocks; block++ {
		position := sample[block*len(sample)/blocks].Position()
		s.positions = append(s.positions, position)
		for depth := range s.byDepth {
			s.byDepth[depth] = append(s.byDepth[depth], t.word(position, depth))
		}
		s.below[t.word(position, 0)>>(wordBits-tableBits)+1]++
	}
	for top := range 1 << tableBits {
		s.below[top+1] += s.below[top]
	}
	return s
}

// scramble is a fixed function whose top bits follow no simple pattern.
func scramble(x uint64) uint64 {
	const odd = 0x9e3779b97f4a7c15
	x *= odd
	x ^= x >> 29
	return x * odd
}

// classify finds the blocks of the prefixes from a position on. For a block
// below first, or from end on, it may give any other on the same side.
func (s *splitters) classify(blocks []uint16, from, first, end int) {
	bit, width := s.wordStart(from, 0)+wordBits-tableBits, s.width
	for i := range blocks {
		top := s.bitsAt(bit) & (1<<tableBits - 1)
		bit += width
		lo, hi := s.below[top], s.below[top+1]
		if lo != hi {
			lo = uint16(s.search(from+i, max(int(lo), min(first-1, int(hi))), min(int(hi), max(end, int(lo)))))
		}
		blocks[i] = lo
	}
}

// search returns the first splitter from lo up to hi that is not less than a prefix, or hi.
func (s *splitters) search(position, lo, hi int) int {
	depth := 0
	for ; hi-lo > 1 && depth < len(s.byDepth); depth++ {
		word, words := s.word(position, depth), s.byDepth[depth][lo:hi]
		if words[0] != word || words[len(words)-1] != word {
			hi = lo + countBelow(words, word+1)
			lo += countBelow(words, word)
		}
	}
	for lo < hi {
		middle := (lo + hi) / 2
		if s.less(s.positions[middle], position, depth) {
			lo = middle + 1
		} else {
			hi = middle
		}
	}
	return lo
}

// countBelow is a binary search of rising words, without a branch to mispredict.
func countBelow(words []uint64, limit uint64) int {
	count := 0
	for left := len(words); left > 1; left -= left / 2 {
		count += left / 2 & int(int64(words[count+left/2-1]-limit)>>63)
	}
	return count + int((words[count]-limit)>>63)
}
