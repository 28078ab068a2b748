package heavy

import (
	"slices"

	"github.com/gmap/gmap/index/bwtrev"
)

// A finding is what a locus turns out to be: a node with a dictionary, or a
// point on a chain of heavy nodes without one.
type finding struct {
	entries []bwtrev.Child // of its dictionary
	onward  bwtrev.Range   // or else a locus further down, or no rows if the chain ends
	steps   int
}

// A scout is one goroutine's means to explore.
type scout struct {
	children []bwtrev.Child
	_        [104]byte // keeps scouts off each other's cache lines
}

// walk goes down from a locus until it meets a dictionary or another locus, for at most a stride.
//
// In a tandem repeat a chain comes back inside a range that it has passed. From
// there on each range lies inside one that had no dictionary, and so has none
// either. That ends a chain in a few periods which would take a step per symbol.
func (s *scout) walk(b *builder, start locus) finding {
	rows, landmark := start.rows, b.loci.all[start.landmark].rows
	for steps := 1; ; steps++ {
		heavy, hasDictionary := s.heavyChildren(b.Tree, rows)
		switch {
		case hasDictionary && steps == 1:
			return finding{entries: slices.Clone(heavy), steps: steps}
		case hasDictionary:
			return finding{onward: rows, steps: steps}
		case len(heavy) == 0:
			return finding{steps: steps}
		}
		rows = heavy[0].Range
		if landmark.Lo <= rows.Lo && rows.Hi <= landmark.Hi {
			return finding{steps: steps}
		}
		if rows.Size() < 2*b.dictionaryRows || steps == strideFactor*b.dictionaryRows || b.loci.has(rows) {
			return finding{onward: rows, steps: steps}
		}
	}
}

// heavyChildren returns those of a heavy locus, and whether it gets a D_u.
// They are valid until the next call.
func (s *scout) heavyChildren(t *Tree, rows bwtrev.Range) (heavy []bwtrev.Child, hasDictionary bool) {
	s.children = t.bwt.Children(s.children[:0], rows, t.dictionaryRows)
	if len(s.children) != 1 {
		return s.children, len(s.children) > 1 // a special node
	}
	lightRows := rows.Size() - s.children[0].Size()
	// The paper takes d₁² for a small interval, so that d₁ light children are the only reason.
	if lightRows < t.dictionaryRows || lightRows >= t.bwt.SmallInterval() {
		return s.children, lightRows >= t.dictionaryRows
	}
	s.children = t.bwt.Children(s.children, rows, 1)
	lightChildren := len(s.children) - 2 // the heavy one is there twice
	return s.children[:1], lightChildren >= t.dictionaryRows
}
