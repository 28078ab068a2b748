package extend

import "github.com/gmap/gmap/align/internal/hit"

// addUngapped adds the best alignment on a diagonal to the fresh hits. It is filled in place, since copying a hit just written stalls.
func (e *Extender) addUngapped(r *hit.Read, d hit.Diagonal, text []byte) *hit.Hit {
	e.fresh = append(e.fresh, hit.Hit{})
	h := &e.fresh[len(e.fresh)-1]
	h.First, h.Last, h.Low, h.High = d, d, d, d
	h.Mismatches = r.Length()
	onContig := e.ref.Clamp(d.Contig(), hit.Between(d.Offset(), d.Offset()+r.Length()))
	if onContig.Length() == 0 {
		h.Score, h.Total, h.Bound = hit.NoScore, hit.NoScore, hit.NoScore
		return h
	}
	inside := onContig.Shifted(-d.Offset())
	h.Mismatches += e.comparer.Compare(inside.Of(r.Strand(d.Reverse())), inside.Of(text)) - inside.Length()
	startClip, endClip := e.furtherClipCost(inside.Start > 0), e.furtherClipCost(inside.End < r.Length())
	best := e.comparer.Best(e.scoreWeights, 0, inside.Length(), startClip, endClip)
	h.InRead = hit.Between(best.Start, best.End).Shifted(inside.Start)
	h.Score = best.Score + startClip*min(best.Start, 1) + endClip*min(inside.Length()-best.End, 1)
	h.Total = h.Score - e.rules.ClipCosts(r, h.InRead)
	h.Bound = h.Total + e.likelyGain(r, h, hit.Between(best.Start, best.End))
	return h
}

// furtherClipCost returns what it costs to clip bases that lie on the contig, at an end that may have paid for its overhang.
func (e *Extender) furtherClipCost(overhangs bool) int {
	if overhangs && !e.rules.EndToEnd {
		return 0
	}
	return e.rules.EndCost(false)
}
