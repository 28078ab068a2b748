package extend

import (
	"github.com/gmap/gmap/align/internal/diagonal"
	"github.com/gmap/gmap/align/internal/dp"
	"github.com/gmap/gmap/align/internal/hit"
)

// Beyond a gap, three in four bases mismatch. So a gap can hide only in a clipped end, or where mismatches crowd.
// A suspect is such a stretch of the read, and the most that gaps are likely to gain in it.
type suspect struct {
	hit.Span
	gain      int
	isClipped bool
}

// crowdScale makes whole numbers of a crowd's weights: a mismatch gains what it lost, and a match takes back half a match.
// So by default, mismatches crowd from one in 11 bases. With a whole match, one real read in 10,000 misses a gap in a short tandem repeat.
const crowdScale = 2

func newCrowdWeights(rules *hit.Rules) *diagonal.Weights {
	return diagonal.NewWeights(-rules.Match, crowdScale*rules.MismatchLoss(), crowdScale*(rules.Match+dp.AmbiguousCost))
}

// crowd returns the likeliest suspect within an aligned stretch of the last comparison, if any. Each end inside the stretch costs a gap.
func (e *Extender) crowd(aligned hit.Span) suspect {
	gap := crowdScale * e.rules.Gap(1)
	best := e.comparer.Best(e.crowdWeights, aligned.Start, aligned.End, gap, gap)
	if best.Score <= 0 {
		return suspect{}
	}
	takenBack := (best.End - best.Start) * e.rules.Match // at most
	return suspect{Span: hit.Between(best.Start, best.End), gain: (best.Score + takenBack) / crowdScale}
}

// clippedEnds returns the two ends of a read that a hit leaves out, which may be empty.
func (e *Extender) clippedEnds(r *hit.Read, h *hit.Hit) (start, end suspect) {
	return e.clippedEnd(hit.Between(0, h.InRead.Start)), e.clippedEnd(hit.Between(h.InRead.End, r.Length()))
}

// clippedEnd takes all of an end to match after the shortest gap. However short it is, a gap before it may gain a point.
func (e *Extender) clippedEnd(s hit.Span) suspect {
	gain := max(s.Length()*e.rules.Match+e.rules.ClipCost-e.rules.Gap(1), 1)
	return suspect{Span: s, gain: gain * min(s.Length(), 1), isClipped: true}
}

// likelyGain estimates what gaps would add to an ungapped hit, which aligns a stretch of the last comparison.
func (e *Extender) likelyGain(r *hit.Read, h *hit.Hit, compared hit.Span) int {
	if r.Length()*e.rules.Match-h.Total <= e.rules.Gap(1) {
		return 0
	}
	start, end := e.clippedEnds(r, h)
	if start.Length()+end.Length() >= leastScanned { // beside so hopeful a guess, a crowd hardly counts
		return start.gain + end.gain
	}
	return start.gain + end.gain + e.crowd(compared).gain
}

// raiseBoundForShifts lets a second hit on a nearby diagonal suggest a gap in the best of some ranked hits.
// In a tandem repeat, a gap leaves few mismatches.
func (e *Extender) raiseBoundForShifts(r *hit.Read, hits []hit.Hit) {
	best := &hits[0]
	if best.HasGaps() || best.InRead != r.Whole() {
		return
	}
	for i := range hits[1:] {
		if shift := hit.Distance(hits[1+i].First, best.First); shift <= maxGap {
			best.Bound = max(best.Bound, r.Length()*e.rules.Match-e.rules.Gap(shift))
		}
	}
}
