// Package seed is the aligner's first stage. A Finder looks up stretches of reads in the index, which gives
// the number of places of each. A Locator then turns the rare ones into the diagonals that are worth a look.
package seed

import (
	"iter"

	"github.com/gmap/gmap/align/internal/hit"
	"github.com/gmap/gmap/align/internal/reference"
	"github.com/gmap/gmap/index"
)

// A Finder returns seeds by read, with Query as the read's index. They are valid until its next call.
// After an error, which its reference keeps, it returns none.
type Finder struct {
	searcher  *index.Searcher
	ref       *reference.Reader
	minLength int

	patterns [][]byte
	matches  []index.Match
	strata   []index.Stratum
	seeds    []index.Seed
	cuts     []cut
	uncut    []*cut
	prefixes []index.Prefix
}

// NewFinder returns a finder of seeds with at least minLength bases.
func NewFinder(searcher *index.Searcher, ref *reference.Reader, minLength int) *Finder {
	return &Finder{searcher: searcher, ref: ref, minLength: minLength}
}

// Pieces cuts each read into as many disjoint pieces of a length as fit. They are shorter if the read would have too few.
func (f *Finder) Pieces(reads []*hit.Set, length, fewest int) []index.Seed {
	f.seeds = f.seeds[:0]
	for query, r := range reads {
		count := max(r.Length()/max(length, f.minLength), min(fewest, r.Length()/f.minLength), 1)
		step := r.Length() / count
		// The index lists only one strand of a piece that is its own reverse complement, and one of odd length never is.
		odd := step - (step+1)%2
		for start := 0; start < count*step; start += step {
			f.seeds = append(f.seeds, index.Seed{Query: query, Start: start, End: start + odd})
		}
	}
	return f.match(reads)
}

// Ends returns each read's first and last bases, as many that one of the two is whole if the read has one gap of some length.
// They may be shorter than other seeds.
func (f *Finder) Ends(reads []*hit.Set, gap int) []index.Seed {
	f.seeds = f.seeds[:0]
	for query, r := range reads {
		length := (r.Length() - gap + 1) / 2
		f.seeds = append(f.seeds, index.Seed{Query: query, End: length}, index.Seed{Query: query, Start: r.Length() - length, End: r.Length()})
	}
	return f.match(reads)
}

// match gives each seed its places.
func (f *Finder) match(reads []*hit.Set) []index.Seed {
	f.patterns = f.patterns[:0]
	for i := range f.seeds {
		seed := &f.seeds[i]
		f.patterns = append(f.patterns, reads[seed.Query].Forward[seed.Start:seed.End])
	}
	var err error
	f.matches, err = f.searcher.Match(f.matches[:0], f.patterns)
	for i, m := range f.matches {
		f.seeds[i].Match = m
	}
	return f.seedsUnless(err)
}

// Maximal finds the reads' super-maximal exact matches.
func (f *Finder) Maximal(reads []*hit.Set) []index.Seed {
	var err error
	f.seeds, err = f.searcher.Seeds(f.seeds[:0], f.wholePatterns(reads), index.SeedOptions{MinLength: f.minLength})
	return f.seedsUnless(err)
}

// StreamMaximal is Maximal for one read, some seeds at a time. That is slower, but bounds their memory.
func (f *Finder) StreamMaximal(r *hit.Read) iter.Seq[[]index.Seed] {
	return func(yield func([]index.Seed) bool) {
		for seeds, err := range f.searcher.StreamSeeds(r.Forward, index.SeedOptions{MinLength: f.minLength}) {
			if !f.ref.Keep(err) || !yield(seeds) {
				return
			}
		}
	}
}

// Strata finds each read's best places within so many mismatches, and loses none.
// If the reference has ALT contigs, which may hold all of the best, it finds the others too.
func (f *Finder) Strata(reads []*hit.Set, mismatches int) []index.Stratum {
	var err error
	opts := index.MismatchOptions{Max: mismatches, AllStrata: f.ref.Alternates != nil}
	if f.strata, err = f.searcher.Strata(f.strata[:0], f.wholePatterns(reads), opts); !f.ref.Keep(err) {
		return nil
	}
	return f.strata
}

func (f *Finder) wholePatterns(reads []*hit.Set) [][]byte {
	f.patterns = f.patterns[:0]
	for _, r := range reads {
		f.patterns = append(f.patterns, r.Forward)
	}
	return f.patterns
}

func (f *Finder) seedsUnless(err error) []index.Seed {
	if !f.ref.Keep(err) {
		return nil
	}
	return f.seeds
}

// SpanOf returns the stretch of its read that a seed covers.
func SpanOf(seed *index.Seed) hit.Span { return hit.Between(seed.Start, seed.End) }

// ByRead yields the seeds of one read at a time.
func ByRead(seeds []index.Seed) iter.Seq[[]index.Seed] {
	return func(yield func([]index.Seed) bool) {
		for first, end := 0, 1; first < len(seeds); end++ {
			if end < len(seeds) && seeds[end].Query == seeds[first].Query {
				continue
			}
			if !yield(seeds[first:end]) {
				return
			}
			first = end
		}
	}
}
