package index

import (
	"fmt"
	"math/bits"
	"slices"
	"sync/atomic"

	"github.com/gmap/gmap/index/internal/kind"
	"github.com/gmap/gmap/index/internal/mismatch"
	"github.com/gmap/gmap/index/internal/packed"
	"github.com/gmap/gmap/index/internal/search"
	"github.com/gmap/gmap/index/internal/smem"
)

const (
	// maxPattern keeps both strands of a group of patterns within 32-bit offsets.
	maxPattern = 1 << 30
	// groupLetters is about how much of a call's patterns is packed at a time.
	groupLetters = 4 << 20
	// bytesPerSearch is how much of an unverified file one search is taken to check.
	bytesPerSearch = 4 << 20
)

// SearchOptions steer a Searcher. Zero values choose the defaults.
type SearchOptions struct {
	Engine Engine
	Strand Strand // for Match, Strata and MEMs; seeds always lie on both
}

// A Searcher holds the working memory of one goroutine's searches.
// Once that has grown to suit its batches, it allocates nothing.
type Searcher struct {
	index          *Index
	strand         Strand
	plain, batched search.Engine

	stamp   stamp    // of the matches that are valid
	words   []uint64 // the packed patterns, each from the start of a word
	queries []search.Query
	origins []origin // of each query
	ends    []int    // text positions that listed matches refer to

	oneStranded []oneStranded // matches whose strand is still to be picked out
	rows        []int         // being located
	slots       []slot        // where the places of those rows go
	block       []int         // rows whose strands are being told apart
	seeds       smem.Finder
	mems        memSearcher
	mismatches  *mismatch.Searcher // made when first needed
	exact       []Match            // of the patterns of Strata
	settler     settler
}

// A stamp says which search of which searcher a match is from.
type stamp struct{ searcher, search uint32 }

var searchersMade atomic.Uint32

// An origin says where in the caller's patterns a query starts.
type origin struct{ pattern, offset int }

// NewSearcher returns a searcher for one goroutine.
func (x *Index) NewSearcher(opts SearchOptions) (*Searcher, error) {
	if x.closed.Load() {
		return nil, errClosed
	}
	engines := x.info.Engines
	if opts.Engine == EngineFastest {
		opts.Engine = engines[0]
	}
	switch {
	case !known(opts.Engine, engineNames) || !known(opts.Strand, strandNames):
		return nil, fmt.Errorf("unknown engine or strand: %v, %v", opts.Engine, opts.Strand)
	case !slices.Contains(engines, opts.Engine):
		return nil, fmt.Errorf("%s: a %v index has no %v engine; rebuild it as kind %[3]v", x.file.Name(), x.kind, opts.Engine)
	case opts.Strand == Reverse && x.alphabet != DNA:
		return nil, fmt.Errorf("%s: a %v index has no reverse strand", x.file.Name(), x.alphabet)
	}
	plain, batched := x.parts.NewEngine[kind.Engine(opts.Engine)]()
	s := &Searcher{index: x, plain: search.OneByOne(plain), batched: batched}
	s.stamp.searcher = searchersMade.Add(1)
	if x.alphabet == DNA {
		s.strand = opts.Strand
	}
	return s, nil
}

// forgetMatches starts a search, which makes the matches of the last one stale.
func (s *Searcher) forgetMatches() {
	s.stamp.search++
	s.ends = s.ends[:0]
}

// engine returns the engine for about so many searches. A few go one by one, and
// check just the blocks that they read. More would soon have checked most of
// the file, so it is verified at once and they run in batches.
func (s *Searcher) engine(searches int) (search.Engine, error) {
	file := s.index.file
	if !file.Verified() && s.index.work.Add(int64(searches)) <= int64(file.Size()/bytesPerSearch) {
		return s.plain, nil
	}
	return s.batched, s.index.verifyOnce()
}

// verifyOnce checks every block, unless that has been done. It does not ask again whether the file has changed.
func (x *Index) verifyOnce() error {
	if x.file.Verified() {
		return nil
	}
	return x.file.Verify()
}

// pack turns a group of patterns, from first on, into queries, and returns the first that it left.
// With minStretch 0 a pattern is one query, or none if any letter cannot match.
// Otherwise its queries are its stretches of that many or more letters that can.
func (s *Searcher) pack(patterns [][]byte, first, minStretch int) (next int, err error) {
	alphabet := s.index.letters
	// A query starts on both a word and a symbol.
	symbolsPerAlignment := 64 >> min(6, bits.TrailingZeros(uint(alphabet.Width)))
	s.words, s.queries, s.origins = s.words[:0], s.queries[:0], s.origins[:0]
	start := 0
	for next = first; next < len(patterns) && start < groupLetters; next++ {
		pattern := patterns[next]
		if len(pattern) > maxPattern {
			return next, fmt.Errorf("pattern %d has more than %d letters", next, maxPattern)
		}
		for offset := 0; len(pattern)-offset >= max(1, minStretch); {
			s.words = slices.Grow(s.words, packed.WordsFor(len(pattern)-offset+symbolsPerAlignment, alphabet.Width))
			n := alphabet.Pack(s.words[len(s.words):cap(s.words)], pattern[offset:])
			if minStretch == 0 && n < len(pattern) {
				break
			}
			if n >= minStretch {
				s.queries = append(s.queries, search.Query{Start: start, Length: n})
				s.origins = append(s.origins, origin{next, offset})
				start += (n + symbolsPerAlignment - 1) &^ (symbolsPerAlignment - 1)
				s.words = s.words[:start*alphabet.Width/64]
			}
			offset += n + 1
		}
		if start > maxPattern+groupLetters*2 {
			return next, fmt.Errorf("pattern %d has too many letters that match nothing", next)
		}
	}
	return next, nil
}
