package index

import "github.com/gmap/gmap/index/internal/mismatch"

// MismatchCounts returns the operations of the searcher's calls of Strata.
func (s *Searcher) MismatchCounts() mismatch.Counts { return s.mismatches.Counts }

// HoldAtMost lowers the number of hits that the searcher keeps from a search with mismatches.
func (s *Searcher) HoldAtMost(hits int) {
	s.mismatches = mismatch.NewSearcher(s.reference(), mismatch.Strand(s.strand))
	s.mismatches.Budget = hits
}
