package compact

import (
	"github.com/gmap/gmap/index/bwtrev"
	"github.com/gmap/gmap/index/internal/backward"
	"github.com/gmap/gmap/index/internal/packed"
	"github.com/gmap/gmap/index/internal/prefetch"
	"github.com/gmap/gmap/index/internal/search"
)

// Counts tallies the operations of searches, for tests of the bounds and for benchmarks.
type Counts struct {
	Roots  int // lookups in the root's dictionary
	Jumps  int // edges taken, through chunk dictionaries or bundles
	Chains int // those of them longer than ℓ
	Steps  int // backward steps
	Rows   int // rows located and compared with the text
	Paths  int // heavy paths compared with the text
}

func (c *Counts) countJump(length, chunkLength int) {
	c.Jumps++
	if length > chunkLength {
		c.Chains++
	}
}

// A Plain searches for one pattern at a time, for one goroutine. Theorems 2 and 3
// take the same way through the chunk dictionaries, and differ in their shortcut.
type Plain struct {
	*Index
	Counts
	shortcut shortcut
	cursor   cursor
	lines    prefetch.List
}

// A cursor is a plain search under way.
type cursor struct {
	backward.Descent // Stop is the query's end
	patterns         packed.Array
	start            int
	minCount         int
	hasChunks        bool
	stepped          int // backward steps since the last jump
	compared         comparisons
	counts           *Counts
}

func (c *cursor) at() int        { return int(c.At) }
func (c *cursor) matched() int   { return int(c.At) - c.start }
func (c *cursor) remaining() int { return int(c.Stop - c.At) }

// jumpTo moves to a node that lies some symbols further down.
func (c *cursor) jumpTo(to node, length int) {
	c.Range = to.Range
	c.hasChunks = to.hasChunks
	c.At += uint32(length)
	c.stepped = 0
}

// step takes a backward step, unless that leaves too few rows.
func (c *cursor) step(bwt bwtrev.BWT) bool {
	c.counts.Steps++
	c.stepped++
	c.hasChunks = false
	return backward.Step(bwt, &c.Descent, c.patterns, c.minCount)
}

func (c *cursor) result() search.Result {
	return search.Result{Length: c.matched(), Count: c.Size(), Row: c.Lo}
}

// A shortcut is a way past a step per symbol, below the chunk dictionaries:
// rowLocator, harvester, bundleCrosser or pathFollower.
type shortcut interface {
	// try comes before each backward step, and moves the cursor if that pays.
	try(c *cursor) outcome
}

// An outcome says how a search goes on after a shortcut.
type outcome int

const (
	stepNext outcome = iota
	jumped
	endsHere     // the cursor's rows are the result
	rowsCompared // its comparisons are
)

// NewPlain returns Theorem 2's search.
func (x *Index) NewPlain() *Plain { return x.newPlain(x.withoutPaths()) }

// NewPathSearch returns Theorem 3's search, which follows heavy paths below the chunk dictionaries.
func (x *Index) NewPathSearch(paths *Paths) *Plain {
	return x.newPlain(&pathFollower{index: x, paths: paths, otherwise: x.withoutPaths()})
}

func (x *Index) newPlain(below shortcut) *Plain {
	s := &Plain{Index: x, shortcut: below}
	s.cursor.counts = &s.Counts
	return s
}

// withoutPaths returns Theorem 2's shortcut.
func (x *Index) withoutPaths() shortcut {
	if x.bundles == nil {
		return x.rowSearch()
	}
	return bundleCrosser{x, x.rowSearch()}
}

// rowSearch returns the quickest way that the transform has to compare a light node's rows with the text.
func (x *Index) rowSearch() shortcut {
	if general, ok := x.bwt.(*bwtrev.General); ok {
		return &harvester{index: x, bwt: general}
	}
	return rowLocator{x}
}

// Position locates a row.
func (s *Plain) Position(row int) int { return s.bwt.Position(row) }

// Longest finds the longest prefix of a query that occurs at least minCount times.
func (s *Plain) Longest(patterns packed.Array, q search.Query, minCount int, ends *[]int) search.Result {
	c := s.begin(patterns, q, minCount)
	s.leaveRoot(c)
	for c.remaining() > 0 {
		if s.followEdge(c) {
			continue
		}
		switch s.shortcut.try(c) {
		case jumped:
			continue
		case endsHere:
			return c.result()
		case rowsCompared:
			return c.compared.longest(c.matched(), minCount, ends)
		}
		if !c.step(s.bwt) {
			break
		}
	}
	return c.result()
}

func (s *Plain) begin(patterns packed.Array, q search.Query, minCount int) *cursor {
	c := &s.cursor
	c.patterns = patterns
	c.minCount = minCount
	c.start = q.Start
	c.At = uint32(q.Start)
	c.Stop = uint32(q.Start + q.Length)
	c.jumpTo(node{Range: bwtrev.Range{Hi: s.bwt.Rows()}}, 0)
	return c
}

// leaveRoot takes the first symbols through the root's dictionary, if enough rows have them all.
func (s *Plain) leaveRoot(c *cursor) {
	if c.remaining() < s.RootLength {
		return
	}
	s.Roots++
	rows, hasChunks := s.root.LookUp(s.root.Key(c.patterns, c.at()))
	if rows.Size() >= c.minCount {
		c.jumpTo(node{rows, hasChunks}, s.RootLength)
	}
}

// followEdge tries the chunk dictionary of the cursor's node, and reports whether it jumped.
func (s *Plain) followEdge(c *cursor) bool {
	if !s.mayJump(node{c.Range, c.hasChunks}, c.stepped, c.remaining()) {
		return false
	}
	s.chunks.prefetch(&s.lines, packRange(c.Range), c.patterns.Window(c.at()))
	s.lines.Flush()
	s.bwt.Prefetch(c.Lo) // in case there is no edge
	to, length := s.chunks.jump(c.Range, c.patterns, c.at(), c.remaining(), c.minCount)
	if length == 0 {
		return false
	}
	s.countJump(length, s.ChunkLength)
	c.jumpTo(to, length)
	return true
}

// mayJump says whether to try a node's dictionary. A search that is still heavy
// a chunk after it last jumped has met the limits of the budget, and tries again:
// other strings may have given this node a dictionary.
func (x *Index) mayJump(here node, stepped, remaining int) bool {
	retry := stepped > 0 && x.isHeavy(here.Size()) && stepped%x.ChunkLength == 0 && here.Size() < maxNodeRows
	return (here.hasChunks || retry) && remaining >= x.ChunkLength
}
