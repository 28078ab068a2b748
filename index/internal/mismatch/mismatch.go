// Package mismatch finds every place of a pattern that has up to k mismatches.
//
// It walks the suffix tree that the BWT stands for, under the bounds of a search
// scheme (scheme.go), whose parts suit the pattern's length (plan.go). The
// transform of DNA holds both strands, so it is bidirectional as it is: the rows
// of a string's reverse complement, its twin, extend it to the left (walk.go).
// The root's dictionary stands in for the first levels (root.go). Once a node has
// few rows they are located and compared with the text a word at a time
// (compare.go), so a long read costs k+1 exact seeds and their comparisons, and
// only what is short or frequent goes deep into the tree.
//
// The places of one variant, a string of the text that the pattern matches, are
// a suffix array interval. A pattern's places are ordered by a hash of their
// variants and then by row, which no kind of index or scheme changes (hits.go).
// Where they are too many to hold, they are found again when wanted (pages.go).
package mismatch

import (
	"bytes"
	"errors"
	"math"

	"github.com/gmap/gmap/index/bwtrev"
	"github.com/gmap/gmap/index/internal/layout"
	"github.com/gmap/gmap/index/internal/root"
)

// MaxMismatches is the greatest k.
const MaxMismatches = 8

// Options are as index.MismatchOptions, and have been checked.
type Options struct {
	Max              int
	AllStrata        bool
	Degenerate       bool
	IL               bool
	PAM              string
	PAMFirst         bool
	SeedLength       int
	Penalties        [][]byte
	MaxPenalty       int
	PalindromesTwice bool
	EnoughPlaces     int // the caller heeds it
}

// A Strand is as index.Strand.
type Strand uint8

const (
	BothStrands Strand = iota
	Forward
	Reverse
)

// A Reference is a verified index, as one goroutine sees it.
type Reference struct {
	BWT  bwtrev.BWT
	Text *layout.Text
	Root *root.Table // of DNA; nil if there is none

	// Locate replaces rows with their positions.
	Locate func(rows []int)
	// CountOnStrand counts the rows that lie on a strand.
	CountOnStrand func(rows bwtrev.Range, strand Strand) int
	// VisitCodes reads a text that is not stored.
	VisitCodes func(from, to int, visit func(codes []int32))
}

// Counts tallies a searcher's operations, for tests and benchmarks.
type Counts struct {
	Roots    int // lookups in the root's dictionary
	Nodes    int // expanded
	Compared int // rows located and compared with the text
	Repeated int // searches for patterns whose hits were not kept
}

// A Searcher holds the working memory of one goroutine's searches.
type Searcher struct {
	Counts
	Reference
	// Budget is how many hits are held, at 40 bytes each, beside two for each pattern. Tests lower it.
	Budget int

	opts       Options
	maxPenalty uint32
	strand     Strand

	planner  planner
	patterns []pattern
	letters  letters

	tree     tree
	rooted   rooted
	comparer comparer
	store    store
	page     page
	keep     func(hit) // the store's or the page's
}

// NewSearcher returns a searcher for places on a strand.
func NewSearcher(reference Reference, strand Strand) *Searcher {
	s := &Searcher{Reference: reference, strand: strand}
	s.planner = planner{rows: float64(s.BWT.Rows()), sigma: 20, compareCost: 2, plans: map[shape]plan{}}
	if s.Text.TwoStrands {
		s.planner.sigma = 4
		s.planner.twoWay = true
	}
	s.comparer.leastRemaining = leastRemaining
	if !s.hasText() {
		s.planner.compareCost = 100
		s.comparer.leastRemaining = math.MaxInt32
	}
	if s.Root != nil {
		s.planner.rootLength = s.Root.Length()
	}
	s.tree = newTree(s.BWT)
	s.comparer.rareLength = s.planner.rareLength()
	s.Budget = defaultBudget
	return s
}

func (s *Searcher) hasText() bool { return s.Text.Symbols.Words != nil }

// Reset starts a call.
func (s *Searcher) Reset(opts Options) {
	s.opts = opts
	s.maxPenalty = uint32(min(opts.MaxPenalty, math.MaxInt32))
	s.patterns = s.patterns[:0]
	s.letters.reset()
	s.store.reset()
	s.page.reset()
}

// Add adds a pattern, unless it has too few letters to have a place.
func (s *Searcher) Add(id int, text []byte) error {
	if len(text) <= s.opts.Max || len(text) >= s.Text.Forward() {
		return nil
	}
	if s.letters.length+len(text) > math.MaxInt32-2*len(s.opts.PAM) || len(s.patterns) == maxPatterns {
		return errors.New("too many patterns or letters for one search with mismatches")
	}
	p := pattern{id: id, start: uint32(s.letters.length), shape: s.opts.shapeOf(text), strand: s.strand}
	if s.Text.TwoStrands {
		s.letters.addDNA(&p, text, &s.opts)
		if s.opts.countsOnce(text) {
			p.strand = Forward
			p.flipped = s.strand == Reverse
		}
	} else {
		s.letters.addProtein(text, &s.opts)
	}
	if s.opts.Penalties != nil {
		s.letters.addPenalties(&p, s.opts.Penalties[id])
	}
	s.patterns = append(s.patterns, p)
	return nil
}

func (o *Options) shapeOf(text []byte) shape {
	length := len(text)
	s := shape{seed: int32(length)}
	s.vague = o.Degenerate && 2*(bytes.Count(text, []byte("N"))+bytes.Count(text, []byte("n"))) > length
	if o.SeedLength > 0 && o.SeedLength < length {
		s.seed = int32(o.SeedLength)
		s.tail = int32(length - o.SeedLength)
	}
	if o.PAMFirst {
		s.motifBefore = int32(len(o.PAM))
	} else {
		s.motifAfter = int32(len(o.PAM))
	}
	return s
}

// Search returns the strata of the patterns, in order. The caller knows that no
// place has fewer than least mismatches. They are valid until Reset.
func (s *Searcher) Search(least int) []Stratum {
	s.keep = s.keepInStore
	if s.opts.AllStrata {
		least = s.opts.Max
	}
	// Each further mismatch multiplies the work, so the best stratum is sought one at a time.
	for k := least; k <= s.opts.Max; k++ {
		s.begin()
		for i := range s.patterns {
			if !s.patterns[i].found {
				s.start(i, k)
			}
		}
		s.finish()
	}
	return s.listStrata()
}

// begin drops whatever a search that ended in an error left behind.
func (s *Searcher) begin() {
	s.planner.trim()
	s.tree.stack = s.tree.stack[:0]
	s.rooted.reset()
	s.comparer.reset()
	s.store.unplaced = s.store.unplaced[:0]
}

// start sets off the searches of a pattern's scheme, and works until there is room for more.
func (s *Searcher) start(index, k int) {
	p := &s.patterns[index]
	shape := p.shape
	shape.k = k
	for _, first := range s.planner.plan(shape) {
		n := node{pattern: uint32(index), start: p.start, leg: first, size: s.BWT.Rows()}
		n.enter(&s.planner.legs[first])
		if s.planner.rootLength > 0 && int(p.length()) >= s.planner.rootLength {
			s.startBelowRoot(&n, p)
		} else {
			s.tree.stack = append(s.tree.stack, n)
		}
	}
	s.walk(waveNodes)
}

// finish completes all searches.
func (s *Searcher) finish() {
	s.lookUpRoots()
	s.walk(1)
	s.compareRows()
	s.placeOnStrands()
}
