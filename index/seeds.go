package index

import (
	"cmp"
	"errors"
	"fmt"
	"iter"
	"slices"

	"github.com/gmap/gmap/index/internal/longquery"
	"github.com/gmap/gmap/index/internal/smem"
)

// lettersPerSearch is about how much of a long query one search takes.
const lettersPerSearch = 32

var errNestedSearch = errors.New("the searcher was used for another search while it was streaming one")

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
	opts, err = s.index.completeSeedOptions(opts)
	if err != nil {
		return dst, err
	}
	defer s.index.endRead(s.index.beginRead(), &err)
	s.forgetMatches()
	if opts.MinCount >= s.index.parts.Transform.Rows() {
		return dst, nil
	}
	all := dst
	s.seeds.Ends = s.ends
	for next := 0; next < len(queries); {
		next, err = s.pack(queries, next, opts.MinLength)
		if err != nil {
			return dst, err
		}
		engine, err := s.engine(len(s.words))
		if err != nil {
			return dst, err
		}
		s.words = slices.Grow(s.words, len(s.words)+2)[:2*len(s.words)+2]
		found := s.seeds.Find(engine, s.words, s.queries, opts.MinLength, opts.MinCount)
		all = slices.Grow(all, found)
		for seed := range s.seeds.Seeds {
			from := s.origins[seed.Stretch]
			shift := from.offset - s.queries[seed.Stretch].Start
			all = all[:len(all)+1]
			s.fillSeed(&all[len(all)-1], seed, from.pattern, shift)
		}
	}
	s.ends = s.seeds.Ends
	return all, nil
}

// StreamSeeds is Seeds for one query that may be a whole chromosome. It yields the
// seeds in batches of bounded size, and ends after an error. A batch and its matches
// are valid until the next. The loop may use the searcher to Locate, but not to search.
func (s *Searcher) StreamSeeds(query []byte, opts SeedOptions) iter.Seq2[[]Seed, error] {
	return streamOf(s.index, func(yield func([]Seed) bool) error {
		opts, err := s.index.completeSeedOptions(opts)
		switch {
		case err != nil || opts.MinCount >= s.index.parts.Transform.Rows():
			return err
		case len(query) > maxPattern:
			return fmt.Errorf("the query has more than %d letters", maxPattern)
		}
		engine, err := s.engine(len(query) / lettersPerSearch)
		if err != nil {
			return err
		}
		var batch []Seed
		s.seeds.Ends = s.ends
		packedQuery := longquery.New(query, opts.MinLength)
		for seeds := range s.seeds.Stream(engine, packedQuery, 0, len(query), opts.MinLength, opts.MinCount) {
			s.forgetMatches()
			s.ends = s.seeds.Ends
			batch = slices.Grow(batch[:0], len(seeds))[:len(seeds)]
			for i := range seeds {
				s.fillSeed(&batch[i], &seeds[i], 0, 0)
			}
			before := s.stamp
			if len(batch) > 0 && !yield(batch) {
				return nil
			}
			if s.stamp != before {
				return errNestedSearch
			}
		}
		return nil
	})
}

// completeSeedOptions checks that the index can have such seeds, and fills in the defaults.
func (x *Index) completeSeedOptions(opts SeedOptions) (SeedOptions, error) {
	if err := x.needDNA("seeds"); err != nil {
		return opts, err
	}
	if opts.MinLength < 0 || opts.MinCount < 0 {
		return opts, errors.New("a seed's least length and count cannot be negative")
	}
	opts.MinLength = min(cmp.Or(opts.MinLength, 19), maxPattern+1)
	opts.MinCount = cmp.Or(opts.MinCount, 1)
	return opts, nil
}

func (x *Index) needDNA(what string) error {
	switch {
	case x.closed.Load():
		return errClosed
	case x.alphabet != DNA:
		return fmt.Errorf("%s: %s need a DNA index, and this one is of %v", x.file.Name(), what, x.alphabet)
	}
	return nil
}

// fillSeed works in place, since copying in a new struct would stall the processor.
func (s *Searcher) fillSeed(dst *Seed, seed *smem.Seed, query, shift int) {
	*dst = Seed{}
	dst.Query, dst.Start, dst.End = query, seed.Start+shift, seed.End+shift
	dst.stamp, dst.count, dst.length = s.stamp, seed.Count, int32(seed.End-seed.Start)
	if seed.Located {
		dst.form, dst.entry = listedEnds, seed.First
	} else {
		dst.row = seed.First
	}
}
