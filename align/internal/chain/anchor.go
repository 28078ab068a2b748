package chain

import (
	"github.com/gmap/gmap/align/internal/hit"
	"github.com/gmap/gmap/align/internal/seed"
	"github.com/gmap/gmap/index"
)

const (
	// anchorPlaces is the most places of a long read's seed that are listed. Its seeds are long, so few have more.
	anchorPlaces = 16
	// sampledPlaces of a seed with more are enough to show a tie.
	sampledPlaces = 4
	// crowdedSpacing is kept between the ends of seeds that lie closer on average. In a simple repeat each base ends one.
	crowdedSpacing = 16
)

// An anchor is one place of a seed.
type anchor struct {
	key    hit.Diagonal
	inRead hit.Span // of its strand
	// frequentBefore counts the read's earlier seeds that have too many places to be anchors.
	frequentBefore int
	isSampled      bool // from such a seed. It may be any copy, so it joins no chain

	score    int // of the best chain that ends here, in matches
	previous int // in that chain, or -1
	isUsed   bool
}

func (n *anchor) inContig() hit.Span {
	return hit.Between(n.key.Offset()+n.inRead.Start, n.key.Offset()+n.inRead.End)
}

// shift returns the length of the deletion between two anchors, which is negative for an insertion.
func (n *anchor) shift(next *anchor) int { return int(next.key - n.key) }

// between returns how many bases face each other between two anchors, or if negative, by how many they overlap.
func (n *anchor) between(next *anchor) int {
	return next.inRead.Start - n.inRead.End + min(n.shift(next), 0)
}

// addAnchors locates the rare ones among a read's next seeds, and a sample of the longest other,
// in case a part has no rare one. It adds those others to the count of frequent seeds.
func (c *Chainer) addAnchors(r *hit.Set, seeds []index.Seed, frequent int) int {
	spacing := 0
	if len(seeds)*crowdedSpacing > seeds[len(seeds)-1].End-seeds[0].Start {
		spacing = crowdedSpacing
	}
	c.templates = c.templates[:0]
	var longest index.Seed
	var sample anchor
	nextEnd := 0
	for i := range seeds {
		s := seed.SpanOf(&seeds[i])
		r.Seeds.LongestMatch = max(r.Seeds.LongestMatch, s.Length())
		switch {
		case seeds[i].Count() > anchorPlaces:
			if s.Length() > longest.End-longest.Start {
				longest, sample = seeds[i], anchor{frequentBefore: frequent, isSampled: true}
			}
			frequent++
		case s.End >= nextEnd:
			c.locator.Queue(r, &seeds[i], anchorPlaces)
			c.templates = append(c.templates, anchor{frequentBefore: frequent})
			nextEnd = s.End + spacing
		}
	}
	c.locator.Queue(r, &longest, sampledPlaces)
	c.templates = append(c.templates, sample)

	for i, located := range c.locator.Locate() {
		n := c.templates[i]
		for _, d := range located.Diagonals {
			n.key, n.inRead = d, r.OnStrand(located.Seed, d.Reverse())
			c.anchors = append(c.anchors, n)
		}
	}
	return frequent
}
