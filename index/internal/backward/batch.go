package backward

import (
	"slices"

	"github.com/gmap/gmap/index/bwtrev"
	"github.com/gmap/gmap/index/internal/packed"
	"github.com/gmap/gmap/index/internal/search"
)

// A Transform is a BWT of DNA that works on many rows at once, for one goroutine.
type Transform interface {
	bwtrev.BWT
	// StepAll is as bwtrev.DNA's.
	StepAll(lanes, paused []bwtrev.Lane, patterns []uint64, minSize int, atSamples bool) (going, allPaused []bwtrev.Lane)
	// Locate replaces rows, fewer than 2³² of them, with their positions.
	Locate(rows []int)
}

// A Batch is Plain for many DNA patterns in turn, on a verified file. Each step
// is a cache miss, and those of different patterns overlap.
type Batch struct {
	Steps int // taken so far

	transform Transform
	patterns  packed.Array
	minCount  int
	starts    []int // of each query, by ID

	stepping, paused []bwtrev.Lane
	results          []search.Result
}

// NewBatch returns a batched search.
func NewBatch(transform Transform) *Batch { return &Batch{transform: transform} }

// Reset implements search.Engine. The patterns have fewer than 2³² bases.
func (b *Batch) Reset(patterns packed.Array, ids, minCount int) {
	b.patterns = patterns
	b.minCount = minCount
	b.starts = slices.Grow(b.starts[:0], ids)[:ids]
	b.stepping = b.stepping[:0]
}

// Submit implements search.Engine.
func (b *Batch) Submit(id int, q search.Query) {
	b.starts[id] = q.Start
	b.stepping = append(b.stepping, atRoot(b.transform, id, q))
}

// Advance implements search.Engine, with one step of every search.
func (b *Batch) Advance() []search.Result {
	b.Steps += len(b.stepping)
	b.stepping, b.paused = b.transform.StepAll(b.stepping, b.paused[:0], b.patterns.Words, b.minCount, false)
	b.results = b.results[:0]
	for _, lane := range b.paused {
		// StepAll leaves some steps that would succeed to its caller.
		stepped := lane.At < lane.Stop && Step(b.transform, &lane, b.patterns, b.minCount)
		if stepped && lane.At < lane.Stop {
			b.stepping = append(b.stepping, lane)
		} else {
			b.results = append(b.results, resultOf(lane, b.starts[lane.ID]))
		}
	}
	return b.results
}

// Locate implements search.Engine.
func (b *Batch) Locate(rows []int) { b.transform.Locate(rows) }
