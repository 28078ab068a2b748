package backward

import (
	"slices"

	"github.com/gmap/gmap/index/bwtrev"
	"github.com/gmap/gmap/index/internal/packed"
	"github.com/gmap/gmap/index/internal/root"
	"github.com/gmap/gmap/index/internal/search"
)

// A Transform is a BWT of DNA that works on many rows at once, for one goroutine.
type Transform interface {
	bwtrev.BWT
	// StepAll is as bwtrev.DNA's.
	StepAll(descents, paused []Descent, patterns []uint64, minSize int, atSamples bool) (going, allPaused []Descent)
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

	root    *root.Table // or nil
	keys    []int
	reached []bwtrev.Range // by those keys

	entering         []Descent // that are yet to look up the root
	stepping, paused []Descent
	results          []search.Result
}

// NewBatch returns a batched search, which starts from the transform's root table unless that is nil.
func NewBatch(transform Transform, table *root.Table) *Batch {
	return &Batch{transform: transform, root: table}
}

// Reset implements search.Engine. The patterns have fewer than 2³² bases.
func (b *Batch) Reset(patterns packed.Array, ids, minCount int) {
	b.patterns = patterns
	b.minCount = minCount
	b.starts = slices.Grow(b.starts[:0], ids)[:ids]
	b.entering = b.entering[:0]
	b.stepping = b.stepping[:0]
}

// Submit implements search.Engine.
func (b *Batch) Submit(id int, q search.Query) {
	b.starts[id] = q.Start
	descent := atRoot(b.transform, id, q)
	if b.root == nil || q.Length <= b.root.Length() {
		b.stepping = append(b.stepping, descent)
		return
	}
	b.entering = append(b.entering, descent)
}

// Advance implements search.Engine, with one step of every search.
func (b *Batch) Advance() []search.Result {
	b.enter()
	b.Steps += len(b.stepping)
	b.stepping, b.paused = b.transform.StepAll(b.stepping, b.paused[:0], b.patterns.Words, b.minCount, false)
	b.results = b.results[:0]
	for _, descent := range b.paused {
		stepped := descent.At < descent.Stop && Retry(b.transform, &descent, b.patterns, b.minCount)
		if stepped && descent.At < descent.Stop {
			b.stepping = append(b.stepping, descent)
		} else {
			b.results = append(b.results, resultOf(descent, b.starts[descent.ID]))
		}
	}
	return b.results
}

// enter takes the first steps of the new descents at once. One whose match ends among those must take them one by one.
func (b *Batch) enter() {
	if len(b.entering) == 0 {
		return
	}
	b.keys = b.keys[:0]
	for _, descent := range b.entering {
		b.keys = append(b.keys, b.root.Key(b.patterns, int(descent.At)))
	}
	b.reached = slices.Grow(b.reached[:0], len(b.keys))[:len(b.keys)]
	b.root.LookUpAll(b.keys, b.reached)
	first := len(b.stepping)
	b.stepping = append(b.stepping, b.entering...)
	for i, rows := range b.reached {
		if rows.Size() >= b.minCount {
			b.stepping[first+i].Range = rows
			b.stepping[first+i].At += uint32(b.root.Length())
		}
	}
	b.entering = b.entering[:0]
}

// Locate implements search.Engine.
func (b *Batch) Locate(rows []int) { b.transform.Locate(rows) }
