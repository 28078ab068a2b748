package extend

import (
	"slices"

	"github.com/gmap/gmap/align/internal/hit"
)

// likelyGain estimates what gaps would add to an ungapped hit whose diagonal has the given mismatches.
//
// Beyond a gap, three in four bases mismatch. So a gap is tried only for a clipped end, or a stretch in which
// mismatches crowd: each match there takes a quarter of its score from the gain, and each end inside the hit costs a gap.
func (e *Extender) likelyGain(r *hit.Read, h *hit.Hit, offsets []int32) int {
	const quarters = 4
	if r.Length()*e.rules.Match-h.Total <= e.rules.Gap(1) {
		return 0
	}
	gap := quarters * e.rules.Gap(1)
	best, running, at := 0, 0, h.InRead.Start
	first, _ := slices.BinarySearch(offsets, int32(at))
	for _, offset := range offsets[first:] {
		mismatch := int(offset)
		if mismatch >= h.InRead.End {
			break
		}
		running = max(running-(mismatch-at)*e.rules.Match, -gap) + quarters*e.rules.MismatchLoss()
		best = max(best, running-gap)
		at = mismatch + 1
	}
	best = max(best, running-(h.InRead.End-at)*e.rules.Match)
	gain := (best + quarters - 1) / quarters
	for _, clipped := range clippedEnds(r, h) {
		if clipped.Length() > 0 {
			gain += max(e.greatestGain(clipped), 1)
		}
	}
	return gain
}

func clippedEnds(r *hit.Read, h *hit.Hit) [2]hit.Span {
	return [2]hit.Span{hit.Between(0, h.InRead.Start), hit.Between(h.InRead.End, r.Length())}
}

// greatestGain returns what a clipped end would add if it all matched after the shortest gap.
func (e *Extender) greatestGain(clipped hit.Span) int {
	return clipped.Length()*e.rules.Match + e.rules.ClipCost - e.rules.Gap(1)
}

// raiseBoundForShifts lets a second hit on a nearby diagonal suggest a gap in the best of some ranked hits.
// In a tandem repeat, a gap leaves few mismatches.
func (e *Extender) raiseBoundForShifts(r *hit.Read, hits []hit.Hit) {
	best := &hits[0]
	if best.HasGaps() || best.InRead != r.Whole() {
		return
	}
	loss := r.Length()*e.rules.Match - best.Total
	for i := range hits[1:] {
		if shift := hit.Distance(hits[1+i].First, best.First); shift <= maxGap && e.rules.Gap(shift) < loss {
			best.Bound = max(best.Bound, best.Total+shift*e.rules.GapExtend)
		}
	}
}

const (
	// chancePeak is what a scan of unrelated bases seldom exceeds. In an end shorter than leastScanned, a real stretch may not either.
	chancePeak   = 8
	leastScanned = 20
	// A band reaches so far beyond the diagonals that a scan found: one vector for a rival, and three for a hit that leads.
	rivalMargin  = 7
	leaderMargin = 23
)

// band returns the first and last shift from an ungapped hit's diagonal that an alignment may need to total least,
// or false if none would do. A long clipped end is scanned for where it continues, which keeps most bands narrow.
func (e *Extender) band(r *hit.Read, h *hit.Hit, least, margin int) (shifts hit.Span, ok bool) {
	spare := r.Length()*e.rules.Match - max(h.Total+1, least)
	radius := min(e.rules.LongestGap(spare), maxGap)
	if radius <= 0 {
		return hit.Span{}, false
	}
	bound, unscanned := h.Bound, h.Bound-h.Total
	for _, clipped := range clippedEnds(r, h) {
		if clipped.Length() < leastScanned {
			continue
		}
		diagonal := h.First.Offset()
		text := e.ref.Text(h.Contig(), hit.Between(diagonal+clipped.Start-radius, diagonal+clipped.End+radius))
		likely := 0 // matches
		for _, peak := range e.comparer.Scan(clipped.Of(r.Strand(h.Reverse())), text, chancePeak+1) {
			if shift := peak.Offset - radius; peak.Score*e.rules.Match+e.rules.ClipCost >= e.rules.Gap(hit.Distance(shift, 0)) {
				shifts = shifts.Hull(hit.Between(shift, shift))
				likely = max(likely, 2*chancePeak) + peak.Score - chancePeak // a scan does not show short stretches
			}
		}
		bound -= max(e.greatestGain(clipped)-likely*e.rules.Match, 0)
		unscanned -= e.greatestGain(clipped)
	}
	margin = max(margin, unscanned/e.rules.GapExtend)
	return hit.Between(max(shifts.Start-margin, -radius), min(shifts.End+margin, radius)), bound > h.Total && bound >= least
}
