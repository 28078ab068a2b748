package chain

import (
	"cmp"
	"slices"

	"github.com/gmap/gmap/align/internal/hit"
)

const (
	// maxShift is the longest gap between two anchors of a run. A longer one must prove itself when blocks are joined.
	maxShift = 19
	// maxUnanchored is the longest stretch between them. In a satellite, stray anchors would draw each run out over the whole read.
	maxUnanchored = 5000
	// lookBack is how many anchors are tried as the one before. It keeps linking linear in a simple repeat.
	lookBack = 16
)

// A run is anchors that follow each other on nearly one diagonal.
type run struct {
	path
	covered int // bases of the read
	rank    int // that, with a random draw to break ties
}

// findRuns links the anchors into runs.
func (c *Chainer) findRuns() {
	c.runs, c.linked = c.runs[:0], slices.Grow(c.linked[:0], len(c.anchors))
	slices.SortFunc(c.anchors, func(n, m anchor) int { return int(n.diagonal - m.diagonal) })
	for rest := c.anchors; len(rest) > 0; {
		near := 1
		for near < len(rest) && rest[near].diagonal-rest[near-1].diagonal <= maxShift {
			near++
		}
		link(rest[:near])
		c.collectRuns(rest[:near])
		rest = rest[near:]
	}
}

// link sorts some anchors along the read, and finds the best run that ends in each.
func link(anchors []anchor) {
	slices.SortFunc(anchors, func(n, m anchor) int { return cmp.Or(n.End-m.End, int(n.diagonal-m.diagonal)) })
	for i := range anchors {
		n := &anchors[i]
		n.score, n.previous = n.Length(), -1
		for j := i - 1; j >= max(i-lookBack, 0); j-- {
			p := &anchors[j]
			gap, between := hit.Distance(p.diagonal, n.diagonal), p.between(&n.match)
			score := p.score + n.Length() + min(between, 0) - gap
			if score > n.score && gap <= maxShift && between <= maxUnanchored && p.precedes(&n.match) {
				n.score, n.previous = score, int32(j)
			}
		}
	}
}

// collectRuns follows the links back from the best ends, using each anchor once.
func (c *Chainer) collectRuns(anchors []anchor) {
	for _, i := range c.bestFirst(len(anchors), func(i int) int { return anchors[i].score }) {
		first, covered, next := len(c.linked), 0, c.read.Length()
		for ; i >= 0 && !anchors[i].isUsed; i = int(anchors[i].previous) {
			anchors[i].isUsed = true
			c.linked = append(c.linked, anchors[i].match)
			covered += min(anchors[i].End, next) - anchors[i].Start
			next = anchors[i].Start
		}
		if found := c.linked[first:]; len(found) > 0 {
			slices.Reverse(found)
			const drawBits = 12
			draw := c.read.Draw(uint64(found[0].position())) >> (64 - drawBits)
			c.runs = append(c.runs, run{found, covered, covered<<drawBits | int(draw)})
		}
	}
}

// bestFirst returns the numbers up to a count, by falling score. They are valid until the next call.
func (c *Chainer) bestFirst(count int, score func(int) int) []int {
	const indexBits = 24
	c.order = c.order[:0]
	for i := range count {
		c.order = append(c.order, -score(i)<<indexBits|i)
	}
	slices.Sort(c.order)
	for i := range c.order {
		c.order[i] &= 1<<indexBits - 1
	}
	return c.order
}
