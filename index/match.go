package index

import (
	"fmt"
	"iter"
	"slices"

	"github.com/gmap/gmap/index/internal/packed"
	"github.com/gmap/gmap/index/internal/search"
)

// A Match stands for the places of a pattern, a seed or a stratum, which Locate of the same
// searcher lists. It is valid until that searcher's next search.
// The zero Match has no place.
type Match struct {
	stamp stamp
	// Its places are count entries of a list, after the first skip of them.
	skip, count int
	row         int // where the list starts, if it is of rows
	entry       int // where it starts otherwise, in a list of the searcher's
	length      int32
	motif       uint16 // letters after the pattern that its rows and ends include
	form        listForm
	flipped     bool // a palindrome's places, reported on the reverse strand
}

// A listForm says what lists the places of a match.
type listForm uint8

const (
	allRows     listForm = iota // a suffix array interval
	forwardRows                 // those of an interval's rows that lie on the forward strand
	reverseRows                 // and on the reverse strand
	listedEnds                  // text positions that a search has already located
	oneEnd                      // one such position, which is the entry itself
	variants                    // one of the strata of a search with mismatches
)

// Count returns the number of places.
func (m Match) Count() int { return m.count }

// Slice returns the match of places from to to-1, so that a few of very many can
// be located. Their order is arbitrary, but the same for every kind and engine.
// Slice panics unless 0 ≤ from ≤ to ≤ Count.
func (m Match) Slice(from, to int) Match {
	if from < 0 || from > to || to > m.count {
		panic(fmt.Sprintf("index: places %d to %d of a match that has %d", from, to, m.count))
	}
	m.skip += from
	m.count = to - from
	return m
}

// Match appends to dst the match of each whole pattern. A pattern that is empty,
// or has a letter that matches nothing, has no place. One that is its own reverse
// complement counts once per place.
func (s *Searcher) Match(dst []Match, patterns [][]byte) (_ []Match, err error) {
	if s.index.closed.Load() {
		return dst, errClosed
	}
	defer s.index.endRead(s.index.beginRead(), &err)
	s.forgetMatches()
	all := slices.Grow(dst, len(patterns))[:len(dst)+len(patterns)]
	if err := s.matchAll(all[len(dst):], patterns, true); err != nil {
		return dst, err
	}
	return all, nil
}

// matchAll fills in the match of each pattern.
func (s *Searcher) matchAll(matches []Match, patterns [][]byte, palindromesOnce bool) error {
	engine, err := s.engine(len(patterns))
	if err != nil {
		return err
	}
	clear(matches)
	for next := 0; next < len(patterns); {
		next, err = s.pack(patterns, next, 0)
		if err != nil {
			return err
		}
		s.matchQueries(engine, matches, palindromesOnce)
		if err := s.keepOneStrand(); err != nil {
			return err
		}
	}
	return nil
}

// matchQueries searches the packed queries, and fills in the matches of their
// patterns. It leaves those that want one strand to keepOneStrand.
func (s *Searcher) matchQueries(engine search.Engine, matches []Match, palindromesOnce bool) {
	s.oneStranded = s.oneStranded[:0]
	for results := range s.search(engine, 1) {
		for i := range results {
			r := &results[i]
			if r.Length == s.queries[r.ID].Length {
				s.fillMatch(&matches[s.origins[r.ID].pattern], r, palindromesOnce)
			}
		}
	}
}

// search runs the packed queries, and yields their results as they come.
func (s *Searcher) search(engine search.Engine, minCount int) iter.Seq[[]search.Result] {
	return func(yield func([]search.Result) bool) {
		s.words = append(s.words, 0, 0)
		engine.Reset(packed.Array{Words: s.words, Width: s.index.layout.Symbols.Width}, len(s.queries), minCount)
		for next, running := 0, 0; next < len(s.queries) || running > 0; {
			for ; next < len(s.queries) && running < search.InFlight; next++ {
				engine.Submit(next, s.queries[next])
				running++
			}
			results := engine.Advance()
			running -= len(results)
			if !yield(results) {
				return
			}
		}
	}
}

func (s *Searcher) fillMatch(m *Match, r *search.Result, palindromesOnce bool) {
	m.stamp = s.stamp
	m.count = r.Count
	m.length = int32(r.Length)
	if r.Ends == nil {
		m.row = r.Row
	} else {
		m.form = listedEnds
		m.entry = len(s.ends)
		s.ends = r.AppendEnds(s.ends)
	}
	if palindromesOnce && r.Count%2 == 0 && s.isPalindrome(s.queries[r.ID]) {
		// Each place has a row on either strand. Taking the forward ones keeps one order.
		m.flipped = s.strand == Reverse
		s.oneStranded = append(s.oneStranded, oneStranded{m, Forward, true})
	} else if s.strand != BothStrands {
		s.oneStranded = append(s.oneStranded, oneStranded{m, s.strand, false})
	}
}

func (s *Searcher) isPalindrome(q search.Query) bool {
	return s.index.alphabet == DNA && q.Length%2 == 0 &&
		packed.CommonReversed(s.words, q.Start, s.words, q.Start+q.Length, q.Length/2) == q.Length/2
}
