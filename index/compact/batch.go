package compact

import (
	"github.com/gmap/gmap/index/bwtrev"
	"github.com/gmap/gmap/index/internal/backward"
	"github.com/gmap/gmap/index/internal/packed"
	"github.com/gmap/gmap/index/internal/search"
)

// A Batch searches for many DNA patterns at once, on a verified file, and counts its operations.
type Batch struct {
	Counts
	engine search.Engine
}

// NewBatch returns Theorem 2's batched search, or nil if the text is not DNA.
func (x *Index) NewBatch() *Batch {
	dna, ok := x.bwt.(*bwtrev.DNA)
	if !ok {
		return nil
	}
	b := &Batch{}
	b.engine = newStages(x, dna, &b.Counts)
	return b
}

// NewBackwardBatch returns a batched search that uses neither dictionaries nor
// the text. That is Theorem 1's search where rank takes constant time.
// Package index runs the same steps without the counts.
func NewBackwardBatch(dna *bwtrev.DNA) *Batch {
	b := &Batch{}
	b.engine = countedSteps{backward.NewBatch(backward.OnLines(dna), nil), &b.Counts}
	return b
}

// countedSteps hands the steps of a backward search on to a Batch's counts.
type countedSteps struct {
	*backward.Batch
	counts *Counts
}

func (c countedSteps) Advance() []search.Result {
	before := c.Steps
	results := c.Batch.Advance()
	c.counts.Steps += c.Steps - before
	return results
}

// Reset starts a batch of queries with IDs below ids. The patterns have fewer than 2³² bases.
func (b *Batch) Reset(patterns packed.Array, ids, minCount int) {
	b.engine.Reset(patterns, ids, minCount)
}

// Submit starts a query.
func (b *Batch) Submit(id int, q search.Query) { b.engine.Submit(id, q) }

// Advance takes every search one stage further, and returns those that ended.
func (b *Batch) Advance() []search.Result { return b.engine.Advance() }

// Locate replaces rows, fewer than 2³² of them, with their positions. No query may be in flight.
func (b *Batch) Locate(rows []int) { b.engine.Locate(rows) }
