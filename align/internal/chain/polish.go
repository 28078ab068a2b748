package chain

import (
	"slices"

	"github.com/gmap/gmap/align/internal/cigar"
	"github.com/gmap/gmap/align/internal/hit"
)

const (
	// A gap of polishedGap bases is no sequencing error. Beyond maxPolishedGap, aligning it anew costs more than the rest of the read.
	polishedGap    = 8
	maxPolishedGap = 1000
	// polishedBases on each side of such a gap span most short tandem repeats.
	polishedBases = 128
)

// polish aligns the surroundings of each larger gap anew, in the last alignment, which begins at an index. In
// a short tandem repeat, anchors on the wrong units make such a gap too long, and add others to make up for it.
func (f *filler) polish(first int) {
	for i := first + 1; i < len(f.matches); i++ {
		if gap := hit.Distance(f.matches[i-1].diagonal, f.matches[i].diagonal); gap >= polishedGap && gap <= maxPolishedGap {
			i = f.polishAround(first, i)
		}
	}
}

// polishAround takes the gap before the match at an index, and returns the index of the last match that it has dealt with.
func (f *filler) polishAround(first, i int) int {
	p := f.matches
	window := hit.Between(p[i-1].End-polishedBases, p[i].Start+polishedBases)
	from, to := i-1, i
	for from > first && (p[from].Start >= window.Start || p[from].Length() == 0) {
		from--
	}
	for to+1 < len(p) && (p[to].End <= window.End || p[to].Length() == 0) {
		to++
	}
	last, next := p[from], p[to]
	if to-from <= 2 || last.Length() == 0 || next.Length() == 0 {
		return i
	}
	last.End = min(max(window.Start, last.Start+1), last.End)
	last.score -= (p[from].End - last.End) * f.rules.Match
	next.Start = max(min(window.End, next.End-1), next.Start)
	score := next.score - next.Length()*f.rules.Match - last.score
	// Cheap gaps would zigzag across a stretch that scores less than half of what it could.
	isNoise := 2*(score+f.rules.Gap(hit.Distance(last.diagonal, next.diagonal))) < last.between(&next)*f.rules.Match
	if isNoise || f.across(&last, &next, radius/2, false) <= score {
		return i
	}
	// More gaps might score more, but only by the luck of a noisy read.
	f.ops = p[from+1:to+1].appendOps(f.ops[:0], &p[from])
	if largeGaps(f.trace) > largeGaps(f.ops) {
		return i
	}
	rest := slices.Clone(p[to+1:])
	f.matches = append(p[:from], last)
	f.follow(f.trace)
	f.addMatches(next.Length())
	gain, done := f.matches.last().score-next.score, len(f.matches)-1
	for _, m := range rest {
		m.score += gain
		f.matches = append(f.matches, m)
	}
	return done
}

func largeGaps(ops []uint32) (count int) {
	for _, op := range ops {
		if kind, length := cigar.Split(op); kind != cigar.Match && length >= polishedGap {
			count++
		}
	}
	return count
}
