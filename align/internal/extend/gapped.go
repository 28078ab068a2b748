package extend

import (
	"github.com/gmap/gmap/align/internal/cigar"
	"github.com/gmap/gmap/align/internal/dp"
	"github.com/gmap/gmap/align/internal/hit"
)

// maxGap is how far gaps may lead a short read from the diagonal of a seed, as in bwa mem. Beyond it, the read is split.
const maxGap = 100

// addGapped adds an ungapped hit to the read's, and the best alignment near it, if that is better and might total least.
func (e *Extender) addGapped(r *hit.Set, h hit.Hit, least int) {
	g, ok := e.gapped(r, &h, max(least, h.Total+1))
	h.Bound = h.Total
	r.Add(&h)
	if ok && g.Total > h.Total {
		r.Add(&g)
	}
}

// gapped aligns anew the part of an ungapped hit in which gaps might make it total least. It fails if that changes nothing.
func (e *Extender) gapped(r *hit.Set, h *hit.Hit, least int) (g hit.Hit, ok bool) {
	radius := min(e.rules.LongestGap(r.Length()*e.rules.Match-least), maxGap)
	if radius == 0 {
		return g, false
	}
	inContig := hit.Between(-radius, r.Length()+radius).Shifted(h.First.Offset())
	w := window{r.Strand(h.Reverse()), e.ref.Text(h.Contig(), inContig), radius}
	region, ok := e.region(&r.Read, h, &w, least)
	if !ok {
		return g, false
	}
	p, origin := e.problem(&w, &region, e.ref.Clamp(h.Contig(), inContig).Shifted(-inContig.Start))
	aligned, ok := e.solve(p, h.InRead.Shifted(-region.Start))
	shift := aligned.TextStart - aligned.ReadStart - origin
	if !ok || len(e.trace) == 1 && shift == 0 {
		return g, false
	}

	before, after := max(region.Start-h.InRead.Start, 0), max(h.InRead.End-region.End, 0)
	e.ops = cigar.Append(e.ops[:0], cigar.Match, before)
	e.ops = cigar.Extend(e.ops, e.trace)
	e.ops = cigar.Append(e.ops, cigar.Match, after)
	start := region.Start + aligned.ReadStart - before
	g = r.NewHit(h.First+hit.Diagonal(shift), start, e.ops)
	g.Score = e.rules.Of(e.ops, w.bases[start:], w.text[radius+start+shift:])
	g.Total = g.Score - e.rules.ClipCosts(&r.Read, g.InRead)
	g.Bound = g.Total
	return g, true
}

// problem returns that of a region, given the part of the window's text that lies on the contig, and the hit's diagonal in it.
func (e *Extender) problem(w *window, region *region, inText hit.Span) (p dp.Problem, origin int) {
	p.StartClip, p.EndClip = e.rules.EndCost(inText.Start > 0), e.rules.EndCost(inText.End < len(w.text))
	if region.Start > 0 {
		p.StartClip, inText.Start = dp.Pinned, w.radius+region.Start
	}
	if region.End < len(w.bases) {
		p.EndClip, inText.End = dp.Pinned, w.radius+region.End
	}
	p.Read, p.Text = region.Of(w.bases), inText.Of(w.text)
	origin = w.radius + region.Start - inText.Start
	p.Low = origin + max(region.shifts.Start-bandMargin, -w.radius)
	p.High = origin + min(region.shifts.End+bandMargin, w.radius)
	p.OnlyOverhang = e.rules.EndToEnd
	p.FullCost = !e.rules.IsLong(region.shifts.Length())
	return p, origin
}

// solve leaves in e.trace the best alignment of a problem, of whose read a stretch lies on the contig without gaps.
// End to end, a gap may add to the overhang only if the read continues beyond it. Otherwise it would merely buy a clip.
func (e *Extender) solve(p dp.Problem, onContig hit.Span) (aligned dp.Span, ok bool) {
	if _, ok := e.dp.Align(p); !ok {
		return aligned, false
	}
	e.trace, aligned = e.dp.Trace(e.trace)
	_, first := cigar.Split(e.trace[0])
	_, last := cigar.Split(e.trace[len(e.trace)-1])
	switch {
	case p.OnlyOverhang && aligned.ReadStart > max(onContig.Start, 0) && first < leastContinuation:
		p.StartClip = dp.NoClip
	case p.OnlyOverhang && aligned.ReadEnd < min(onContig.End, len(p.Read)) && last < leastContinuation:
		p.EndClip = dp.NoClip
	default:
		return aligned, true
	}
	return e.solve(p, onContig)
}
