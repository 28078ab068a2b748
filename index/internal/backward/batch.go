package backward

import (
	"slices"

	"github.com/gmap/gmap/index/bwtrev"
	"github.com/gmap/gmap/index/internal/packed"
	"github.com/gmap/gmap/index/internal/search"
	"github.com/gmap/gmap/internal/prefetch"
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

	root       *Root // or nil
	rootRanges []bwtrev.Range

	entering         []bwtrev.Lane // whose entries of the root are on their way
	stepping, paused []bwtrev.Lane
	results          []search.Result
}

// NewBatch returns a batched search.
func NewBatch(transform Transform) *Batch { return &Batch{transform: transform} }

// NewBatchFrom returns a batched search that starts from the transform's root table.
func NewBatchFrom(root *Root, transform Transform) *Batch {
	return &Batch{transform: transform, root: root}
}

// Reset implements search.Engine. The patterns have fewer than 2³² bases.
func (b *Batch) Reset(patterns packed.Array, ids, minCount int) {
	b.patterns = patterns
	b.minCount = minCount
	b.starts = slices.Grow(b.starts[:0], ids)[:ids]
	b.entering = b.entering[:0]
	b.stepping = b.stepping[:0]
	if b.root != nil {
		b.rootRanges = b.root.ranges()
	}
}

// Submit implements search.Engine.
func (b *Batch) Submit(id int, q search.Query) {
	b.starts[id] = q.Start
	lane := atRoot(b.transform, id, q)
	if b.root == nil || q.Length <= b.root.length {
		b.stepping = append(b.stepping, lane)
		return
	}
	prefetch.Line(&b.rootRanges[b.root.key(b.patterns, q.Start)])
	b.entering = append(b.entering, lane)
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
			b.resume(lane)
		} else {
			b.results = append(b.results, resultOf(lane, b.starts[lane.ID]))
		}
	}
	for _, lane := range b.entering {
		b.resume(b.enter(lane))
	}
	b.entering = b.entering[:0]
	return b.results
}

// enter takes a lane's first steps at once. If its match ends among those, it must take them one by one.
func (b *Batch) enter(lane bwtrev.Lane) bwtrev.Lane {
	rows := b.rootRanges[b.root.key(b.patterns, int(lane.At))]
	if rows.Size() >= b.minCount {
		lane.Range = rows
		lane.At += uint32(b.root.length)
	}
	return lane
}

// resume queues a lane that has moved outside StepAll.
func (b *Batch) resume(lane bwtrev.Lane) {
	b.transform.Prefetch(lane.Lo)
	b.transform.Prefetch(lane.Hi)
	b.stepping = append(b.stepping, lane)
}

// Locate implements search.Engine.
func (b *Batch) Locate(rows []int) { b.transform.Locate(rows) }
