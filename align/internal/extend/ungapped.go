package extend

import (
	"github.com/gmap/gmap/align/internal/hit"
)

// ungapped returns the best alignment on a diagonal.
func (e *Extender) ungapped(r *hit.Read, d hit.Diagonal, text []byte) (h hit.Hit) {
	bases := r.Strand(d.Reverse())
	onContig := e.ref.Clamp(d.Contig(), hit.Between(d.Offset(), d.Offset()+len(bases)))
	inside := hit.Between(onContig.Start-d.Offset(), onContig.End-d.Offset())
	offsets := e.comparer.Mismatches(inside.Of(bases), inside.Of(text))
	clip := e.rules.EndCost(false)

	// Kadane's algorithm, a run of matches at a time. The running total pays for a clipped start.
	match := e.rules.Match
	best, aligned := hit.NoScore, hit.Span{}
	start, at := inside.Start, inside.Start
	running := -e.rules.ClipCost * min(start, 1)
	for i := range offsets {
		offsets[i] += int32(inside.Start)
		mismatch := int(offsets[i])
		running += (mismatch - at) * match
		if running-clip > best && mismatch > start {
			best, aligned = running-clip, hit.Between(start, mismatch)
		}
		running -= e.rules.MismatchCost(bases[mismatch], text[mismatch])
		at = mismatch + 1
		if running <= -clip {
			start = at
		}
		running = max(running, -clip)
	}
	running += (inside.End-at)*match - e.rules.ClipCost*min(len(bases)-inside.End, 1)
	if running > best && inside.End > start {
		best, aligned = running, hit.Between(start, inside.End)
	}
	h = hit.Hit{First: d, Last: d, Low: d, High: d, InRead: aligned, Total: best}
	h.Mismatches = len(offsets) + len(bases) - inside.Length()
	h.Score = h.Total + e.rules.ClipCosts(r, h.InRead)
	h.Bound = h.Total + e.likelyGain(r, &h, offsets)
	return h
}
