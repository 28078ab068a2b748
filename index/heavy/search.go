package heavy

import (
	"github.com/gmap/gmap/index/bwtrev"
	"github.com/gmap/gmap/index/internal/packed"
	"github.com/gmap/gmap/index/internal/search"
)

// A stepCase is one of the cases of the paper's section "Pattern Search".
type stepCase int

const (
	inDictionary    stepCase = iota // case 1
	notInDictionary                 // case 2, by general rank
	onlyHeavyChild                  // case 3a
	lightChild                      // case 3b, by general rank
	lightNode                       // case 4
	onEdge                          // case 5
)

// A cursor is the locus of the symbols read so far.
type cursor struct {
	rows bwtrev.Range
	// The next dictionary down the chain of heavy nodes, and its node's rows.
	dictionary int
	ahead      bwtrev.Range
}

// Longest finds the longest prefix of a query that occurs at least minCount times.
func (t *Tree) Longest(patterns packed.Array, q search.Query, minCount int, _ *[]int) search.Result {
	c := t.start()
	rows, length := c.rows, 0
	for ; length < q.Length; length++ {
		t.step(&c, patterns.At(q.Start+length))
		if c.rows.Size() < minCount {
			break
		}
		rows = c.rows
	}
	return search.Result{Length: length, Count: rows.Size(), Row: rows.Lo}
}

// Position locates a row.
func (t *Tree) Position(row int) int { return t.bwt.Position(row) }

func (t *Tree) start() cursor {
	return cursor{bwtrev.Range{Hi: t.bwt.Rows()}, t.root, t.rangeAt(t.root)}
}

// step moves down by one code, and returns the case that applied.
func (t *Tree) step(c *cursor, code int) stepCase {
	r := c.rows
	if r.Size() < t.dictionaryRows {
		c.rows = t.bwt.ExtendSmall(r, code)
		return lightNode
	}
	if r == c.ahead {
		child, next, ok := t.lookUp(c.dictionary, r.Size(), code)
		if ok {
			*c = cursor{child, next, t.rangeAt(next)}
			return inDictionary
		}
		c.rows = t.bwt.Extend(r, code)
		return notInDictionary
	}
	// The light children here have fewer rows than a small interval, so the heavy
	// child's code occurs that close to both ends of the range, and small-interval
	// ranks give the child's ends. They are right for any code that they find, so the
	// heavy child's label need not be stored. An edge is a node without light children.
	c.rows = t.bwt.ExtendSmall(r, code)
	switch {
	case c.rows.Size() == r.Size():
		return onEdge
	case c.rows.Size() > 0:
		return onlyHeavyChild
	}
	c.rows = t.bwt.Extend(r, code)
	return lightChild
}
