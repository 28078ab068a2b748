// Package pair finds the hits of two mates that lie as their library expects (library.go),
// and has each mate looked for beside the other's hits (rescue.go).
package pair

import (
	"math"

	"github.com/gmap/gmap/align/internal/extend"
	"github.com/gmap/gmap/align/internal/hit"
)

// Mates are the first and the second read of a pair. A side is an index into them.
type Mates [2]*hit.Set

// A Pairing is a hit of each mate.
type Pairing struct {
	Hits  [2]*hit.Hit
	Total int // after the cost of how they lie
}

// Pairings are the ways in which two mates may lie.
type Pairings struct {
	// Best is the best proper pairing if that beats the mates' best hits lying apart. Otherwise it has those, either of which may be nil.
	Best      Pairing
	IsProper  bool
	Proper    []Pairing // all of them
	ApartCost int       // of not being proper
}

// A Pairer holds the working memory of one goroutine.
type Pairer struct {
	Library   Library
	rules     *hit.Rules
	apartCost int
	extender  *extend.Extender

	proper     []Pairing
	fivePrimes []int // of the second mate's hits
}

// New returns a pairer for which mates that do not lie as expected cost so much.
func New(rules *hit.Rules, apartCost int, extender *extend.Extender) *Pairer {
	return &Pairer{rules: rules, apartCost: apartCost, extender: extender}
}

// Pair returns the pairings of the hits that two mates have. They are valid until the next call, or until the hits change.
func (p *Pairer) Pair(mates Mates) Pairings {
	first, second := mates[0], mates[1]
	best := Pairing{Hits: [2]*hit.Hit{first.Best(p.rules), second.Best(p.rules)}}
	best.Total = totalOf(best.Hits[0]) + totalOf(best.Hits[1]) - p.apartCost
	isProper := false
	p.proper, p.fivePrimes = p.proper[:0], p.fivePrimes[:0]
	for j := range second.Hits {
		p.fivePrimes = append(p.fivePrimes, second.Hits[j].FivePrime())
	}
	for i := range first.Hits {
		h := &first.Hits[i]
		nearest, reach := h.FivePrime()-p.Library.Max, uint(2*p.Library.Max)
		for j, fivePrime := range p.fivePrimes {
			if uint(fivePrime-nearest) > reach {
				continue
			}
			g := &second.Hits[j]
			cost, ok := p.InsertCost(mates, [2]*hit.Hit{h, g})
			if !ok || !p.mayPair(first, h, g) || !p.mayPair(second, g, h) {
				continue
			}
			pairing := Pairing{[2]*hit.Hit{h, g}, h.Total + g.Total - cost}
			p.proper = append(p.proper, pairing)
			if pairing.Total > best.Total || pairing.Total == best.Total && (!isProper || p.winsTie(first, &pairing, &best)) {
				best, isProper = pairing, true
			}
		}
	}
	return Pairings{best, isProper, p.proper, p.apartCost}
}

// mayPair reports whether a hit scores enough to be reported beside its mate's.
func (p *Pairer) mayPair(r *hit.Set, h, mate *hit.Hit) bool {
	return h.Score >= p.rules.MinScore || h.InRead == r.Whole() && h.Score > 0 && mate.Score >= p.rules.MinScore
}

// winsTie chooses between two proper pairings with one total: by the likelier insert size, and then by a random draw.
func (p *Pairer) winsTie(first *hit.Set, one, other *Pairing) bool {
	oddness := func(pairing *Pairing) float64 {
		_, size, _ := InsertOf(pairing.Hits[0], pairing.Hits[1])
		return math.Abs(float64(size) - p.Library.Mean)
	}
	if p.Library.Mean > 0 && oddness(one) != oddness(other) {
		return oddness(one) < oddness(other)
	}
	draw := func(pairing *Pairing) uint64 {
		return first.Draw(uint64(pairing.Hits[0].First) + first.Draw(uint64(pairing.Hits[1].First)))
	}
	return draw(one) < draw(other)
}

func totalOf(h *hit.Hit) int {
	if h == nil {
		return 0
	}
	return h.Total
}
