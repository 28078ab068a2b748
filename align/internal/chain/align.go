package chain

import (
	"slices"

	"github.com/gmap/gmap/align/internal/cigar"
	"github.com/gmap/gmap/align/internal/dp"
	"github.com/gmap/gmap/align/internal/hit"
)

const (
	// maxLongHits bounds the parts of a long read, each of which names all the others in SAM. maxChains bounds the search for them.
	maxLongHits = 256
	maxChains   = 16 * maxLongHits
	// A chain is aligned as a rival if it scores at least a rivalFraction of the best hit's chain.
	rivalFraction = 2
	// rivalLengths bounds the bases that are aligned for a long read, as a multiple of its length.
	rivalLengths = 8
	// breakMismatches is the loss between two anchors, besides their gap, that splits the read. It is bwa mem's Z-drop.
	breakMismatches = 20
	// An end is extended by extensionBases at a time, as long as the alignment reaches the last quarter of them.
	extensionBases = 256
	// leastRadius is how far an alignment may stray from the diagonals of its anchors, and by one more for each basesPerShift.
	leastRadius   = 15
	basesPerShift = 8
	maxRadius     = 100
)

// alignChains makes hits of the chains that might be a part of the read, or a rival of one.
func (c *Chainer) alignChains(r *hit.Set) {
	budget := rivalLengths * r.Length()
	for _, found := range c.chains[:min(len(c.chains), maxChains)] {
		links := c.links[found.links.Start:found.links.End]
		first, last := &links[0], &links[len(links)-1]
		outline := hit.Hit{First: first.key, Low: min(first.key, last.key), High: max(first.key, last.key)}
		outline.InRead, outline.Total = hit.Between(first.inRead.Start, last.inRead.End), found.score*c.rules.Match
		anchored := found.score
		if first.isSampled {
			anchored = 0
		}
		rival, isKnown := r.BestRival(&outline)
		if isKnown {
			rival.ChainScore = max(rival.ChainScore, anchored)
			continue
		}
		if rival != nil && (found.score < rival.ChainScore/rivalFraction || budget <= 0) {
			continue
		}
		for done := 0; len(links) > 0 && len(r.Hits) < maxLongHits; {
			var h hit.Hit
			h, links = c.alignLinks(r, links, done)
			h.ChainScore = anchored
			if h.Score >= c.rules.MinScore || c.rules.EndToEnd {
				r.Add(&h)
			}
			done = h.InRead.End
			budget -= h.InRead.Length()
			for len(links) > 0 && links[0].inRead.Start < done && links[0].inRead.End <= done+c.rules.MinSeedLength {
				links = links[1:]
			}
		}
	}
	for i := range r.Hits {
		r.Hits[i].IsSampled = r.Hits[i].ChainScore == 0
	}
	c.ranker.Rank(&r.Read, r.Hits)
}

// alignLinks aligns a chain up to its first break, and returns the anchors after that. It extends no further left than done.
func (c *Chainer) alignLinks(r *hit.Set, links []anchor, done int) (h hit.Hit, rest []anchor) {
	first := links[0]
	bases := r.Strand(first.key.Reverse())
	c.path = c.path[:0]
	left := c.extend(first.key.Contig(), bases, hit.Between(min(done, first.inRead.Start), first.inRead.Start), first.inContig().Start, true)
	slices.Reverse(c.path)
	score := left.score + c.followAnchor(first.inRead.Length())

	last, limit, longGaps := first, len(bases), 0
	for rest = links[1:]; len(rest) > 0; rest = rest[1:] {
		next := rest[0]
		next.inRead.Start -= min(last.between(&next), 0)
		bridged, ok := c.bridge(bases, &last, &next)
		if !ok {
			limit = next.inRead.Start
			break
		}
		score += bridged + c.followAnchor(next.inRead.Length())
		if gap := abs(last.shift(&next)); gap > shortGap {
			longGaps += c.rules.Gap(pricedLength(gap))
		} else if gap > 0 {
			score -= c.rules.Gap(gap)
		}
		last = next
	}
	score += c.extend(last.key.Contig(), bases, hit.Between(last.inRead.End, limit), last.inContig().End, false).score

	h = r.NewHit(first.key+hit.Diagonal(left.inRead-left.inContig), first.inRead.Start-left.inRead, c.path)
	h.Score = score
	h.Total = score - longGaps - c.rules.ClipCosts(&r.Read, h.InRead)
	h.Bound = h.Total
	return h, rest
}

// followAnchor adds so many matches to the path, and returns their score.
func (c *Chainer) followAnchor(length int) int {
	c.path = cigar.Append(c.path, cigar.Match, length)
	return length * c.rules.Match
}

