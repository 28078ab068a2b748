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

// A Policy has the options of package align that steer pairing.
type Policy struct {
	ApartCost           int // of mates that do not lie as expected
	NoRescue, NoPairing bool
}

// A Pairer holds the working memory of one goroutine.
type Pairer struct {
	Library  Library
	rules    *hit.Rules
	policy   Policy
	extender *extend.Extender

	proper     []Pairing
	fivePrimes []int // of the second mate's hits
}

// New returns a pairer for one goroutine.
func New(rules *hit.Rules, policy Policy, extender *extend.Extender) *Pairer {
	return &Pairer{rules: rules, policy: policy, extender: extender}
}

// Pair returns the pairings of the hits that two mates have. They are valid until the next call, or until the hits change.
func (p *Pairer) Pair(mates Mates) Pairings {
	first, second := mates[0], mates[1]
	best := Pairing{Hits: [2]*hit.Hit{first.Best(p.rules), second.Best(p.rules)}}
	best.Total = totalOf(best.Hits[0]) + totalOf(best.Hits[1]) - p.policy.ApartCost
	isProper := false
	if p.policy.NoPairing {
		return Pairings{Best: best, ApartCost: p.policy.ApartCost}
	}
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
			cost, ok := p.insertCost(mates, [2]*hit.Hit{h, g})
			if !ok || !p.mayPair(mates, [2]*hit.Hit{h, g}) {
				continue
			}
			pairing := Pairing{[2]*hit.Hit{h, g}, h.Total + g.Total - cost}
			p.proper = append(p.proper, pairing)
			if pairing.Total > best.Total || pairing.Total == best.Total && (!isProper || p.winsTie(first, &pairing, &best)) {
				best, isProper = pairing, true
			}
		}
	}
	return Pairings{best, isProper, p.proper, p.policy.ApartCost}
}

// LieProperly reports whether two hits, either of which may be nil, lie as the library's mates do.
func (p *Pairer) LieProperly(mates Mates, hits [2]*hit.Hit) bool {
	if hits[0] == nil || hits[1] == nil {
		return false
	}
	_, isProper := p.insertCost(mates, hits)
	return isProper
}

// mayPair reports whether two hits score enough to be reported side by side. Beside a reportable one, a whole mate may score little.
func (p *Pairer) mayPair(mates Mates, hits [2]*hit.Hit) bool {
	isReportable := func(side int) bool { return mates[side].IsReportable(hits[side], p.rules) }
	isWhole := func(side int) bool { return hits[side].InRead == mates[side].Whole() && hits[side].Score > 0 }
	return isReportable(0) && (isReportable(1) || isWhole(1)) || isReportable(1) && isWhole(0)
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
