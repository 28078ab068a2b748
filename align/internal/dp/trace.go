package dp

import (
	"math"
	"slices"

	"github.com/gmap/gmap/align/internal/cigar"
)

// bestInRow returns the first cell with the greatest endingInPair.
func (b *band) bestInRow(row int) (best cell, score int) {
	score = math.MinInt
	for c := (cell{row: row}); c.column < b.width; c.column++ {
		if here := b.endingInPair(c); here > score {
			best, score = c, here
		}
	}
	return best, score
}

// bestEnd returns where the best alignment ends, and its score. Of equal ends it takes the one that clips most.
func (a *Aligner) bestEnd() (end cell, score int) {
	p, b := &a.problem, &a.band
	if p.EndClip == Pinned {
		end, _ = a.cellAt(len(p.Read), len(p.Text))
		return end, b.at(end)
	}
	end, score = b.bestInRow(len(p.Read))
	if p.OnlyOverhang {
		for row := len(p.Read) - 1; row > 0; row-- {
			if c, ok := a.cellAt(row, len(p.Text)); ok && b.endingInPair(c)-p.EndClip >= score {
				end, score = c, b.endingInPair(c)-p.EndClip
			}
		}
		return end, score
	}
	peak := slices.Max(b.peaks[:])
	if int(peak)-p.EndClip < max(score, minScore) {
		return end, score
	}
	row := len(p.Read)
	for i := range b.peaks {
		if b.peaks[i] == peak {
			row = min(row, int(b.peakRows[i]))
		}
	}
	end, score = b.bestInRow(row)
	return end, score - p.EndClip
}

// A Span is the stretches of the read and of the text that are aligned.
type Span struct{ ReadStart, ReadEnd, TextStart, TextEnd int }

// Trace returns, in the memory of dst, the operations of the alignment that Align has just scored.
// They have no clips. It goes backward and prefers a match, which leaves each gap on the left.
func (a *Aligner) Trace(dst []uint32) ([]uint32, Span) {
	p := &a.problem
	ops := dst[:0]
	c := a.end
	for mustPair := p.EndClip != Pinned; ; mustPair = true {
		first, isStart := a.pairsBack(c, mustPair)
		ops = cigar.Append(ops, cigar.Match, c.row-first.row)
		if c = first; isStart {
			break
		}
		var kind, length int
		c, kind, length = a.gapInto(c)
		ops = cigar.Append(ops, kind, length)
	}
	span := Span{c.row, a.end.row, a.inText(c), a.inText(a.end)}
	if p.StartClip == Pinned {
		ops = cigar.Append(ops, cigar.Deletion, span.TextStart)
		span.TextStart = 0
	}
	slices.Reverse(ops)
	return ops, span
}

// pairsBack follows pairs of letters up from a cell, to where a gap ends or the alignment starts. Of equal starts it takes the one that clips most.
func (a *Aligner) pairsBack(c cell, mustPair bool) (first cell, isStart bool) {
	b := &a.band
	firstRow := max(c.row-a.inText(c), 0) // where the text or the read starts
	for score := b.at(c); c.row > firstRow; mustPair = false {
		above := b.at(cell{c.row - 1, c.column})
		if !mustPair && max(above, int(b.restart))+b.pairScore(c) < score {
			return c, false
		}
		c.row, score = c.row-1, above
		if above <= int(b.restart) {
			return c, true
		}
	}
	return c, c.row == 0 || a.problem.StartClip != Pinned
}

// gapInto returns the shortest gap that gives a cell its score, and the cell where that begins.
func (a *Aligner) gapInto(c cell) (from cell, kind, length int) {
	b := &a.band
	for length = 1; length < b.width; length++ {
		needed := b.at(c) + a.priced.Gap(length)
		if from = (cell{c.row, c.column - length}); a.opensGap(from, needed) {
			return from, cigar.Deletion, length
		}
		if from = (cell{c.row - length, c.column + length}); a.opensGap(from, needed) {
			return from, cigar.Insertion, length
		}
	}
	panic("dp: a cell's score comes from no other")
}

// opensGap reports whether a gap can open from a cell with at least a score: after a pair, or at a pinned start.
func (a *Aligner) opensGap(c cell, needed int) bool {
	b := &a.band
	if c.row < 0 || uint(c.column) >= uint(b.width) || b.at(c) < needed {
		return false
	}
	if c.row == 0 {
		return a.problem.StartClip == Pinned && a.inText(c) == 0
	}
	return b.endingInPair(c) >= needed
}
