package extend

import (
	"github.com/gmap/gmap/align/internal/dp"
	"github.com/gmap/gmap/align/internal/hit"
)

// maxGap is the longest gap in a short read, as in bwa mem.
const maxGap = 100

// addGapped adds an ungapped hit to the read's, and the best alignment near it, if that is better and might total least.
func (e *Extender) addGapped(r *hit.Set, h hit.Hit, least int, leads bool) {
	margin := rivalMargin
	if leads {
		margin = leaderMargin
	}
	shifts, ok := e.band(&r.Read, &h, least, margin)
	h.Bound = h.Total
	r.Add(&h)
	if !ok {
		return
	}
	if g, ok := e.alignInBand(r, &h, shifts); ok {
		r.Add(&g)
	}
}

// alignInBand returns the best alignment within some shifts of an ungapped hit, if that is better.
func (e *Extender) alignInBand(r *hit.Set, h *hit.Hit, shifts hit.Span) (g hit.Hit, ok bool) {
	diagonal := h.First.Offset()
	window := e.ref.Clamp(h.Contig(), hit.Between(diagonal+shifts.Start, diagonal+r.Length()+shifts.End))
	p := dp.Problem{Read: r.Strand(h.Reverse()), Text: e.ref.Text(h.Contig(), window)}
	origin := diagonal - window.Start // of the read in the text
	p.Low, p.High = origin+shifts.Start, origin+shifts.End
	p.StartClip, p.EndClip = e.rules.EndCost(window.Start == 0), e.rules.EndCost(window.End == e.ref.Contigs[h.Contig()].Length)
	p.OnlyOverhang = e.rules.EndToEnd
	p.FullCost = !e.rules.IsLong(max(-shifts.Start, shifts.End) - leaderMargin + e.rules.LongGap - 1)
	total, ok := e.dp.Align(p)
	if !ok || total <= h.Total {
		return g, false
	}
	var aligned dp.Span
	e.trace, aligned = e.dp.Trace(e.trace)
	first := h.First + hit.Diagonal(aligned.TextStart-aligned.ReadStart-origin)
	g = r.NewHit(first, aligned.ReadStart, e.trace)
	g.Score = e.rules.Of(e.trace, p.Read[aligned.ReadStart:], p.Text[aligned.TextStart:])
	g.Total = g.Score - e.rules.ClipCosts(&r.Read, g.InRead)
	g.Bound = g.Total
	return g, true
}
