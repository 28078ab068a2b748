package extend

import "github.com/gmap/gmap/align/internal/hit"

// A read keeps its best keptHits, or up to keptRivals if they are close. That bounds the work of pairing.
// With 48 rivals, one pair in 3,000 of 75 bases misses its best place.
const (
	keptHits   = 16
	keptRivals = 160
)

// keepBest makes the best of the fresh hits the read's, after aligning the promising ones with gaps.
func (e *Extender) keepBest(r *hit.Set, effort Effort) {
	r.Hits = r.Hits[:0]
	r.ReserveHits(min(len(e.fresh), keptRivals))
	if len(e.fresh) == 1 && e.fresh[0].Bound == e.fresh[0].Total {
		r.Hits = append(r.Hits, e.fresh[0])
		return
	}
	e.ranker.Rank(&r.Read, e.fresh)
	e.raiseBoundForShifts(&r.Read, e.fresh)
	budget, hasGaps := effort.Gapped, false
	for i := range e.fresh {
		h := &e.fresh[i]
		hasGaps = hasGaps || h.HasGaps() || h.IsChained
		// Only a hit with gaps or from a chain can be a version of another. Without one, the first hit is the best.
		best, isKnown := firstIfRival(r, h), false
		if best == nil || hasGaps {
			best, isKnown = r.BestRival(h)
		}
		if isKnown {
			continue
		}
		leads := best == nil
		least := h.Total
		if !leads {
			least = best.Total - effort.Behind
		}
		if h.Bound > h.Total && h.Bound >= least && budget > 0 {
			budget--
			e.addGapped(r, *h, least)
		} else if leads || len(r.Hits) < keptHits+effort.kept || len(r.Hits) < keptRivals && h.Total >= best.Total-e.rules.RivalLoss() {
			r.Hits = append(r.Hits, *h)
		} else {
			r.Dropped = max(r.Dropped, h.Total)
		}
		hasGaps = hasGaps || r.Hits[len(r.Hits)-1].HasGaps()
	}
	e.ranker.Rank(&r.Read, r.Hits)
}

func firstIfRival(r *hit.Set, h *hit.Hit) *hit.Hit {
	if len(r.Hits) > 0 && r.Compete(&r.Hits[0], h) {
		return &r.Hits[0]
	}
	return nil
}
