package extend

import (
	"slices"

	"github.com/gmap/gmap/align/internal/diagonal"
	"github.com/gmap/gmap/align/internal/hit"
)

const (
	// leastPeak is the score of a stretch that makes a diagonal worth comparing. Chance gives about 10 within an insert's range.
	leastPeak = 13
	// peaksTried is enough to show that the mate lies in a tandem repeat. One far below the best is chance, or beyond its gap.
	peaksTried   = 4
	peakFraction = 3
	// longestScanned bounds the time of a scan, which grows with the read and with the range. A longer mate has seeds enough.
	longestScanned = 5000
)

// CanScan reports whether Scan may find a read.
func CanScan(r *hit.Read) bool { return r.Length() >= leastPeak && r.Length() <= longestScanned }

// Scan gives a read its best hits among the diagonals from first up to end, with no need for a seed.
// A hit matters if it comes close to a total that is needed. It leaves the hits unranked, and returns the best that it added, if any.
func (e *Extender) Scan(r *hit.Set, first, end hit.Diagonal, needed int) (best hit.Hit) {
	best.Total = hit.NoScore
	contig := first.Contig()
	window := e.ref.Clamp(contig, hit.Between(first.Offset(), end.Offset()+r.Length()))
	if window.Length() == 0 {
		return best
	}
	// The read may hang over an end of the contig.
	offsets := hit.Between(max(first.Offset(), window.Start-r.Length()), min(end.Offset(), window.End))
	text := e.ref.Text(contig, hit.Between(offsets.Start, offsets.End+r.Length()))
	peaks := e.comparer.Scan(r.Strand(first.Reverse()), text, leastPeak)
	if len(peaks) == 0 {
		return best
	}
	e.fresh = e.fresh[:0]
	for _, peak := range highest(peaks) {
		d := hit.DiagonalOf(contig, first.Reverse(), offsets.Start+peak.Offset)
		e.addUngapped(&r.Read, d, text[peak.Offset:])
	}
	e.ranker.Rank(&r.Read, e.fresh)
	e.raiseBoundForShifts(&r.Read, e.fresh)
	least := max(e.fresh[0].Total, needed) - e.rules.RivalLoss()
	for _, h := range e.fresh {
		switch {
		case h.Bound < needed-2*e.rules.RivalLoss():
			continue
		case h.Bound > h.Total && h.Bound >= least && !hasTriedGaps(r, &h):
			e.addGapped(r, h, least)
		default:
			r.Add(&h)
		}
		addDiagonals(r, []hit.Diagonal{h.First})
		if added := &r.Hits[len(r.Hits)-1]; added.SamePlace(&h) && added.Total > best.Total {
			best = *added
		}
	}
	return best
}

// highest moves to the front, and returns, the best few peaks that reach a peakFraction of the best.
func highest(peaks []diagonal.Peak) []diagonal.Peak {
	for n := range min(len(peaks), peaksTried) {
		for i := n + 1; i < len(peaks); i++ {
			if peaks[i].Score > peaks[n].Score {
				peaks[i], peaks[n] = peaks[n], peaks[i]
			}
		}
		if peaks[n].Score*peakFraction < peaks[0].Score {
			return peaks[:n]
		}
	}
	return peaks[:min(len(peaks), peaksTried)]
}

// hasTriedGaps reports whether gaps have been tried for a version of a hit.
func hasTriedGaps(r *hit.Set, h *hit.Hit) bool {
	return slices.ContainsFunc(r.Hits, func(g hit.Hit) bool { return g.SamePlace(h) && g.Total >= h.Total && g.Bound == g.Total })
}
