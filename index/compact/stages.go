package compact

import (
	"slices"

	"github.com/gmap/gmap/index/bwtrev"
	"github.com/gmap/gmap/index/internal/backward"
	"github.com/gmap/gmap/index/internal/packed"
	"github.com/gmap/gmap/index/internal/prefetch"
	"github.com/gmap/gmap/index/internal/search"
)

// stages is Theorem 2's search for many DNA patterns at once.
//
// Every stage of a search is one cache miss. Here a stage prefetches what the
// next will read and puts the search in that stage's queue; Advance then runs
// each queue in a loop of its own. With hundreds of searches in flight the
// misses overlap, which is about ten times as fast.
type stages struct {
	index     *Index
	dna       *bwtrev.DNA
	transform backward.Transform // dna, for Locate
	counts    *Counts
	patterns  packed.Array
	minCount  int
	queries   []query // by ID

	// The queues. A search is in one of them, or has its rows in the last two.
	entering []entrant
	jumping  queue[backward.Descent]
	crossing queue[crossing]
	stepping []backward.Descent
	locator  *bwtrev.Locator
	reading  []bwtrev.Located

	// What the next Advance will read for entering, jumping, crossing and reading.
	roots, edges, bundles, text prefetch.List

	// stepCost is how many times dearer a step is than in a busy engine.
	stepCost int

	paused   []backward.Descent
	rows     rowLists
	compared comparisons
	results  []search.Result
	ends     []int
}

// stepsPerMiss is what waiting for one round of misses costs, in steps that overlap with many others.
// When a batch runs out, the few searches in repeats pay that for every step, and so turn to comparing sooner.
// Mapping takes the same time with anything from 60 to 150, and a twentieth longer with 0.
const stepsPerMiss = 64

// A query is the part of a search that does not travel through the queues.
type query struct {
	start, end   uint32
	jumpedTo     uint32 // where its last jump ended
	comparedFrom uint32 // how far it had come when its rows left for the text
	waiting      int32  // rows still to compare
	firstRow     int32  // its list in stages.rows
}

// An entrant is a search on its way through the root's dictionary.
type entrant struct{ id, key, entry int }

// A crossing is a search at what may be an anchor, and the bundles that may leave it.
type crossing struct {
	backward.Descent
	candidates []uint64
}

func newStages(x *Index, dna *bwtrev.DNA, counts *Counts) *stages {
	return &stages{index: x, dna: dna, transform: backward.OnLines(dna), counts: counts, locator: dna.NewLocator()}
}

func (s *stages) Reset(patterns packed.Array, ids, minCount int) {
	s.patterns = patterns
	s.minCount = minCount
	s.queries = slices.Grow(s.queries[:0], ids)[:ids]
	s.entering = s.entering[:0]
	s.jumping.take()
	s.crossing.take()
	s.stepping = s.stepping[:0]
	s.locator.Reset()
	s.reading = s.reading[:0]
	s.rows.reset()
}

func (s *stages) Locate(rows []int) { s.transform.Locate(rows) }

func (s *stages) Submit(id int, q search.Query) {
	state := &s.queries[id]
	state.start = uint32(q.Start)
	state.end = uint32(q.Start + q.Length)
	state.jumpedTo = state.start
	if q.Length < s.index.RootLength {
		s.stepFromTop(id)
		return
	}
	push(&s.entering).id = id
}

// Advance starts with all the prefetches, and none of its stages feeds a later one.
func (s *stages) Advance() []search.Result {
	s.results = s.results[:0]
	s.ends = s.ends[:0]
	jumping := s.jumping.take()
	crossings := s.crossing.take()

	s.wantRoots()
	s.text.Flush()
	s.edges.Flush()
	s.bundles.Flush()
	s.roots.Flush()
	s.locator.Prefetch()
	s.counts.Steps += len(s.stepping)
	s.stepCost = 1 + stepsPerMiss/max(1, len(s.stepping))
	s.stepping, s.paused = s.dna.StepAll(s.stepping, s.paused[:0], s.patterns.Words, s.minCount, true)

	for i, row := range s.reading {
		s.text.Again(i)
		s.compareRow(row)
	}
	s.reading = append(s.reading[:0], s.locator.Advance()...)
	for _, row := range s.reading {
		s.prefetchText(row.Position)
	}

	s.readRoots()
	for i := range s.paused {
		s.resume(&s.paused[i])
	}
	for i, descent := range jumping {
		s.edges.Again(i)
		s.followEdge(descent)
	}
	for i := range crossings {
		s.crossBundle(&crossings[i])
	}

	s.leaveRoots()
	return s.results
}

// wantRoots and readRoots are short loops, so that their own misses overlap too.
func (s *stages) wantRoots() {
	table := s.index.root
	for i := range s.entering {
		e := &s.entering[i]
		e.key = table.Key(s.patterns, int(s.queries[e.id].start))
		table.Prefetch(&s.roots, e.key)
	}
}

func (s *stages) readRoots() {
	for i := range s.entering {
		s.roots.Again(i)
		s.entering[i].entry = s.index.root.Entry(s.entering[i].key)
	}
}

func (s *stages) leaveRoots() {
	x := s.index
	for _, e := range s.entering {
		rows, hasChunks := x.root.Rows(e.entry)
		if rows.Size() < s.minCount {
			s.stepFromTop(e.id)
			continue
		}
		q := &s.queries[e.id]
		q.jumpedTo += uint32(x.RootLength)
		s.decide(backward.Descent{Range: rows, At: q.jumpedTo, ID: e.id}, hasChunks)
	}
	s.counts.Roots += len(s.entering)
	s.entering = s.entering[:0]
}

