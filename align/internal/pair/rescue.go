package pair

import (
	"github.com/gmap/gmap/align/internal/extend"
	"github.com/gmap/gmap/align/internal/hit"
)

// usualRange is the width of the proper range up to which all of a budget may be spent: that of an ordinary library.
const usualRange = 1000

// Rescue looks for each mate beside at most so many hits of the other, and then pairs them.
// It is complete unless the budget left out a hit that could make a rival of the best pairing.
func (p *Pairer) Rescue(mates Mates, budget int) (pairings Pairings, isComplete bool) {
	budget = max(budget*usualRange/max(p.Library.Max-p.Library.Min, usualRange), 1)
	if p.policy.NoRescue {
		budget = 0
	}
	pairings, isComplete = p.Pair(mates), true
	for side := range mates {
		scans, hasMore := p.scanBeside(mates, side, &pairings, budget)
		if scans > 0 {
			pairings = p.Pair(mates)
		}
		isComplete = isComplete && !hasMore
	}
	return pairings, isComplete
}

// scanBeside looks for the other mate beside those hits of one side that an unseen
// place of it could make a rival of the best pairing. It reports whether the budget stopped it.
func (p *Pairer) scanBeside(mates Mates, side int, pairings *Pairings, budget int) (scans int, hasMore bool) {
	r, mate := mates[side], mates[1-side]
	if !extend.CanScan(&mate.Read) {
		return 0, false
	}
	unseen := p.unseenTotal(mate, 1-side, pairings)
	bestTotal := pairings.Best.Total
	for i := range r.Hits {
		h := &r.Hits[i]
		if h.Total+unseen < bestTotal-p.rules.RivalLoss() {
			break
		}
		if h.IsScanned {
			continue
		}
		if g, _ := p.partner(mates, side, h); g != nil && (g.Total > unseen || p.isFinal(mate, g)) {
			continue
		}
		if scans == budget {
			return scans, true
		}
		h.IsScanned = true
		scans++
		first, end := p.Library.mateRange(mates, side, h)
		p.extender.Scan(mate, first, end, bestTotal-h.Total)
		if g, cost := p.partner(mates, side, h); g != nil {
			bestTotal = max(bestTotal, h.Total+g.Total-cost)
		}
	}
	return scans, false
}

// unseenTotal estimates the most that a mate totals at a place that is not among its hits.
func (p *Pairer) unseenTotal(r *hit.Set, side int, pairings *Pairings) int {
	unseen := r.UnseenTotal(p.rules)
	if h := pairings.Best.Hits[side]; pairings.IsProper {
		unseen = min(unseen, h.Total-r.LikelyLead(h, p.rules)+p.rules.MismatchLoss())
	}
	// It may also have a hit there that was too poor to keep or to align with gaps.
	if len(r.Hits) > 1 {
		unseen = max(unseen, r.Hits[0].Total-p.rules.RivalLoss())
	}
	return max(unseen, r.Dropped)
}

// partner returns the other mate's best hit that lies properly beside one of a side, if any, and the cost of their insert.
func (p *Pairer) partner(mates Mates, side int, h *hit.Hit) (g *hit.Hit, cost int) {
	fivePrime, others := h.FivePrime(), mates[1-side].Hits
	var hits [2]*hit.Hit
	hits[side] = h
	for i := range others {
		g := &others[i]
		if hit.Distance(g.FivePrime(), fivePrime) > p.Library.Max {
			continue
		}
		hits[1-side] = g
		if cost, ok := p.insertCost(mates, hits); ok {
			return g, cost
		}
	}
	return nil, 0
}

// isFinal reports whether a scan is unlikely to better a hit, or to find it a rival.
func (p *Pairer) isFinal(r *hit.Set, h *hit.Hit) bool {
	return h.Bound == h.Total && 2*h.InRead.Length() > r.Length() && r.LeadOverUnseen(h, p.rules) >= p.rules.RivalLoss()
}
