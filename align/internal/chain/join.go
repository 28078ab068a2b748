package chain

import (
	"math"
	"slices"

	"github.com/gmap/gmap/align/internal/hit"
)

const (
	// maxLongGap is the longest insertion or deletion within one alignment.
	maxLongGap = 10_000
	// Of the many copies in an expanded repeat, some have fewer errors than others, and that must not break up the insertion.
	// So a block between two gaps pays luckMargin mismatches for each standard deviation in the number of its errors.
	luckMargin = 6
	// maxPatch is the longest stretch between two blocks that is aligned although it does not pay.
	maxPatch = 4000
	// A patch may score a mismatch's loss less for each unrelatedBases, which is -1 a base. Random bases score -1.35.
	unrelatedBases = 5
	// A read with an error in every nanoporeSpacing bases may also have glitches: random calls in place of about
	// as many bases. One in ten real nanopore reads had one, of 60 to 2,000 bases.
	nanoporeSpacing = 150
)

// A join leads from a match of one block to a match of the next.
type join struct {
	from       *block
	exit, into int      // indexes of those matches
	via        []uint32 // what lies between them, if they do not touch
	// gain is how much more the next block scores by it. It includes that of the join into the first block.
	gain int
}

var noJoin = join{gain: hit.NoScore}

// joinBlocks sorts the blocks along their strands, and finds the best entry into each.
func (c *Chainer) joinBlocks() {
	// In a tandem repeat each block may span the whole read, so their anchors tell the order.
	middle := func(b *block) int { return b.anchors[len(b.anchors)/2].End }
	slices.SortStableFunc(c.blocks, func(a, b block) int { return middle(&a) - middle(&b) })
	for i := range c.blocks {
		b := &c.blocks[i]
		for j := i - 1; j >= 0; j-- {
			if entry := c.join(&c.blocks[j], b); entry.gain > b.entry.gain {
				b.entry = entry
			}
		}
	}
}

// join returns the best way from one block into another.
func (c *Chainer) join(a, b *block) join {
	if !a.isNear(b.path) || a.entry.gain+a.last().score <= b.entry.gain {
		return noJoin
	}
	j := c.crossOver(a.path[a.entry.into:], b.path)
	j.exit += a.entry.into
	if patched := c.patch(a, b); patched.gain > j.gain {
		j = patched
	}
	if a.entry.from != nil {
		// A read has about one seed for each error.
		errors := float64(len(c.seeds)*(a.path[j.exit].End-a.path[a.entry.into].Start)) / float64(c.read.Length())
		j.gain += a.entry.gain - int(luckMargin*math.Sqrt(errors))*c.rules.MismatchLoss()
	}
	j.from = a
	return j
}

// crossOver returns the best single gap from one alignment to another, where they overlap in the read or the reference.
// A few bases between two matches are taken for mismatches.
func (c *Chainer) crossOver(a, b path) join {
	best := noJoin
	j := 0
	for i := len(a) - len(a.from(b[0].Start-maxLongGap-1)); i < len(a); i++ {
		for j < len(b) && (b[j].Length() == 0 || !a[i].precedes(&b[j])) {
			j++
		}
		if j == len(b) {
			break
		}
		gap, between := hit.Distance(a[i].diagonal, b[j].diagonal), a[i].between(&b[j])
		if a[i].Length() == 0 || gap > maxLongGap || between > radius {
			continue
		}
		cost := c.rules.Gap(gap) + max(between, 0)*c.rules.Mismatch
		kept := b[j].Length() + min(between, 0)
		if gain := a[i].score - cost + kept*c.rules.Match - b[j].score; gain > best.gain {
			best = join{exit: i, into: j, gain: gain}
		}
	}
	return best
}

// patch joins blocks that stop short of each other. What lies between is noise, or has replaced some of a long gap.
func (c *Chainer) patch(a, b *block) join {
	last, first := a.last(), &b.path[0]
	gap, between := hit.Distance(last.diagonal, first.diagonal), last.between(first)
	mayPay := min(a.entry.gain+last.score-b.entry.gain, b.last().score) > c.rules.Gap(gap+between)
	if !mayPay || between <= 0 || between > maxPatch || gap+between > maxLongGap || c.holdsBlock(last, first) {
		return noJoin
	}
	// Beside a longer gap, the band has room to insert all these bases.
	stray, isNoise := between, gap <= radius || between > max(gap, stepBases)
	if isNoise {
		stray = radius
	}
	score := c.filler.across(last, first, stray, isNoise)
	isRelated := score+c.rules.Gap(gap) >= -max(maxDrop, between/unrelatedBases)*c.rules.MismatchLoss()
	isNanopore := (len(a.path)+len(b.path)-2)*nanoporeSpacing > a.span().Length()+b.span().Length()
	isGlitch := isNanopore && gap <= max(radius, between/4)
	if !isRelated && !isGlitch {
		return noJoin
	}
	return join{exit: len(a.path) - 1, via: slices.Clone(c.filler.trace), gain: last.score + score}
}

// holdsBlock reports whether a block on either strand lies between two matches. A patch would
// force an inversion onto the wrong strand, and a good stretch in it would make up for a foreign one.
func (c *Chainer) holdsBlock(last, first *match) bool {
	inRead := c.read.OnStrand(hit.Between(last.End, first.Start), last.diagonal.Reverse())
	inContig := hit.Between(last.inContig().End, first.inContig().Start)
	return slices.ContainsFunc(c.blocks, func(b block) bool {
		own := hit.Between(b.path[0].inContig().Start, b.last().inContig().End)
		return b.last().diagonal.Contig() == last.diagonal.Contig() && own.Overlap(inContig) > 0 &&
			c.lossIn(b.path, inRead) <= (inRead.Length()-leastPart)*c.rules.Match
	})
}

// collectChains follows the joins back from the best ends, using each block once.
func (c *Chainer) collectChains() {
	c.chains = c.chains[:0]
	for _, i := range c.bestFirst(len(c.blocks), func(i int) int { return c.blocks[i].entry.gain + c.blocks[i].last().score }) {
		if b := &c.blocks[i]; !b.isUsed {
			first := c.followJoins(b, len(b.path))
			c.filler.polish(first)
			c.chains = append(c.chains, c.filler.matches[first:])
		}
	}
}

// followJoins aligns the read along the unused blocks that lead to one, and along
// so many of that one's matches. It returns the index of the alignment's first match.
func (c *Chainer) followJoins(b *block, matches int) (first int) {
	f, entry := &c.filler, &b.entry
	b.isUsed = true
	if entry.from == nil || entry.from.isUsed {
		f.matches = append(f.matches, b.path[:matches]...)
		return len(f.matches) - matches
	}
	first = c.followJoins(entry.from, entry.exit+1)
	f.follow(entry.via)
	c.ops = b.path[entry.into:matches].appendOps(c.ops[:0], f.matches.last())
	f.follow(c.ops)
	return first
}
