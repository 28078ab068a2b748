package extend

import (
	"github.com/gmap/gmap/align/internal/diagonal"
	"github.com/gmap/gmap/align/internal/hit"
)

const (
	// leastContinuation is the score from which a scanned stretch counts as the read's continuation on another diagonal.
	// A hundred unrelated bases reach it on about one diagonal in 1,000.
	leastContinuation = 8
	// leastScanned is the length from which a suspect nearly always has such a stretch after a gap.
	// With 20, one read in 15,000 with 3% differences misses a gap.
	leastScanned = 30
	// bandMargin is how far the band reaches beyond the continuations. That makes three vectors, which take little longer than one.
	bandMargin = 23
	// pinBases is how far from the suspects the ungapped alignment is kept. So many hold a continuation despite a mismatch.
	pinBases = 2 * leastContinuation
)

// A window is a strand of the read, and the text that it faces on the diagonals within a radius of a hit's.
type window struct {
	bases, text []byte
	radius      int
}

// A region is where gaps are tried: a stretch of the read, and the first and last shift from the hit's diagonal.
type region struct {
	hit.Span
	shifts hit.Span
	gain   int // the most that is likely
}

// region returns where gaps might make an ungapped hit total least, or false if they would not.
func (e *Extender) region(r *hit.Read, h *hit.Hit, w *window, least int) (all region, ok bool) {
	all.Span = hit.Between(r.Length(), 0)
	start, end := e.clippedEnds(r, h)
	e.include(&all, start, w)
	e.include(&all, end, w)
	if alignedLoss := h.InRead.Length()*e.rules.Match - h.Score; h.Total+all.gain+alignedLoss < least {
		return all, false
	}
	e.comparer.Compare(w.bases, w.text[w.radius:])
	crowd := e.crowd(h.InRead)
	if h.InRead == r.Whole() && h.Total+crowd.gain < h.Bound { // raised for a tandem repeat
		crowd = suspect{Span: r.Whole(), gain: h.Bound - h.Total}
	}
	e.include(&all, crowd, w)
	if h.Total+all.gain < least {
		return all, false
	}
	before, after := hit.Between(all.Start-pinBases, all.Start), hit.Between(all.End, all.End+pinBases)
	all.Span = r.Whole()
	if e.isPinnable(before, h, w) {
		all.Start = before.Start
	}
	if e.isPinnable(after, h, w) {
		all.End = after.End
	}
	return all, true
}

// include adds a suspect to a region.
func (e *Extender) include(all *region, s suspect, w *window) {
	if s.gain == 0 {
		return
	}
	all.Span = all.Hull(s.Span)
	reach := min(e.rules.LongestGap(s.gain+e.rules.Gap(1)), w.radius)
	isShort, gain := s.Length() < leastScanned, 0
	if !isShort || reach > bandMargin {
		var shifts hit.Span
		shifts, gain = e.continuations(s, w, reach)
		all.shifts = all.shifts.Hull(shifts)
	}
	// Where half of the bases mismatch, an insertion of them all may cost less.
	isForeign := !s.isClipped && 2*s.gain >= s.Length()*e.rules.MismatchLoss()
	if isForeign {
		all.shifts = all.shifts.Hull(hit.Between(-s.Length(), s.Length()))
	}
	if isShort || isForeign {
		gain = s.gain
	}
	all.gain += gain
}

// continuations returns the outermost shifts at which part of a suspect matches well enough to pay for its gap, and what it may then gain.
// For a clipped end that is those stretches, less a gap between each two.
func (e *Extender) continuations(s suspect, w *window, reach int) (shifts hit.Span, gain int) {
	sum := max(e.rules.Gap(1), e.rules.ClipCost)
	for _, peak := range e.scan(s.Span, w, reach) {
		shift, score := peak.Offset-reach, peak.Score*e.rules.Match
		if shift == 0 && !s.isClipped || score+e.rules.ClipCost < e.rules.Gap(hit.Distance(shift, 0)) {
			continue
		}
		shifts = shifts.Hull(hit.Between(shift, shift))
		sum += max(score-e.rules.Gap(1), 0)
		gain = s.gain
	}
	if s.isClipped {
		return shifts, min(gain, sum)
	}
	return shifts, gain
}

// isPinnable reports whether a stretch lies inside a hit and fits no other diagonal. In a tandem repeat, a gap may belong far from its suspect.
func (e *Extender) isPinnable(s hit.Span, h *hit.Hit, w *window) bool {
	if !h.InRead.Contains(s) {
		return false
	}
	peaks := e.scan(s, w, w.radius)
	return len(peaks) == 1 && peaks[0].Offset == w.radius
}

// scan returns the continuations in a stretch of the read, on the diagonals within reach of the hit's.
func (e *Extender) scan(s hit.Span, w *window, reach int) []diagonal.Peak {
	return e.comparer.Scan(s.Of(w.bases), w.text[w.radius+s.Start-reach:w.radius+s.End+reach], leastContinuation)
}