// bridge adds what lies between two anchors to the path, and returns its score without their gap.
// It fails if that is so poor that the read is better split.
func (c *Chainer) bridge(bases []byte, from, to *anchor) (score int, ok bool) {
	shorter := bases[from.inRead.End:to.inRead.Start]
	var longer []byte
	if len(shorter) > 0 || from.shift(to) < 0 {
		longer = c.ref.Text(from.key.Contig(), hit.Between(from.inContig().End, to.inContig().Start))
	}
	gap, isInsertion := abs(from.shift(to)), from.shift(to) < 0
	if isInsertion { // the rows of the matrix are the shorter side
		shorter, longer = longer, shorter
	}

	// Most often there is one error, and nothing to search for.
	c.trace = cigar.Append(cigar.Append(c.trace[:0], cigar.Match, len(shorter)), cigar.Deletion, gap)
	score = c.plainScore(shorter, longer)
	if loss := len(shorter)*c.rules.Match - score; loss > 2*c.rules.Gap(1) || loss > 0 && gap > 0 {
		if better, ok := c.alignAcross(shorter, longer); ok {
			score = better
		}
	}
	if score < -breakMismatches*c.rules.MismatchLoss() && !c.rules.EndToEnd {
		return 0, false
	}
	if isInsertion {
		cigar.Transpose(c.trace)
	}
	c.path = cigar.Extend(c.path, c.trace)
	return score, true
}

// plainScore returns the score of bases on the start of a text, without gaps or clips.
func (c *Chainer) plainScore(bases, text []byte) int {
	score := len(bases) * c.rules.Match
	for _, offset := range c.comparer.Mismatches(bases, text) {
		score -= c.rules.Match + c.rules.MismatchCost(bases[offset], text[offset])
	}
	return score
}

// alignAcross makes the trace an alignment of all of shorter to all of longer, and returns its score without the gap that their lengths force.
func (c *Chainer) alignAcross(shorter, longer []byte) (score int, ok bool) {
	// The middle of a long gap is cut out. Otherwise a few bases would match there by chance, and split it in two.
	const slack = 4
	reach := len(shorter) + len(shorter)/basesPerShift + slack
	cut := len(longer) - 2*reach
	if cut >= leastRadius {
		c.copies[0] = append(append(c.copies[0][:0], longer[:reach]...), longer[reach+cut:]...)
		longer = c.copies[0]
	}
	gap, radius := len(longer)-len(shorter), min(leastRadius+len(shorter)/basesPerShift, maxRadius)
	score, ok = c.dp.Align(dp.Problem{Read: shorter, Text: longer, Low: -radius, High: gap + radius, StartClip: dp.Pinned, EndClip: dp.Pinned})
	if !ok {
		return 0, false
	}
	c.trace, _ = c.dp.Trace(c.trace)
	if cut >= leastRadius {
		cigar.LengthenDeletion(c.trace, cut)
	}
	return score + c.rules.Gap(gap)*min(gap, 1), true
}

// An extension is how far an end was aligned beyond its anchor.
type extension struct{ inRead, inContig, score int }

// extend aligns as much of a stretch of bases as pays, away from a position in the contig, and adds that to the path in the same order.
func (c *Chainer) extend(contig int, bases []byte, stretch hit.Span, from int, leftward bool) (e extension) {
	reachesEnd := leftward && stretch.Start == 0 || !leftward && stretch.End == len(bases)
	for e.inRead < stretch.Length() {
		n := min(stretch.Length()-e.inRead, extensionBases)
		isLast := e.inRead+n == stretch.Length()
		inRead := hit.Between(stretch.Start+e.inRead, stretch.Start+e.inRead+n)
		inContig := hit.Between(from+e.inContig, from+e.inContig+n+2*leastRadius)
		if leftward {
			inRead = hit.Between(stretch.End-e.inRead-n, stretch.End-e.inRead)
			inContig = hit.Between(from-e.inContig-n-2*leastRadius, from-e.inContig)
		}
		p := dp.Problem{Read: inRead.Of(bases), Low: -2 * leastRadius, High: 2 * leastRadius, StartClip: dp.Pinned}
		p.Text = c.ref.Text(contig, c.ref.Clamp(contig, inContig))
		if leftward {
			p.Read, p.Text = c.flip(0, p.Read), c.flip(1, p.Text)
		}
		if isLast && reachesEnd || c.rules.EndToEnd && len(p.Text) >= n {
			p.EndClip = c.rules.EndCost(len(p.Text) < n)
		}
		total, ok := c.dp.Align(p)
		if !ok || total < -p.EndClip {
			break
		}
		var aligned dp.Span
		c.trace, aligned = c.dp.Trace(c.trace)
		c.path = cigar.Extend(c.path, c.trace)
		e.inRead += aligned.ReadEnd
		e.inContig += aligned.TextEnd
		e.score += total + p.EndClip*min(n-aligned.ReadEnd, 1)
		if isLast || 4*aligned.ReadEnd < 3*n {
			break
		}
	}
	return e
}

// flip returns letters backward, in one of two buffers.
func (c *Chainer) flip(buffer int, letters []byte) []byte {
	c.copies[buffer] = append(c.copies[buffer][:0], letters...)
	slices.Reverse(c.copies[buffer])
	return c.copies[buffer]
}
