package index

import "github.com/gmap/gmap/index/internal/mismatch"

// MismatchCounts returns the operations of the searcher's calls of Strata.
func (s *Searcher) MismatchCounts() mismatch.Counts { return s.mismatches.Counts }
