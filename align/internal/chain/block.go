package chain

import (
	"slices"

	"github.com/gmap/gmap/align/internal/hit"
)

const (
	// maxBlocks bounds the work of joining, which is quadratic. A read of 1 Mbp from a person has about ten long gaps.
	maxBlocks = 1024
	// Rivals are aligned up to rivalLengths of the read, which is enough for dozens of alleles, or up to maxRivalBases.
	// Other runs may take as much again.
	rivalLengths  = 64
	maxRivalBases = 2 << 20
	// A run that covers less than weakRun is passed over in a read with weakBlocks. One from elsewhere has hundreds, in its Alu elements.
	weakRun    = 50
	weakBlocks = 32
	// leastGain, in mismatches, is what the shortest long gap costs. A run that promises less cannot pay for one.
	leastGain = 5
)

// A block is an alignment without a long gap.
type block struct {
	path
	anchors path
	entry   join // the best way into it from another
	isUsed  bool
}

// alignRuns makes blocks of the runs that might add to those before them, or rival one. It begins with those that cover most.
func (c *Chainer) alignRuns() {
	c.blocks = c.blocks[:0]
	budget := min(rivalLengths*c.read.Length(), maxRivalBases)
	spent, best := 0, 0
	for _, i := range c.bestFirst(len(c.runs), func(i int) int { return c.runs[i].rank }) {
		anchors := c.runs[i].path
		better, lead := c.betterThan(anchors)
		if better != nil && (2*lead > len(better.anchors) || c.isAligned(anchors)) {
			continue // A rival has half the anchors of the block that it trails.
		}
		isFull := spent > 2*budget || len(c.blocks) >= maxBlocks
		isSpare := better != nil && spent > budget || len(c.blocks) > weakBlocks && c.runs[i].covered < weakRun
		// A spare run near the best block may be its other flank.
		if isFull || isSpare && !c.blocks[best].isNear(anchors) {
			if lead < leastGain {
				c.passOver(anchors)
			}
			continue
		}
		for len(anchors) > 0 {
			b := c.alignBlock(anchors)
			c.blocks = append(c.blocks, b)
			if b.last().score > c.blocks[best].last().score {
				best = len(c.blocks) - 1
			}
			spent += b.span().Length()
			anchors = anchors[len(b.anchors):]
		}
	}
}

// passOver notes that the seeds of a run have a place that was not looked at.
func (c *Chainer) passOver(anchors path) {
	for i := range anchors {
		at, _ := slices.BinarySearchFunc(c.seeds, c.sequenced(anchors[i:i+1]).Start, func(s tallied, start int) int { return s.Start - start })
		c.seeds[at].isListed = false
	}
}

// betterThan returns the first block that a run is unlikely to improve on, if any, and estimates its lead in mismatches.
// The run differs from the read in each of the block's seeds that it lacks, and gains what the block loses at its anchors.
func (c *Chainer) betterThan(anchors path) (better *block, lead int) {
	stretch := c.sequenced(anchors)
	for i := range c.blocks {
		b := &c.blocks[i]
		inStrand := c.read.OnStrand(stretch, b.isReverse())
		if b.span().Overlap(inStrand) <= 0 {
			continue
		}
		gain := 0
		for j := range anchors {
			gain += c.lossIn(b.path, core(c.sequenced(anchors[j:j+1])))
		}
		gain /= c.rules.MismatchLoss()
		own := len(b.anchors.from(inStrand.Start+1)) - len(b.anchors.from(inStrand.End+1))
		if gain < leastGain+max(own-len(anchors), 0) {
			return b, len(b.anchors) - len(anchors) - gain
		}
	}
	return nil, 0
}

// isAligned reports whether a block runs through one of some anchors.
func (c *Chainer) isAligned(anchors path) bool {
	for i := range c.blocks {
		if c.blocks[i].meets(anchors) {
			return true
		}
	}
	return false
}

// alignBlock aligns the read through as many of a run's anchors as it can reach, and beyond them.
func (c *Chainer) alignBlock(anchors path) block {
	f := &c.filler
	room := c.roomAround(anchors)
	first := f.startBefore(anchors[0], room.Start)
	reached := 1
	for reached < len(anchors) && f.advanceTo(&anchors[reached]) {
		reached++
	}
	if reached == len(anchors) {
		f.extendTo(room.End)
	}
	return block{path: f.matches[first:], anchors: anchors[:reached]}
}

// roomAround returns how far a run may be extended in its strand. Deep inside another
// block it could add nothing, and in a satellite each run would span the whole read.
func (c *Chainer) roomAround(anchors path) hit.Span {
	const depth = 2 * maxLongGap
	room := c.read.Whole()
	start, end := anchors[0].Start-depth, anchors.last().End+depth
	for i := range c.blocks {
		taken := c.read.OnStrand(c.sequenced(c.blocks[i].path), anchors.isReverse())
		if taken.Contains(hit.Between(start, start)) {
			room.Start = start
		}
		if taken.Contains(hit.Between(end, end)) {
			room.End = end
		}
	}
	return room
}
