// Package backward is backward search (Ferragina and Manzini): one rank query on
// either end of a suffix array interval for each symbol of the pattern.
//
// It is Theorem 1's search wherever rank takes constant time, as in DNA, and the
// step that Theorems 2 and 3 fall back on. This file has the step and the plain
// search; batch.go takes the same steps for many patterns in turn.
package backward

import (
	"github.com/gmap/gmap/index/bwtrev"
	"github.com/gmap/gmap/index/internal/packed"
	"github.com/gmap/gmap/index/internal/search"
)

// Step extends a lane by its next symbol, unless that leaves fewer than minCount
// rows. It reports whether it did.
func Step(bwt bwtrev.BWT, lane *bwtrev.Lane, patterns packed.Array, minCount int) bool {
	next := bwt.Extend(lane.Range, patterns.At(int(lane.At)))
	if next.Size() < minCount {
		return false
	}
	lane.Range = next
	lane.At++
	return true
}

// Retry is Step for a DNA lane that StepAll left unchanged, but not for a sample.
// Such a step can succeed only if it is by A, which is what a separator looks like.
func Retry(bwt bwtrev.BWT, lane *bwtrev.Lane, patterns packed.Array, minCount int) bool {
	const a = 0
	return patterns.At(int(lane.At)) == a && Step(bwt, lane, patterns, minCount)
}

// Plain searches for one pattern at a time.
type Plain struct{ bwtrev.BWT }

// Longest implements search.Plain.
func (p Plain) Longest(patterns packed.Array, q search.Query, minCount int, _ *[]int) search.Result {
	lane := atRoot(p.BWT, 0, q)
	for lane.At < lane.Stop && Step(p.BWT, &lane, patterns, minCount) {
	}
	return resultOf(lane, q.Start)
}

// atRoot starts a search from the empty string, which every row ends with.
func atRoot(bwt bwtrev.BWT, id int, q search.Query) bwtrev.Lane {
	return bwtrev.Lane{Range: bwtrev.Range{Hi: bwt.Rows()}, At: uint32(q.Start), Stop: uint32(q.Start + q.Length), ID: id}
}

func resultOf(lane bwtrev.Lane, start int) search.Result {
	return search.Result{ID: lane.ID, Length: int(lane.At) - start, Count: lane.Size(), Row: lane.Lo}
}
