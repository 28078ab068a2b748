package compact

import (
	"slices"

	"github.com/gmap/gmap/index/bwtrev"
	"github.com/gmap/gmap/index/internal/packed"
	"github.com/gmap/gmap/index/internal/search"
	"github.com/gmap/gmap/internal/prefetch"
)

// A Batch is Plain for many DNA patterns at once, on a verified file.
//
// Every stage of a search is one cache miss. Here a stage prefetches what the
// next will read and puts the search in that stage's queue; Advance then runs
// each queue in a loop of its own. With hundreds of searches in flight the
// misses overlap, which is about ten times as fast.
type Batch struct {
	Counts
	index    *Index // nil for backward steps alone
	dna      *bwtrev.DNA
	patterns packed.Array
	minCount int
	queries  []query // by ID

	// The queues. A search is in one of them, or has its rows in the last two.
	entering []int
	jumping  []bwtrev.Lane
	stepping []bwtrev.Lane
	locator  *bwtrev.Locator
	reading  []bwtrev.Located

	wanted        prefetch.List // what the next Advance will read
	paused, spare []bwtrev.Lane
	rows          []comparedRow
	freeRows      int // head of a list through next, or -1
	compared      []comparison
	results       []search.Result
	ends          []int
}

// A query is the part of a search that does not travel through the queues.
type query struct {
	start, end uint32
	// at is where it last jumped to or, once its rows are being compared, how far it had come.
	at       uint32
	waiting  uint32 // rows still to compare
	firstRow int
}

// A comparedRow is one of a query's rows, in a list in row order.
// The one row of a query that needs no walk goes by the query's ID instead.
type comparedRow struct {
	comparison
	query, next int
}

// NewBatch returns a batched search, or nil if the text is not DNA.
func (x *Index) NewBatch() *Batch {
	dna, ok := x.bwt.(*bwtrev.DNA)
	if !ok {
		return nil
	}
	b := NewBackwardBatch(dna)
	b.index = x
	return b
}

// NewBackwardBatch returns a batched search that uses neither dictionaries nor
// the text. That is Theorem 1's search where rank takes constant time.
func NewBackwardBatch(dna *bwtrev.DNA) *Batch { return &Batch{dna: dna, locator: dna.NewLocator()} }

// Reset starts a batch of queries with IDs below ids. The patterns have fewer than 2³² bases.
func (b *Batch) Reset(patterns packed.Array, ids, minCount int) {
	b.patterns, b.minCount = patterns, minCount
	b.queries = slices.Grow(b.queries[:0], ids)[:ids]
	b.entering, b.jumping, b.stepping, b.reading = b.entering[:0], b.jumping[:0], b.stepping[:0], b.reading[:0]
	b.rows, b.freeRows = b.rows[:0], -1
	b.locator.Reset()
}

// Submit starts a query.
func (b *Batch) Submit(id int, q search.Query) {
	state := &b.queries[id]
	state.start, state.at, state.end = uint32(q.Start), uint32(q.Start), uint32(q.Start+q.Length)
	if x := b.index; x != nil && q.Length >= x.RootLength {
		x.root.prefetch(&b.wanted, x.root.key(b.patterns, q.Start))
		b.entering = append(b.entering, id)
		return
	}
	b.stepFromTop(id)
}

func (b *Batch) stepFromTop(id int) {
	b.step(bwtrev.Lane{Range: bwtrev.Range{Hi: b.dna.Rows()}, At: b.queries[id].start, ID: id})
}

// Advance takes every search one stage further, and returns those that ended.
// It starts with all the prefetches, and none of its stages feeds a later one.
func (b *Batch) Advance() []search.Result {
	b.results, b.ends = b.results[:0], b.ends[:0]
	jumping := b.jumping
	b.jumping = b.spare[:0]

	b.wanted.Flush()
	b.locator.Prefetch()
	b.Steps += len(b.stepping)
	b.stepping, b.paused = b.dna.StepAll(b.stepping, b.paused[:0], b.patterns.Words, b.minCount, b.index != nil)

	for _, row := range b.reading {
		b.compareRow(row)
	}
	b.reading = append(b.reading[:0], b.locator.Advance()...)
	for _, row := range b.reading {
		b.prefetchText(row.Position)
	}

	for _, lane := range b.paused {
		b.resume(lane)
	}

	for _, lane := range jumping {
		b.jump(lane)
	}
	b.spare = jumping

	b.Roots += len(b.entering)
	for _, id := range b.entering {
		b.enter(id)
	}
	b.entering = b.entering[:0]
	return b.results
}

// prefetchText covers the next 160 bases, on whichever strand.
func (b *Batch) prefetchText(position int) {
	text := b.index.text
	b.wanted.Add(text.WordOf(position))
	b.wanted.Add(text.WordOf(min(position+160, text.Len())))
}

func (b *Batch) enter(id int) {
	x, q := b.index, &b.queries[id]
	child := x.root.lookup(x.root.key(b.patterns, int(q.start)))
	if child.Size() < b.minCount {
		b.stepFromTop(id)
		return
	}
	q.at += uint32(x.RootLength)
	b.decide(bwtrev.Lane{Range: child.Range, At: q.at, ID: id}, child.hasChunks)
}

