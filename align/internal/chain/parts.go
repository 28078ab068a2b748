package chain

import (
	"slices"

	"github.com/gmap/gmap/align/internal/cigar"
	"github.com/gmap/gmap/align/internal/hit"
)

const (
	// maxParts bounds the parts of a read, each of which names all the others in SAM.
	maxParts = 256
	// maxRivals of a part are more than its MAPQ or its list of other places can use.
	maxRivals = 64
)

// A part is the best that a chain has within some stretch of the read.
type part struct {
	chain        *path
	matches      path     // the first and the last may reach beyond it
	inStrand     hit.Span // what it aligns
	score, total int
	overChance   int // by how much it beats a scrap
}

// findParts gives the read a hit for each of its parts, and for their rivals.
func (c *Chainer) findParts() {
	c.dropInserted()
	c.parts = c.parts[:0]
	c.share(c.read.Whole(), maxParts)
	if len(c.parts) == 0 {
		return
	}
	c.weighParts()
	for i := range c.parts {
		c.addHit(&c.parts[i])
		c.addRivals(&c.parts[i])
	}
}

// addRivals adds a hit for each other chain that aligns most of a part's bases elsewhere.
func (c *Chainer) addRivals(p *part) {
	for i, rivals := 0, 0; i < len(c.chains) && rivals < maxRivals; i++ {
		if &c.chains[i] == p.chain {
			continue
		}
		q := c.partOf(&c.chains[i], c.stretchOf(p))
		if 2*q.inStrand.Length() > p.inStrand.Length() && !q.matches.meets(p.matches) {
			q.overChance = p.overChance
			c.addHit(&q)
			rivals++
		}
	}
}

// dropInserted drops each chain that lies within an insertion of another, such as the source of a mobile element.
func (c *Chainer) dropInserted() {
	for _, host := range slices.Clone(c.chains) {
		c.chains = slices.DeleteFunc(c.chains, func(guest path) bool {
			s := c.sequenced(guest)
			isFlanked := c.sequenced(host).Contains(hit.Between(s.Start-leastPart, s.End+leastPart))
			// The host may match a little of it, as the target site that an element duplicates.
			return isFlanked && 8*c.lossIn(host, s) > 7*s.Length()*c.rules.Match
		})
	}
}

// share adds up to so many parts within a stretch of the read as sequenced, in its order: the best, and those on each side of it.
// No two share a base, even at a microhomology: with such parts, cuteSV missed one inversion in four.
func (c *Chainer) share(stretch hit.Span, most int) {
	best := part{total: hit.NoScore}
	for i := range c.chains {
		if p := c.partOf(&c.chains[i], stretch); p.total > best.total {
			best = p
		}
	}
	if best.chain == nil || best.score < c.rules.MinScore || len(c.parts) >= most {
		return
	}
	taken := c.stretchOf(&best)
	c.share(hit.Between(stretch.Start, taken.Start), most-1)
	c.parts = append(c.parts, best)
	c.share(hit.Between(taken.End, stretch.End), most)
}

func (c *Chainer) stretchOf(p *part) hit.Span {
	return c.read.OnStrand(p.inStrand, p.matches.isReverse())
}

// partOf returns the best that a chain has within a stretch of the read as sequenced. If that is nothing, its total is NoScore.
// It is the greatest rise of the score, from one match to a later one, after the costs of clipping.
func (c *Chainer) partOf(chain *path, stretch hit.Span) part {
	stretch = c.read.OnStrand(stretch, chain.isReverse())
	if c.rules.EndToEnd {
		return c.wholePart(chain, stretch)
	}
	best, matches := part{total: hit.NoScore}, chain.from(stretch.Start)
	first, start, lowest := 0, stretch.End, -hit.NoScore
	for i := 0; i < len(matches) && matches[i].Start <= stretch.End; i++ {
		m := &matches[i]
		s := hit.Between(max(m.Start, stretch.Start), min(m.End, stretch.End))
		before := m.score - (m.End-s.Start)*c.rules.Match + min(s.Start, 1)*c.rules.ClipCost
		if before <= lowest && (s.Length() > 0 || s.Start == 0) {
			first, start, lowest = i, s.Start, before
		}
		total := m.score - (m.End-s.End)*c.rules.Match - min(c.read.Length()-s.End, 1)*c.rules.ClipCost - lowest
		if total > best.total && s.End > start && (s.Length() > 0 || s.End == c.read.Length()) {
			best = part{chain: chain, matches: matches[first : i+1], inStrand: hit.Between(start, s.End), total: total}
		}
	}
	best.score = best.total + c.rules.ClipCosts(&c.read.Read, best.inStrand)
	return best
}

// wholePart is partOf for a stretch of the chain's strand, where clipping is forbidden.
func (c *Chainer) wholePart(chain *path, stretch hit.Span) part {
	own, score := chain.span(), chain.last().score
	if 2*own.Overlap(stretch) <= own.Length() {
		return part{total: hit.NoScore}
	}
	return part{chain: chain, matches: *chain, inStrand: own, score: score, total: score - c.rules.ClipCosts(&c.read.Read, own)}
}

func (c *Chainer) addHit(p *part) {
	start := match{Span: hit.Between(p.inStrand.Start, p.inStrand.Start), diagonal: p.matches[0].diagonal}
	c.ops = p.matches.appendOps(c.ops[:0], &start)
	c.ops[len(c.ops)-1] -= cigar.Op(cigar.Match, p.matches.last().End-p.inStrand.End)
	h := c.read.NewHit(start.diagonal, start.Start, c.ops)
	h.Score, h.Total, h.Bound = p.score, p.total, p.total
	h.IsChained, h.OverUnseen, h.OverChance = true, int32(c.leadOverUnseen(p)), int32(p.overChance)
	c.read.Hits = append(c.read.Hits, h)
}
