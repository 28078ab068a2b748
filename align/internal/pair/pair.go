// Package pair finds the hits of two mates that lie as their library expects (library.go),
// and has each mate looked for beside the other's hits (rescue.go).
package pair

import (
	"iter"
	"math"
	"slices"
	"sort"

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
	Best     Pairing
	IsProper bool
	Count    int // of the proper ones
	// Partners has, by side and for each hit of that mate, the best proper pairing that it is in. With none, its total is hit.NoScore.
	Partners  [2][]Pairing
	Unseen    [2]hit.Unseen // as rivals of the best hits, if those are proper
	ApartCost int           // of not being proper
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

	partners [2][]Pairing
	ends     []end
	ranker   hit.Ranker
	wanted   []*hit.Hit
}

// New returns a pairer for one goroutine.
func New(rules *hit.Rules, policy Policy, extender *extend.Extender) *Pairer {
	return &Pairer{rules: rules, policy: policy, extender: extender}
}

// An end is where the 5′ end of one of the second mate's hits lies.
type end struct{ at, hit int }

// Pair returns the pairings of the hits that two mates have. They are valid until the next call, or until the hits change.
func (p *Pairer) Pair(mates Mates) Pairings {
	pairings := Pairings{ApartCost: p.policy.ApartCost}
	best := &pairings.Best
	best.Total = -p.policy.ApartCost
	for side, r := range mates {
		if best.Hits[side] = r.Best(p.rules); best.Hits[side] != nil {
			best.Total += best.Hits[side].Total
		}
		p.partners[side] = p.partners[side][:0]
		for range r.Hits {
			p.partners[side] = append(p.partners[side], Pairing{Total: hit.NoScore})
		}
	}
	pairings.Partners = p.partners
	for indexes := range p.near(mates) {
		hits := [2]*hit.Hit{&mates[0].Hits[indexes[0]], &mates[1].Hits[indexes[1]]}
		cost, isProper := p.insertCost(mates, hits)
		if !isProper || !p.mayPair(mates, hits) {
			continue
		}
		pairing := Pairing{hits, hits[0].Total + hits[1].Total - cost}
		pairings.Count++
		for side, i := range indexes {
			if pairing.Total > p.partners[side][i].Total {
				p.partners[side][i] = pairing
			}
		}
		isBetter := pairing.Total > best.Total || pairing.Total == best.Total && (!pairings.IsProper || p.winsTie(mates[0], &pairing, best))
		if isBetter && !p.policy.NoPairing {
			*best, pairings.IsProper = pairing, true
		}
	}
	for side := 0; side < len(mates) && pairings.IsProper; side++ {
		pairings.Unseen[side] = mates[side].Unseen(best.Hits[side], p.rules)
	}
	return pairings
}

// near yields the indexes of a hit of each mate whose 5′ ends are at most the longest insert apart.
func (p *Pairer) near(mates Mates) iter.Seq[[2]int] {
	return func(yield func([2]int) bool) {
		p.ends = p.ends[:0]
		for j := range mates[1].Hits {
			p.ends = append(p.ends, end{mates[1].Hits[j].FivePrime(), j})
		}
		slices.SortFunc(p.ends, func(e, f end) int { return e.at - f.at })
		for i := range mates[0].Hits {
			at := mates[0].Hits[i].FivePrime()
			first := sort.Search(len(p.ends), func(j int) bool { return p.ends[j].at >= at-p.Library.Max })
			for _, e := range p.ends[first:] {
				if e.at > at+p.Library.Max {
					break
				}
				if !yield([2]int{i, e.hit}) {
					return
				}
			}
		}
	}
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
