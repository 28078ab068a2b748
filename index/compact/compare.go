package compact

import (
	"slices"

	"github.com/gmap/gmap/index/internal/packed"
	"github.com/gmap/gmap/index/internal/search"
)

// A rowLocator is the shortcut that locates each row of a light node, and
// compares the rest of the pattern with the text there.
type rowLocator struct{ index *Index }

func (l rowLocator) try(c *cursor) outcome {
	x := l.index
	if c.matched() == 0 || !x.comparingPays(c.Size(), c.stepped, c.remaining()) {
		return stepNext
	}
	c.counts.Rows += c.Size()
	c.compared.reset()
	for row := c.Lo; row < c.Hi; row++ {
		c.compared.add(x.compare(c.patterns, c.at(), int(c.Stop), x.bwt.Position(row)))
	}
	return rowsCompared
}

// comparingPays says whether to leave a light node by comparing its rows with
// the text. Backward steps are cheaper while they still thin out the rows, so
// they get half of what comparing would cost. Either way it takes O(d₂·b) steps.
func (x *Index) comparingPays(rows, stepped, remaining int) bool {
	perRow := x.Sample/2 + 2 // a walk, the sample and the text
	return (rows == 1 || 2*stepped >= rows*perRow) && remaining > rows*perRow && !x.isHeavy(rows)
}

// A comparison says how far the text after a row's position goes on like the pattern.
type comparison struct{ position, length int }

func (x *Index) compare(patterns packed.Array, at, end, position int) comparison {
	return comparison{position, x.text.Common(patterns, at, position, end-at)}
}

// comparisons holds one for each row of a node, in row order.
type comparisons struct {
	rows    []comparison
	lengths []int // theirs, while they are sorted
}

func (c *comparisons) reset()             { c.rows = c.rows[:0] }
func (c *comparisons) add(row comparison) { c.rows = append(c.rows, row) }

// reachedBy returns the length that so many rows reach.
func (c *comparisons) reachedBy(rows int) (length int) {
	if rows == 1 {
		for _, row := range c.rows {
			length = max(length, row.length)
		}
		return length
	}
	c.lengths = c.lengths[:0]
	for _, row := range c.rows {
		c.lengths = append(c.lengths, row.length)
	}
	slices.Sort(c.lengths)
	return c.lengths[len(c.lengths)-rows]
}

// longest completes a search that had matched some symbols at the node.
func (c *comparisons) longest(matched, minCount int, ends *[]int) search.Result {
	length := c.reachedBy(minCount)
	first := len(*ends)
	for _, row := range c.rows {
		if row.length >= length {
			*ends = append(*ends, row.position+length)
		}
	}
	return search.Result{Length: matched + length, Count: len(*ends) - first, Ends: (*ends)[first:]}
}
