package chain

import (
	"cmp"
	"slices"

	"github.com/gmap/gmap/align/internal/hit"
)

const (
	// maxLongGap is the longest insertion or deletion within one alignment.
	maxLongGap = 10_000
	// maxUnanchored is the longest stretch without a seed that a chain crosses.
	maxUnanchored = 4000
	// lookBack is how many anchors are tried as the one before. It keeps chaining linear in a satellite.
	lookBack = 64
)

// matchesUpTo estimates the matches that the next anchor adds to a chain.
// A repeat between the two counts nearly in full. Otherwise the chain would
// zigzag through a tandem repeat, to each copy on which an error has made a rare seed.
func (n *anchor) matchesUpTo(next *anchor) int {
	const doubt = 16
	between := n.between(next)
	if between > 0 && n.frequentBefore == next.frequentBefore {
		between = 0
	}
	return next.inRead.Length() + between - max(between, 0)/doubt
}

// A chain is anchors that follow each other in the read and in a contig.
type chain struct {
	links hit.Span // among the Chainer's
	score int
}

// shortGap is the longest gap that has its full price when long reads are chained and their hits compared.
const shortGap = 40

// pricedLength returns how much of a gap is paid for. A long one costs little more than a short one: it is one event.
func pricedLength(gap int) int {
	const discount = 100
	return min(gap, shortGap+gap/discount)
}

// linkAnchors sorts the anchors along the reference, and finds the best chain that ends at each.
func (c *Chainer) linkAnchors() {
	position := func(n *anchor) hit.Diagonal { return n.key + hit.Diagonal(n.inRead.End) }
	slices.SortFunc(c.anchors, func(n, m anchor) int {
		return cmp.Or(cmp.Compare(position(&n), position(&m)), cmp.Compare(n.key, m.key))
	})
	for i := range c.anchors {
		n := &c.anchors[i]
		n.score, n.previous = n.inRead.Length(), -1
		for j := i - 1; j >= max(i-lookBack, 0); j-- {
			p := &c.anchors[j]
			if position(n)-position(p) > hit.Diagonal(n.inRead.Length()+maxLongGap+maxUnanchored) {
				break
			}
			gap, between := abs(p.shift(n)), p.between(n)
			if n.isSampled || p.isSampled || gap > maxLongGap || between > maxUnanchored || between <= -n.inRead.Length() {
				continue
			}
			if score := p.score + p.matchesUpTo(n) - pricedLength(gap); score > n.score {
				n.score, n.previous = score, j
			}
		}
	}
}

func abs(n int) int { return max(n, -n) }

// collectChains follows the links back from the best ends, using each anchor once. The best chain comes first.
func (c *Chainer) collectChains() {
	c.ends, c.chains, c.links = c.ends[:0], c.chains[:0], c.links[:0]
	for i := range c.anchors {
		c.ends = append(c.ends, i)
	}
	slices.SortStableFunc(c.ends, func(i, j int) int { return c.anchors[j].score - c.anchors[i].score })
	for _, i := range c.ends {
		found := chain{links: hit.Span{Start: len(c.links)}, score: c.anchors[i].score}
		for ; i >= 0 && !c.anchors[i].isUsed; i = c.anchors[i].previous {
			c.anchors[i].isUsed = true
			c.links = append(c.links, c.anchors[i])
		}
		if i >= 0 {
			found.score -= c.anchors[i].score
		}
		if found.links.End = len(c.links); found.links.Length() > 0 {
			slices.Reverse(c.links[found.links.Start:])
			c.chains = append(c.chains, found)
		}
	}
	slices.SortStableFunc(c.chains, func(found, other chain) int { return other.score - found.score })
}
