package index

import (
	"errors"
	"slices"
)

// A Prefix is the start of a pattern, and its number of places on both strands.
type Prefix struct{ Length, Count int }

// Prefixes appends to dst the longest prefix of each DNA pattern that has at least minCount places, or the zero Prefix.
// One more base makes the shortest seed that is rarer than that. A prefix that is its own reverse complement counts once per strand.
func (s *Searcher) Prefixes(dst []Prefix, patterns [][]byte, minCount int) (_ []Prefix, err error) {
	if err := s.index.needDNA("prefixes"); err != nil {
		return dst, err
	}
	if minCount < 1 {
		return dst, errors.New("a prefix's least count must be positive")
	}
	defer s.index.endRead(s.index.beginRead(), &err)
	s.forgetMatches()
	engine, err := s.engine(len(patterns))
	if err != nil {
		return dst, err
	}
	all := slices.Grow(dst, len(patterns))[:len(dst)+len(patterns)]
	prefixes := all[len(dst):]
	clear(prefixes)
	for next := 0; next < len(patterns) && minCount < s.index.parts.Transform.Rows(); {
		if next, err = s.pack(patterns, next, 1); err != nil {
			return dst, err
		}
		for results := range s.search(engine, minCount) {
			for i := range results {
				r := &results[i]
				if from := s.origins[r.ID]; from.offset == 0 && r.Length > 0 {
					prefixes[from.pattern] = Prefix{r.Length, r.Count}
				}
			}
		}
	}
	return all, nil
}
