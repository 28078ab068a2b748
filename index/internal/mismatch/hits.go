package mismatch

import (
	"github.com/gmap/gmap/index/bwtrev"
)

// A class is a pattern, a number of mismatches and a penalty, and sorts in that order.
type class uint64

const maxPatterns = 1 << 28

func classOf(pattern uint32, mismatches uint8, penalty uint32) class {
	return class(pattern)<<36 | class(mismatches)<<32 | class(penalty)
}

func (c class) pattern() int    { return int(c >> 36) }
func (c class) mismatches() int { return int(c >> 32 & 15) }
func (c class) penalty() int    { return int(uint32(c)) }

// A hit is one located place of a variant, or all its places as rows. Its first three words give the order of places.
type hit struct {
	class class
	key   uint64 // the variant's hash; 0 for the pattern itself
	row   int    // the first
	count int    // of places on the pattern's strand
	end   int    // the text position after the place, or 0 if it is not located
}

func (s *Searcher) liesOn(strand Strand, end int) bool {
	return strand == BothStrands || (end < s.Text.Forward()) == (strand == Forward)
}

// addInterval keeps the rows of a node that has matched its whole pattern.
// Rows do not record their strand, so where that matters a few are located, and many counted.
func (s *Searcher) addInterval(n *node) {
	const fewRows = 64
	h := hit{class: classOf(n.pattern, n.mismatches, n.penalty), key: n.key, row: n.row, count: n.size}
	switch strand := s.patterns[n.pattern].strand; {
	case strand == BothStrands:
		s.keep(h)
	case n.size > fewRows:
		h.count = s.CountOnStrand(bwtrev.Range{Lo: n.row, Hi: n.row + n.size}, strand)
		if h.count > 0 {
			s.keep(h)
		}
	default:
		h.count = 1
		for ; h.row < n.row+n.size; h.row++ {
			s.store.unplaced = append(s.store.unplaced, h)
		}
		if len(s.store.unplaced) >= rowsPerCompare {
			s.placeOnStrands()
		}
	}
}

// placeOnStrands locates the unplaced hits, and keeps those on their pattern's strand.
func (s *Searcher) placeOnStrands() {
	st := &s.store
	st.ends = st.ends[:0]
	for i := range st.unplaced {
		st.ends = append(st.ends, st.unplaced[i].row)
	}
	s.Locate(st.ends)
	for i, h := range st.unplaced {
		h.end = st.ends[i]
		if s.liesOn(s.patterns[h.class.pattern()].strand, h.end) {
			s.keep(h)
		}
	}
	st.unplaced = st.unplaced[:0]
}