func (b *Batch) jump(lane bwtrev.Lane) {
	x, q := b.index, &b.queries[lane.ID]
	to, length := x.chunks.jump(lane.Range, b.patterns, int(lane.At), int(q.end-lane.At), b.minCount)
	if length == 0 {
		b.step(lane)
		return
	}
	b.countJump(length, x.ChunkLength)
	q.at = lane.At + uint32(length)
	b.decide(bwtrev.Lane{Range: to.Range, At: q.at, ID: lane.ID}, to.hasChunks)
}

// decide picks the next stage of a search that has just arrived at a node.
func (b *Batch) decide(lane bwtrev.Lane, hasChunks bool) {
	x, q := b.index, &b.queries[lane.ID]
	stepped, remaining := int(lane.At-q.at), int(q.end-lane.At)
	switch {
	case remaining == 0:
		b.finish(lane)
	case x.mayJump(node{lane.Range, hasChunks}, stepped, remaining):
		x.chunks.prefetch(&b.wanted, packRange(lane.Range), b.patterns.Window(int(lane.At)))
		b.jumping = append(b.jumping, lane)
	case lane.Size() > 1 && x.comparingPays(lane.Size(), stepped, remaining):
		// One row is better off stepping: that finds its sample too, and any early mismatch.
		b.locateRows(lane)
	default:
		b.step(lane)
	}
}

// step queues a search for up to a chunk of backward steps.
func (b *Batch) step(lane bwtrev.Lane) {
	stop := b.queries[lane.ID].end
	if b.index != nil {
		stop = min(stop, lane.At+uint32(b.index.ChunkLength))
	}
	queued := push(&b.stepping)
	queued.Range, queued.At, queued.Stop, queued.ID = lane.Range, lane.At, stop, lane.ID
}

// push adds an element for the caller to fill. Appending a struct literal would
// build it on the stack and reload it in wider moves, which stalls the processor.
func push[T any](list *[]T) *T {
	if n := len(*list); n < cap(*list) {
		*list = (*list)[:n+1]
	} else {
		*list = append(*list, *new(T))
	}
	return &(*list)[len(*list)-1]
}

// resume takes over a lane that StepAll paused.
func (b *Batch) resume(lane bwtrev.Lane) {
	if lane.At < lane.Stop {
		if b.index != nil && lane.Size() == 1 && b.locator.AddIfSampled(lane.ID, lane.Lo) {
			b.queries[lane.ID].at = lane.At
			b.Rows++
			return
		}
		next := b.dna.Extend(lane.Range, b.patterns.At(int(lane.At)))
		if next.Size() < b.minCount {
			b.finish(lane)
			return
		}
		lane.Range = next
		if lane.At++; lane.At < lane.Stop {
			b.stepping = append(b.stepping, lane)
			return
		}
	}
	b.decide(lane, false)
}

func (b *Batch) finish(lane bwtrev.Lane) {
	r := push(&b.results)
	r.ID, r.Length, r.Count, r.Row, r.Ends = lane.ID, int(lane.At-b.queries[lane.ID].start), lane.Size(), lane.Lo, nil
}

// locateRows sends each row of a light node on its way to the text.
func (b *Batch) locateRows(lane bwtrev.Lane) {
	q := &b.queries[lane.ID]
	q.at, q.waiting, q.firstRow = lane.At, uint32(lane.Size()), -1
	b.Rows += lane.Size()
	for row := lane.Hi - 1; row >= lane.Lo; row-- {
		if b.freeRows < 0 {
			b.freeRows, b.rows = len(b.rows), append(b.rows, comparedRow{next: -1})
		}
		slot := b.freeRows
		b.freeRows, b.rows[slot] = b.rows[slot].next, comparedRow{query: lane.ID, next: q.firstRow}
		q.firstRow = slot
		b.locator.Add(len(b.queries)+slot, row)
	}
}

func (b *Batch) compareRow(located bwtrev.Located) {
	if id := located.ID; id < len(b.queries) {
		q := &b.queries[id]
		row := b.index.compare(b.patterns, int(q.at), int(q.end), located.Position)
		b.ends = append(b.ends, row.position+row.length)
		r := push(&b.results)
		r.ID, r.Length, r.Count, r.Row, r.Ends = id, int(q.at-q.start)+row.length, 1, 0, b.ends[len(b.ends)-1:]
		return
	}
	row := &b.rows[located.ID-len(b.queries)]
	id, q := row.query, &b.queries[row.query]
	row.comparison = b.index.compare(b.patterns, int(q.at), int(q.end), located.Position)
	if q.waiting--; q.waiting > 0 {
		return
	}
	b.compared = b.compared[:0]
	for slot := q.firstRow; slot >= 0; {
		row := &b.rows[slot]
		b.compared = append(b.compared, row.comparison)
		slot, row.next, b.freeRows = row.next, b.freeRows, slot
	}
	result := longestOf(b.compared, int(q.at-q.start), b.minCount, &b.ends)
	result.ID = id
	b.results = append(b.results, result)
}

// Locate replaces rows, fewer than 2³² of them, with their positions. No query may be in flight.
func (b *Batch) Locate(rows []int) {
	b.locator.Reset()
	for next := 0; next < len(rows) || b.locator.Len() > 0; {
		for ; next < len(rows) && b.locator.Len() < search.InFlight; next++ {
			b.locator.Add(next, rows[next])
		}
		for _, row := range b.locator.Advance() {
			rows[row.ID] = row.Position
		}
	}
}
