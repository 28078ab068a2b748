package index

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
)

// A Seed is a super-maximal exact match: a stretch of a query that occurs in the
// reference, on either strand, and lies inside no longer such stretch. One that
// is its own reverse complement counts once per strand.
type Seed struct {
	Query      int // index among the call's queries
	Start, End int // in the query
	Match
}

// SeedOptions choose the seeds. Zero values choose the defaults.
type SeedOptions struct {
	MinLength int // 19 by default
	MinCount  int // how often a stretch must occur to count as occurring; 1 by default
}

// Seeds appends to dst the seeds of DNA queries, by query and then by start.
// It takes time linear in their length on ordinary input, periodic queries included.
func (s *Searcher) Seeds(dst []Seed, queries [][]byte, opts SeedOptions) (_ []Seed, err error) {
	switch {
	case s.index.closed.Load():
		return dst, errClosed
	case s.index.alphabet != DNA:
		return dst, fmt.Errorf("%s: seeds need a DNA index, and this one is of %v", s.index.file.Name(), s.index.alphabet)
	case opts.MinLength < 0 || opts.MinCount < 0:
		return dst, errors.New("a seed's least length and count cannot be negative")
	}
	defer s.index.endRead(s.index.beginRead(), &err)
	s.forgetMatches()
	minLength := min(cmp.Or(opts.MinLength, 19), maxPattern+1)
	minCount := cmp.Or(opts.MinCount, 1)
	if minCount >= s.index.parts.transform().Rows() {
		return dst, nil
	}
	all := dst
	s.finder.Ends = s.ends
	for next := 0; next < len(queries); {
		if next, err = s.pack(queries, next, minLength); err != nil {
			return dst, err
		}
		engine, err := s.engine(len(s.words))
		if err != nil {
			return dst, err
		}
		s.words = slices.Grow(s.words, len(s.words)+2)[:2*len(s.words)+2]
		all = slices.Grow(all, s.finder.Find(engine, s.words, s.queries, minLength, minCount))
		for seed := range s.finder.Seeds {
			from := s.origins[seed.Stretch]
			shift := from.offset - s.queries[seed.Stretch].Start
			match := Match{stamp: s.stamp, count: seed.Count, length: int32(seed.End - seed.Start)}
			if seed.Located {
				match.form = listedEnds
				match.entry = seed.First
			} else {
				match.row = seed.First
			}
			all = append(all, Seed{from.pattern, seed.Start + shift, seed.End + shift, match})
		}
	}
	s.ends = s.finder.Ends
	return all, nil
}
