package index

import (
	"sync"
	"sync/atomic"

	"github.com/gmap/gmap/index/internal/search"
)

// The two strands' rows are mixed, and only locating a row tells its strand.
// A match of few rows is therefore located outright and filtered. For one of
// many, strandCounts remembers what each block of rows held, so that a repeat
// is located once and not once for every read that falls in it.

const strandBlock = 256

// strandCounts holds, for each block of rows, one more than the number on the forward strand, or 0.
type strandCounts struct {
	allocate sync.Once
	blocks   []atomic.Uint32
}

func (x *Index) onStrand(end int, strand Strand) bool {
	return (end < x.layout.Forward()) == (strand == Forward)
}

// keepOneStrand counts the places of the picked matches, whose strand is set.
// An inverted index marks a palindrome.
func (s *Searcher) keepOneStrand(engine search.Engine, matches []Match) {
	for pending := s.picked; len(pending) > 0; {
		s.rows = s.rows[:0]
		n := 0
		for ; n < len(pending) && len(s.rows) < rowsPerLocate; n++ {
			if m := &matches[max(pending[n], ^pending[n])]; !m.located && m.count <= strandBlock {
				s.rows = appendRange(s.rows, m.first, m.first+m.count)
			}
		}
		engine.Locate(s.rows)
		located := s.rows
		for _, i := range pending[:n] {
			if m := &matches[max(i, ^i)]; m.located {
				s.filter(m, s.ends[m.first:][:m.count])
			} else if m.count <= strandBlock {
				ends := located[:m.count]
				located = located[m.count:]
				s.filter(m, ends)
			}
		}
		for _, i := range pending[:n] {
			switch m := &matches[max(i, ^i)]; {
			case m.located:
			case i < 0:
				m.count /= 2
			default:
				m.count = s.countOnStrand(engine, m.first, m.first+m.count, Strand(m.strand))
			}
		}
		pending = pending[n:]
	}
}

// filter makes a match of those of its ends that are on its strand.
func (s *Searcher) filter(m *Match, ends []int) {
	first := len(s.ends)
	for _, end := range ends {
		if s.index.onStrand(end, Strand(m.strand)) {
			s.ends = append(s.ends, end)
		}
	}
	m.first, m.count, m.located, m.strand = first, len(s.ends)-first, true, uint8(BothStrands)
}

func appendRange(rows []int, from, to int) []int {
	for row := from; row < to; row++ {
		rows = append(rows, row)
	}
	return rows
}

func blockEnd(row int) int { return (row/strandBlock + 1) * strandBlock }

// countOnStrand counts the rows from from to to-1 that are on a strand.
func (s *Searcher) countOnStrand(engine search.Engine, from, to int, strand Strand) int {
	counts := &s.index.strands
	counts.allocate.Do(func() { counts.blocks = make([]atomic.Uint32, s.index.bwt.Rows()/strandBlock+1) })
	forward := 0
	for row := from; row < to; row = blockEnd(row) {
		end := min(to, blockEnd(row))
		block, whole := &counts.blocks[row/strandBlock], end-row == strandBlock
		if stored := block.Load(); whole && stored > 0 {
			forward += int(stored) - 1
			continue
		}
		s.rows = appendRange(s.rows[:0], row, end)
		engine.Locate(s.rows)
		n := 0
		for _, position := range s.rows {
			if s.index.onStrand(position, Forward) {
				n++
			}
		}
		if forward += n; whole {
			block.Store(uint32(n) + 1)
		}
	}
	if strand == Forward {
		return forward
	}
	return to - from - forward
}

// locateOneStrand fills in the places of a match of many rows whose strand is set.
func (s *Searcher) locateOneStrand(engine search.Engine, m *Match, places []Place) {
	strand, skip, rows := Strand(m.strand), m.skip, s.index.bwt.Rows()
	for row := m.first; len(places) > 0; row = blockEnd(row) {
		if row >= rows {
			s.index.file.Fail("its strands do not mirror each other")
		}
		end := min(rows, blockEnd(row))
		if skip >= strandBlock {
			skip -= s.countOnStrand(engine, row, end, strand)
			continue
		}
		s.rows = appendRange(s.rows[:0], row, end)
		engine.Locate(s.rows)
		for _, position := range s.rows {
			switch {
			case len(places) == 0 || !s.index.onStrand(position, strand):
			case skip > 0:
				skip--
			default:
				places[0] = s.index.place(position, int(m.length))
				places[0].Reverse = places[0].Reverse || m.flipped
				places = places[1:]
			}
		}
	}
	s.rows = s.rows[:0]
}
