package chain

import (
	"slices"

	"github.com/gmap/gmap/align/internal/hit"
)

// This file judges what a part's rivals do not show: whether it is a scrap, such as
// any Alu element of a foreign read gives, and whether a place as good went unseen.

const (
	// leastPart, in matches, is what even a part between two others must score.
	leastPart = 55
	// A true part ends where the read, its contig or its neighbour does. Each base that is left over beside it costs a match, up to looseEnd.
	looseEnd = 200
	// variantRate is the rate of mismatches that any part may have. People differ in a fifth of that.
	variantRate = 0.005
	// spareMismatches are no surprise even in a short part.
	spareMismatches = 2
	// mismatchesPerGap is the most that errors bring. Copies of a repeat differ by about ten for each gap.
	mismatchesPerGap = 1.5
	// Each mismatch beyond those costs excessCost matches, and as much again for each loose end. So 1% to 3% make a scrap.
	excessCost = 33
	// longestScrap is a little more than an L1 element.
	longestScrap = 6500
	// sharedErrors is the most of a read's errors that an unseen place is taken to share.
	sharedErrors = 4
)

// weighParts judges the parts against chance, and drops the scraps. It keeps the best, if the read has nothing else.
// That leaves their neighbours loose, so it repeats.
func (c *Chainer) weighParts() {
	best := slices.MaxFunc(c.parts, func(p, q part) int { return p.total - q.total })
	for count := 0; count != len(c.parts); {
		count = len(c.parts)
		noise := c.noiseOf(&best)
		for i := range c.parts {
			c.parts[i].overChance = c.leadOverChance(i, noise)
		}
		c.parts = slices.DeleteFunc(c.parts, func(p part) bool {
			isBest := p.chain == best.chain && p.inStrand == best.inStrand
			isDropped := p.overChance <= 0 && (!isBest || c.hasAlternate)
			if isDropped {
				c.explainScrap(&p)
			}
			return isDropped
		})
	}
}

// differences counts a part's gaps and mismatches. Adjacent mismatches are one.
func (p *part) differences() (gaps, mismatches float64) {
	for i := 1; i < len(p.matches); i++ {
		if before := &p.matches[i-1]; before.diagonal != p.matches[i].diagonal {
			gaps++
		} else if before.Length() > 0 {
			mismatches++
		}
	}
	return gaps, mismatches
}

// looseEnds returns how far a part is from its neighbours or the read's ends, without what hangs over its contig.
func (c *Chainer) looseEnds(i int) (before, after int) {
	p := &c.parts[i]
	first, last := p.matches[0].diagonal, p.matches.last().diagonal
	inContig := c.filler.ref.Clamp(first.Contig(), hit.Between(first.Offset(), last.Offset()+c.read.Length()))
	before = first.Offset() + p.inStrand.Start - inContig.Start
	after = inContig.End - last.Offset() - p.inStrand.End
	if p.matches.isReverse() {
		before, after = after, before
	}
	if i > 0 {
		before = min(before, c.apart(&c.parts[i-1], p))
	}
	if i+1 < len(c.parts) {
		after = min(after, c.apart(p, &c.parts[i+1]))
	}
	return before, after
}

// apart returns the bases between a part and the next, in the read or, as with the flanks of an insertion, in the reference.
func (c *Chainer) apart(p, next *part) int {
	inRead := max(c.stretchOf(next).Start-c.stretchOf(p).End, 0)
	if p.matches.isReverse() {
		p, next = next, p
	}
	return min(inRead, hit.Distance(int(p.matches.last().diagonal)+p.inStrand.End, int(next.matches[0].diagonal)+next.inStrand.Start))
}

// noiseOf returns the rate of mismatches in the read's best part, or 0 if most of the read is foreign, and that may be a scrap too.
func (c *Chainer) noiseOf(best *part) float64 {
	aligned, loose := 0, 0
	for i := range c.parts {
		before, after := c.looseEnds(i)
		aligned += c.parts[i].inStrand.Length()
		loose += before + after
	}
	if loose > aligned {
		return 0
	}
	_, mismatches := best.differences()
	return mismatches / float64(best.inStrand.Length())
}

// leadOverChance returns by how much a part beats what a repeat could give a read from elsewhere.
func (c *Chainer) leadOverChance(i int, noise float64) int {
	p := &c.parts[i]
	gaps, mismatches := p.differences()
	length := float64(p.inStrand.Length())
	explained := spareMismatches + max(variantRate*length+mismatchesPerGap*gaps, 2*noise*length)
	excess := max(mismatches-explained, 0)
	before, after := c.looseEnds(i)
	loose := min(before, looseEnd) + min(after, looseEnd)
	diverged := excess * excessCost * float64(looseEnd+loose) / looseEnd
	return p.score - (leastPart+loose+min(int(diverged), longestScrap))*c.rules.Match
}

// leadOverUnseen estimates by how much a part beats the places that were not looked at. Those
// differ in each listed seed that the part has, but may match where it lacks an unlisted one.
func (c *Chainer) leadOverUnseen(p *part) int {
	stretch := c.stretchOf(p)
	// A place that fits nearly as well has matches about as long as the part's. Far shorter ones are of a mere relative.
	least := stretch.Length() / len(p.matches) / 4
	mayHideCopy := func(s tallied) bool { return !s.isListed && s.Length() >= least && stretch.Contains(core(s.Span)) }
	if !slices.ContainsFunc(c.seeds, mayHideCopy) {
		return hit.NoDoubt
	}
	own, lost, end := 0, 0, 0
	for _, seed := range c.seeds {
		s := core(seed.Span)
		if mayHideCopy(seed) && !c.hasAlternate { // or else ALT contigs are what matches there
			lost += c.lossIn(p.matches, s)
		} else if seed.isListed && s.Start >= end && stretch.Contains(s) && c.lossIn(p.matches, s) == 0 {
			own++
			end = s.End
		}
	}
	return own*c.rules.MismatchLoss() - min(lost, sharedErrors*c.rules.MismatchLoss())
}
