package index

import (
	"slices"

	"github.com/gmap/gmap/index/bwtrev"
	"github.com/gmap/gmap/index/internal/packed"
	"github.com/gmap/gmap/index/internal/search"
)

// backwardSearch is Theorem 1's search where rank takes constant time, as in DNA.
type backwardSearch struct{ bwtrev.BWT }

func (s backwardSearch) Longest(patterns packed.Array, q search.Query, minCount int, _ *[]int) search.Result {
	l := backwardLane{Query: q, rows: bwtrev.Range{Hi: s.Rows()}}
	for l.step(s.BWT, patterns, minCount) {
	}
	return l.result()
}

// A backwardLane is a backward search under way.
type backwardLane struct {
	search.Query
	id, matched int
	rows        bwtrev.Range
}

// step tries the next symbol, and reports whether the search goes on.
func (l *backwardLane) step(bwt bwtrev.BWT, patterns packed.Array, minCount int) bool {
	next := bwt.Extend(l.rows, patterns.At(l.Start+l.matched))
	if next.Size() < minCount {
		return false
	}
	l.rows = next
	l.matched++
	return l.matched < l.Length
}

func (l *backwardLane) result() search.Result {
	return search.Result{ID: l.id, Length: l.matched, Count: l.rows.Size(), Row: l.rows.Lo}
}

// backwardBatch is backwardSearch on many queries in turn, so that their cache misses overlap.
type backwardBatch struct {
	*bwtrev.General
	patterns packed.Array
	minCount int
	lanes    []backwardLane
	rows     []int
	results  []search.Result
}

func (b *backwardBatch) Reset(patterns packed.Array, _, minCount int) {
	b.patterns, b.minCount, b.lanes = patterns, minCount, b.lanes[:0]
}

func (b *backwardBatch) Submit(id int, q search.Query) {
	b.lanes = append(b.lanes, backwardLane{Query: q, id: id, rows: bwtrev.Range{Hi: b.Rows()}})
}

func (b *backwardBatch) Advance() []search.Result {
	const burst = 32 // lanes whose groups fit the nearest cache
	going := b.lanes[:0]
	b.results = b.results[:0]
	for lanes := range slices.Chunk(b.lanes, burst) {
		b.rows = b.rows[:0]
		for _, l := range lanes {
			if b.rows = append(b.rows, l.rows.Lo); l.rows.Size() > 1 {
				b.rows = append(b.rows, l.rows.Hi-1)
			}
		}
		b.PrefetchAll(b.rows)
		for _, l := range lanes {
			if l.step(b.General, b.patterns, b.minCount) {
				going = append(going, l)
			} else {
				b.results = append(b.results, l.result())
			}
		}
	}
	b.lanes = going
	return b.results
}
