// Package choose picks the hits that a read is reported with, gives each a MAPQ (mapq.go), and says
// whether more seeds could change that (settled.go). It changes nothing that it is given.
package choose

import (
	"slices"

	"github.com/gmap/gmap/align/internal/hit"
	"github.com/gmap/gmap/align/internal/pair"
)

// A Part is a hit that is reported.
type Part struct {
	*hit.Hit
	Doubt Doubt
	MAPQ  int
}

// A Chooser holds the working memory of one goroutine. Its results are valid until its next call.
type Chooser struct {
	rules          *hit.Rules
	fivePrimeFirst bool
	odds           hit.Odds
	hits           []*hit.Hit
	parts          []Part
}

// New returns a chooser. With fivePrimeFirst, the primary is the part nearest a read's 5′ end.
func New(rules *hit.Rules, fivePrimeFirst bool) *Chooser {
	return &Chooser{rules: rules, fivePrimeFirst: fivePrimeFirst, odds: hit.NewOdds(rules)}
}

// Single returns the parts of a read that has no mate beside it, with the primary first.
func (c *Chooser) Single(r *hit.Set) []Part { return c.choose(r, r.Best(c.rules), nil) }

// Mate is Single for one side of a pair.
func (c *Chooser) Mate(mates pair.Mates, side int, pairings *pair.Pairings) []Part {
	if !pairings.IsProper {
		return c.Single(mates[side])
	}
	return c.choose(mates[side], pairings.Best.Hits[side], &support{mates, side, pairings})
}

// choose weighs a first hit, which may be nil or have a mate's support, and the best hits of the rest of the read.
func (c *Chooser) choose(r *hit.Set, first *hit.Hit, s *support) []Part {
	c.parts = c.parts[:0]
	for _, h := range c.cover(r, first) {
		c.parts = append(c.parts, c.weigh(r, h, s))
		s = nil
	}
	for i := 1; i < len(c.parts); i++ {
		if c.comesFirst(r, c.parts[i].Hit, c.parts[0].Hit) {
			c.parts[0], c.parts[i] = c.parts[i], c.parts[0]
		}
	}
	return c.parts
}

// comesFirst reports whether a part has a better claim than another to be the primary.
func (c *Chooser) comesFirst(r *hit.Set, h, g *hit.Hit) bool {
	if c.fivePrimeFirst {
		return r.Sequenced(h).Start < r.Sequenced(g).Start
	}
	return h.Score > g.Score
}

// cover returns a first hit and the best hits of the rest of the read, or none without a first.
func (c *Chooser) cover(r *hit.Set, first *hit.Hit) []*hit.Hit {
	if first == nil {
		return nil
	}
	c.hits = append(c.hits[:0], first)
	for i := 0; i < len(r.Hits) && first.InRead != r.Whole(); i++ {
		h := &r.Hits[i]
		if h.Score >= c.rules.MinScore && !slices.ContainsFunc(c.hits, func(part *hit.Hit) bool { return r.Compete(part, h) }) {
			c.hits = append(c.hits, h)
		}
	}
	return c.hits
}
