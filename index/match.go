package index

import (
	"fmt"
	"slices"

	"github.com/gmap/gmap/index/internal/packed"
	"github.com/gmap/gmap/index/internal/search"
)

// A Match stands for the places of a pattern or a seed, which Searcher.Locate
// lists. It is valid until its searcher's next call of Match or Seeds.
// The zero Match has no place.
type Match struct {
	count int
	// first is the first row or, if located, the first of the searcher's ends.
	first int
	// If strand is set, the places are the rows from first on that lie on that
	// strand, less the first skip of them.
	skip    int
	length  int32
	located bool
	strand  uint8
	flipped bool // a palindrome's places, reported on the reverse strand
}

// Count returns the number of places.
func (m Match) Count() int { return m.count }

// Slice returns the match of places from to to-1, so that a few of very many can
// be located. Their order is arbitrary, but the same for every kind and engine.
// Slice panics unless 0 ≤ from ≤ to ≤ Count.
func (m Match) Slice(from, to int) Match {
	if from < 0 || from > to || to > m.count {
		panic(fmt.Sprintf("index: places %d to %d of a match that has %d", from, to, m.count))
	}
	if m.count = to - from; Strand(m.strand) == BothStrands {
		m.first += from
	} else {
		m.skip += from
	}
	return m
}

// A Place is where a match lies.
type Place struct {
	Contig  int  // index in Index.Contigs
	Start   int  // its leftmost base on the forward strand
	Reverse bool // the contig holds the reverse complement there
}

// Match appends to dst the match of each whole pattern. A pattern that is empty,
// or has a letter that matches nothing, has no place. One that is its own reverse
// complement counts once per place.
func (s *Searcher) Match(dst []Match, patterns [][]byte) (_ []Match, err error) {
	if s.index.closed.Load() {
		return dst, errClosed
	}
	defer s.index.endRead(s.index.beginRead(), &err)
	engine, err := s.engine(len(patterns))
	if err != nil {
		return dst, err
	}
	s.ends = s.ends[:0]
	all := slices.Grow(dst, len(patterns))[:len(dst)+len(patterns)]
	matches := all[len(dst):]
	clear(matches)
	for next := 0; next < len(patterns); {
		if next, err = s.pack(patterns, next, 0); err != nil {
			return dst, err
		}
		s.matchQueries(engine, matches)
	}
	return all, nil
}

// matchQueries searches the packed queries, and fills in the matches of their patterns.
func (s *Searcher) matchQueries(engine search.Engine, matches []Match) {
	s.words = append(s.words, 0, 0)
	engine.Reset(packed.Array{Words: s.words, Width: s.index.layout.Symbols.Width}, len(s.queries), 1)
	s.picked = s.picked[:0]
	for next, running := 0, 0; next < len(s.queries) || running > 0; {
		for ; next < len(s.queries) && running < search.InFlight; next++ {
			engine.Submit(next, s.queries[next])
			running++
		}
		results := engine.Advance()
		running -= len(results)
		for i := range results {
			r := &results[i]
			q := s.queries[r.ID]
			if r.Length < q.Length {
				continue
			}
			m := &matches[s.origins[r.ID].pattern]
			m.count, m.first, m.length, m.strand = r.Count, r.Row, int32(r.Length), uint8(s.strand)
			if r.Ends != nil {
				m.first, m.located = len(s.ends), true
				s.ends = r.AppendEnds(s.ends)
			}
			if r.Count%2 == 0 && s.isPalindrome(q) {
				// Each place has a row on either strand. Taking the forward ones keeps one order.
				m.strand, m.flipped = uint8(Forward), s.strand == Reverse
				s.picked = append(s.picked, ^s.origins[r.ID].pattern)
			} else if s.strand != BothStrands {
				s.picked = append(s.picked, s.origins[r.ID].pattern)
			}
		}
	}
	s.keepOneStrand(engine, matches)
}

func (s *Searcher) isPalindrome(q search.Query) bool {
	return s.index.alphabet == DNA && q.Length%2 == 0 &&
		packed.CommonReversed(s.words, q.Start, s.words, q.Start+q.Length, q.Length/2) == q.Length/2
}

// Locate appends to dst the places of each match in turn, Count of them. It is
// fastest when one call has hundreds of places to find.
func (s *Searcher) Locate(dst []Place, matches ...Match) (_ []Place, err error) {
	if s.index.closed.Load() {
		return dst, errClosed
	}
	defer s.index.endRead(s.index.beginRead(), &err)
	total := 0
	for i := range matches {
		total += matches[i].count
	}
	engine, err := s.engine(total)
	if err != nil {
		return dst, err
	}
	all := slices.Grow(dst, total)[:len(dst)+total]
	// A place holds its match's length until its row is located.
	s.rows, s.picked = s.rows[:0], s.picked[:0]
	flush := func() {
		engine.Locate(s.rows)
		for i, at := range s.picked {
			all[at] = s.index.place(s.rows[i], all[at].Start)
		}
		s.rows, s.picked = s.rows[:0], s.picked[:0]
	}
	at := len(dst)
	for i := range matches {
		m := &matches[i]
		places := all[at : at+m.count]
		switch {
		case m.count == 0:
		case Strand(m.strand) != BothStrands:
			flush()
			s.locateOneStrand(engine, m, places)
		case m.located:
			for j, end := range s.ends[m.first:][:m.count] {
				places[j] = s.index.place(end, int(m.length))
				places[j].Reverse = places[j].Reverse || m.flipped
			}
		default:
			for j := range places {
				places[j].Start = int(m.length)
				if s.rows, s.picked = append(s.rows, m.first+j), append(s.picked, at+j); len(s.rows) == rowsPerLocate {
					flush()
				}
			}
		}
		at += m.count
	}
	flush()
	return all, nil
}

// rowsPerLocate bounds the working memory for matches with very many places.
const rowsPerLocate = 1 << 14

func (x *Index) place(end, length int) Place {
	contig, start, reverse := x.layout.Place(end, length)
	return Place{contig, start, reverse}
}
