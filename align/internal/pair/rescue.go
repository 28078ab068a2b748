package pair

import (
	"github.com/gmap/gmap/align/internal/extend"
	"github.com/gmap/gmap/align/internal/hit"
)

// usualRange is the width of the proper range up to which all of a budget may be spent: that of an ordinary library.
const usualRange = 1000

// Rescue looks for each mate beside at most so many hits of the other, and then pairs them.
func (p *Pairer) Rescue(mates Mates, budget int) Pairings {
	budget = max(budget*usualRange/max(p.Library.Max-p.Library.Min, usualRange), 1)
	pairings := p.Pair(mates)
	for side := range mates {
		if p.policy.NoRescue || !extend.CanScan(&mates[1-side].Read) {
			continue
		}
		unseen := p.likelyElsewhere(mates[1-side], 1-side, &pairings)
		p.wanted = p.appendWanted(p.wanted[:0], mates, side, &pairings, unseen, budget)
		if len(p.wanted) > 0 {
			p.scanBeside(mates, side, p.wanted, pairings.Best.Total, unseen)
			pairings = p.Pair(mates)
		}
	}
	return pairings
}

// likelyElsewhere estimates the most that a mate totals at a place that is not among its hits.
func (p *Pairer) likelyElsewhere(r *hit.Set, side int, pairings *Pairings) int {
	unseen := r.MostUnseen(p.rules)
	if pairings.IsProper {
		unseen = min(unseen, pairings.Best.Hits[side].Total-pairings.Unseen[side].Lead)
	}
	// It may also have a hit there that was too poor to keep or to align with gaps.
	if len(r.Hits) > 1 {
		unseen = max(unseen, r.Hits[0].Total-p.rules.RivalLoss())
	}
	return max(unseen, r.Dropped)
}

// appendWanted appends the best hits of one side that an unseen place of the mate could make a rival of the best pairing.
func (p *Pairer) appendWanted(wanted []*hit.Hit, mates Mates, side int, pairings *Pairings, unseen, most int) []*hit.Hit {
	r, mate := mates[side], mates[1-side]
	for i := 0; i < len(r.Hits) && len(wanted) < most && p.isClose(r.Hits[i].Total+unseen, pairings.Best.Total); i++ {
		h, partner := &r.Hits[i], pairings.Partners[side][i].Hits[1-side]
		isScrap := !r.IsReportable(h, p.rules) && h.InRead != r.Whole() && h.Bound == h.Total
		if h.IsScanned || isScrap {
			continue
		}
		mayImprove := partner == nil || partner.Total <= unseen && !isFinal(mate, partner)
		if mayImprove || partner == pairings.Best.Hits[1-side] && p.mayLieInTandem(pairings.Unseen[1-side]) {
			wanted = append(wanted, h)
		}
	}
	return wanted
}

// isClose reports whether a pairing's total would make it a rival that is worth a scan.
func (p *Pairer) isClose(total, best int) bool { return best-total < p.rules.RivalLoss() }

// isFinal reports whether a scan is unlikely to better a hit.
func isFinal(r *hit.Set, h *hit.Hit) bool {
	return h.Bound == h.Total && 2*h.InRead.Length() > r.Length()
}

// mayLieInTandem reports whether an unseen copy next to a hit could be its close rival.
func (p *Pairer) mayLieInTandem(unseen hit.Unseen) bool {
	return unseen.Copies > 0 && unseen.Lead < p.rules.RivalLoss()
}

// scanBeside looks for the mate beside some hits of one side, the best first, until a good pairing makes the rest hopeless.
func (p *Pairer) scanBeside(mates Mates, side int, hits []*hit.Hit, bestTotal, unseen int) {
	mate := mates[1-side]
	for _, h := range hits {
		if !p.isClose(h.Total+unseen, bestTotal) {
			break
		}
		h.IsScanned = true
		first, end := p.Library.mateRange(mates, side, h)
		found := p.extender.Scan(mate, first, end, bestTotal-h.Total)
		var pairing [2]*hit.Hit
		pairing[side], pairing[1-side] = h, &found
		if cost, isProper := p.insertCost(mates, pairing); isProper {
			bestTotal = max(bestTotal, h.Total+found.Total-cost)
		}
	}
	p.ranker.Rank(&mate.Read, mate.Hits)
}
