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
		if t.step(&c, patterns.At(q.Start+length)); c.rows.Size() < minCount {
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
	if r.Size() < t.d {
		c.rows = t.bwt.ExtendSmall(r, code)
		return lightNode
	}
	if r == c.ahead {
		if child, next, ok := t.lookUp(c.dictionary, r.Size(), code); ok {
			*c = cursor{child, next, t.rangeAt(next)}
			return inDictionary
		}
		c.rows = t.bwt.Extend(r, code)
		return notInDictionary
	}
	if only, next, ok := follow(t.bwt, r); ok {
		if c.rows = next; only != code {
			c.rows = bwtrev.Range{}
		}
		return onEdge
	}
	if child, ok := t.onlyHeavyChild(r, code); ok {
		c.rows = child
		return onlyHeavyChild
	}
	c.rows = t.bwt.Extend(r, code)
	return lightChild
}

// follow tells by access and partial rank whether all the rows go on with one
// symbol, as they do on an edge of the suffix tree, and where that leads.
func follow(bwt *bwtrev.General, r bwtrev.Range) (code int, next bwtrev.Range, ok bool) {
	bwt.Prefetch(r.Hi - 1)
	code, next.Lo = bwt.Next(r.Lo)
	last, end := bwt.Next(r.Hi - 1)
	next.Hi = end + 1
	return code, next, code == last && next.Size() == r.Size()
}

// onlyHeavyChild steps from a heavy node without a dictionary. Its light
// children have fewer rows than a small interval, so the heavy child's code
// occurs that close to both ends of the range, and two small-interval ranks give
// the child's ends. They are right for any code that both find, so the heavy
// child's label need not be stored.
func (t *Tree) onlyHeavyChild(r bwtrev.Range, code int) (child bwtrev.Range, ok bool) {
	window := t.bwt.SmallInterval()
	if r.Size() <= window {
		child = t.bwt.ExtendSmall(r, code)
		return child, child.Size() > 0
	}
	first := t.bwt.ExtendSmall(bwtrev.Range{Lo: r.Lo, Hi: r.Lo + window}, code)
	last := t.bwt.ExtendSmall(bwtrev.Range{Lo: r.Hi - window, Hi: r.Hi}, code)
	return bwtrev.Range{Lo: first.Lo, Hi: last.Hi}, first.Size() > 0 && last.Size() > 0
}
