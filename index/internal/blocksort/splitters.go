package blocksort

import (
	"math/bits"
	"slices"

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
	kin       [][]span                 // by depth, then splitter: those that share so many words with it
	below     [1<<tableBits + 1]uint16 // by a last word's top bits, how many splitters have less there
}

// A span is the splitters from lo up to hi.
type span struct{ lo, hi uint16 }

// chooseSplitters takes evenly spaced ones from a sorted sample. The sample is
// fixed by the text's length, and irregular so that no period of the text matches it.
func chooseSplitters(t *text, blocks int) *splitters {
	spacing := max(leastSpacing, t.length/(blocks*samplesPerBlock))
	sample := memory.Alloc[Row](t.length/spacing + 1)
	defer memory.Free(&sample)
	for i := range sample {
		offset, _ := bits.Mul64(scramble(uint64(i)), uint64(spacing))
		t.readRows(sample[i:], min(t.length, i*spacing+int(offset)))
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
	s.findKin()
	return s
}

func (s *splitters) findKin() {
	n := len(s.positions)
	s.kin = [][]span{slices.Repeat([]span{{0, uint16(n)}}, n)}
	for depth, words := range s.byDepth {
		kin := make([]span, 0, n)
		for lo := 0; lo < n; lo = len(kin) {
			hi := lo + countBelow(words[lo:s.kin[depth][lo].hi], words[lo]+1)
			kin = append(kin, slices.Repeat([]span{{uint16(lo), uint16(hi)}}, hi-lo)...)
		}
		s.kin = append(s.kin, kin)
	}
}

// isOneTie reports whether the splitters on both sides of a block are tied, and so all its rows.
func (s *splitters) isOneTie(block int) bool {
	return block > 0 && int(s.kin[s.horizon][block-1].hi) > block
}

// scramble is a fixed function whose top bits follow no simple pattern.
func scramble(x uint64) uint64 {
	const odd = 0x9e3779b97f4a7c15
	x *= odd
	x ^= x >> 29
	return x * odd
}

// narrow returns those of a span of splitters that a prefix agrees with up to the
// horizon. If there are none, it returns the empty span at the prefix's block.
func (s *splitters) narrow(position int, among span) span {
	lo, hi := int(among.lo), int(among.hi)
	depth, word := 0, s.word(position, 0)
	for lo < hi && depth < s.horizon {
		// The splitters left all share depth words with the prefix.
		words := s.byDepth[depth][lo:hi]
		hi = lo + countBelow(words, word+1)
		lo += countBelow(words, word)
		if lo == hi {
			break
		}
		// Those that leave the middle one sooner than the prefix does lie on the same side of both.
		middle := (lo + hi) / 2
		depth, word, _ = s.mismatch(position, s.positions[middle], depth+1, s.horizon)
		kin := s.kin[depth][middle]
		lo, hi = max(lo, int(kin.lo)), min(hi, int(kin.hi))
	}
	return span{uint16(lo), uint16(hi)}
}

// blockAmong returns the block of a prefix that is tied with a span of splitters.
// It tries the two around a guess first.
func (s *splitters) blockAmong(position int, tied span, guess uint16) uint16 {
	for probes := 0; tied.lo < tied.hi; probes++ {
		probe := (tied.lo + tied.hi) / 2
		if probes < 2 {
			probe = min(max(guess, tied.lo), tied.hi-1)
		}
		if s.positions[probe] != position && s.lessByRank(s.positions[probe], position) {
			tied.lo = probe + 1
		} else {
			tied.hi = probe
		}
	}
	return tied.lo
}

// countBelow is a binary search of rising words, without a branch to mispredict.
func countBelow(words []uint64, limit uint64) int {
	count := 0
	for left := len(words); left > 1; left -= left / 2 {
		count += left / 2 & int(int64(words[count+left/2-1]-limit)>>63)
	}
	return count + int((words[count]-limit)>>63)
}