func (s *stages) followEdge(descent backward.Descent) {
	x, q := s.index, &s.queries[descent.ID]
	to, length := x.chunks.jump(descent.Range, s.patterns, int(descent.At), int(q.end-descent.At), s.minCount)
	switch {
	case length > 0:
		s.jumpTo(descent, to, length)
	case x.bundles != nil:
		s.goBelowChunks(descent)
	default:
		s.step(descent)
	}
}

func (s *stages) crossBundle(c *crossing) {
	remaining := int(s.queries[c.ID].end - c.At)
	to, length := s.index.bundles.cross(c.candidates, c.Range, &s.patterns, int(c.At), remaining, s.minCount)
	if length == 0 {
		s.step(c.Descent)
		return
	}
	s.jumpTo(c.Descent, node{Range: to}, length)
}

func (s *stages) jumpTo(descent backward.Descent, to node, length int) {
	s.counts.countJump(length, s.index.ChunkLength)
	descent.Range = to.Range
	descent.At += uint32(length)
	s.queries[descent.ID].jumpedTo = descent.At
	s.decide(descent, to.hasChunks)
}

// decide picks the next stage of a search that has just arrived at a node.
func (s *stages) decide(descent backward.Descent, hasChunks bool) {
	x, q := s.index, &s.queries[descent.ID]
	stepped := int(descent.At - q.jumpedTo)
	remaining := int(q.end - descent.At)
	switch {
	case remaining == 0:
		s.finish(descent)
	case x.mayJump(node{descent.Range, hasChunks}, stepped, remaining):
		x.chunks.prefetch(&s.edges, packRange(descent.Range), s.patterns.Window(int(descent.At)))
		*push(&s.jumping.arriving) = descent
	case x.bundles != nil:
		s.goBelowChunks(descent)
	default:
		s.compareOrStep(descent, stepped, remaining)
	}
}

// goBelowChunks is the rest of decide for an index that has bundles.
func (s *stages) goBelowChunks(descent backward.Descent) {
	bundles, q := s.index.bundles, &s.queries[descent.ID]
	stepped := int(descent.At - q.jumpedTo)
	remaining := int(q.end - descent.At)
	var candidates []uint64
	if bundles.mayCross(descent.Size(), int(descent.At-q.start), stepped, remaining) {
		candidates = bundles.candidates(&s.patterns, int(descent.At))
	}
	switch {
	case len(candidates) > 0:
		bundles.prefetch(&s.bundles, candidates, &s.patterns, int(descent.At))
		queued := push(&s.crossing.arriving)
		queued.Descent = descent
		queued.candidates = candidates
	case bundles.awaitsAnchor(descent.Size(), stepped, remaining):
		s.step(descent)
	default:
		s.compareOrStep(descent, stepped, remaining)
	}
}

func (s *stages) compareOrStep(descent backward.Descent, stepped, remaining int) {
	// One row is better off stepping: that finds its sample too, and any early mismatch.
	if descent.Size() > 1 && s.index.comparingPays(descent.Size(), stepped*s.stepCost, remaining*s.stepCost) {
		s.locateRows(descent)
	} else {
		s.step(descent)
	}
}

func (s *stages) stepFromTop(id int) {
	s.step(backward.Descent{Range: bwtrev.Range{Hi: s.dna.Rows()}, At: s.queries[id].start, ID: id})
}

// step queues a search for up to a chunk of backward steps.
func (s *stages) step(descent backward.Descent) {
	q := &s.queries[descent.ID]
	stop := min(q.end, descent.At+uint32(s.index.ChunkLength))
	if s.index.bundles.seeksAnchor(descent.Size(), int(q.end-descent.At)) {
		stop = s.nextPause(q, descent.At)
	}
	queued := push(&s.stepping)
	queued.Range = descent.Range
	queued.At = descent.At
	queued.Stop = stop
	queued.ID = descent.ID
}

// nextPause returns the next anchor, or the next whole chunk since the last jump, where mayJump looks again.
func (s *stages) nextPause(q *query, at uint32) uint32 {
	bundles, chunk := s.index.bundles, uint32(s.index.ChunkLength)
	limit := min(q.end, at+chunk-(at-q.jumpedTo)%chunk)
	from := max(at+1, q.start+uint32(bundles.anchorLength))
	return uint32(bundles.nextAnchor(&s.patterns, int(from), int(limit)))
}

// resume takes over a descent that StepAll paused.
func (s *stages) resume(descent *backward.Descent) {
	if descent.At < descent.Stop {
		if descent.Size() == 1 && s.locateIfSampled(descent) {
			return
		}
		if !s.dna.NearSeparator(descent.Range) || !backward.Retry(s.dna, descent, s.patterns, s.minCount) {
			s.finish(*descent)
			return
		}
	}
	if descent.At < descent.Stop {
		s.stepping = append(s.stepping, *descent)
		return
	}
	s.decide(*descent, false)
}

func (s *stages) finish(descent backward.Descent) {
	r := push(&s.results)
	r.ID = descent.ID
	r.Length = int(descent.At - s.queries[descent.ID].start)
	r.Count = descent.Size()
	r.Row = descent.Lo
	r.Ends = nil
}
