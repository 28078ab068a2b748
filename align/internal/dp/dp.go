// Package dp aligns a read to a text within a band of diagonals (Gotoh, "An improved algorithm
// for matching biological sequences", 1982).
// A gap costs the lesser of two affine functions of its length, so that a long one is cheap.
// A gap opens only after a pair of letters, since variant callers reject an insertion beside a deletion.
//
// The matrix has a row for each prefix of the read and a column for each diagonal.
// So a match comes from the cell above, an insertion from above and to the right,
// and a deletion from the left, which a vector finds as a running maximum.
// Only each cell's best score is kept: the way back is found from the scores alone.
package dp

import (
	"math"
	"slices"
)

// Two special costs for clipping an end.
const (
	// Pinned aligns that end of the read to that end of the text. Only there may a gap come first or last.
	Pinned = -1
	// NoClip aligns that end of the read to any letter of the text.
	NoClip = 1 << 30
)

// Cells have 16 bits. A path through an impossible cell ends below MaxGain + impossible, which is less than minScore.
const (
	// MaxGain is the most that a whole read's matches may score.
	MaxGain    = 16_000
	minScore   = -16_000
	impossible = math.MinInt16
	noLongGap  = impossible * LongGapDiscount
	// maxCells bounds the matrix to 8 MiB.
	maxCells = 4 << 20
	// vectorCells is how many cells are filled at once. A band is widened to a multiple.
	vectorCells = 16
)

// A Problem is a read and a text, in upper case, to be aligned.
type Problem struct {
	Read, Text []byte
	// Low and High are the first and last diagonal of the band: an offset in the text less one in the read.
	// They include those of pinned ends.
	Low, High int
	// StartClip and EndClip are the costs of leaving out letters at an end of the read.
	StartClip, EndClip int
	// OnlyOverhang allows those costs only for letters that lie beyond that end of the text.
	OnlyOverhang bool
	// FullCost gives long gaps no discount, which is over twice as fast. Scores.Of has the true score of the result.
	FullCost bool
}

// An Aligner holds the matrix of the last problem.
type Aligner struct {
	scores  Scores
	problem Problem
	priced  Scores // as the problem asks for them
	band    band
	end     cell // of the best alignment
}

type cell struct{ row, column int }

// A band is what a fill function works on. The assembly knows its layout.
type band struct {
	cells      []int16  // row by row, from that of the empty prefix
	insertions []int16  // for each column, the best path that leaves the last row by an insertion
	read       []byte   // codes
	text       []uint16 // from the first diagonal on: the two offsets of each letter's score in a row of pairScores
	width      int

	pairScores      [8][8]int16
	open, extend    int16
	restart         int16              // what a path begins with after a clipped start
	peaks, peakRows [vectorCells]int16 // the best paths that end in a pair, by column modulo vectorCells

	// These are in points times LongGapDiscount.
	longInsertions       []int32
	longOpen, longExtend int32
}

// The codes after those of the four bases.
const (
	ambiguous = 4
	outside   = 5 // of the text
)

var codes = func() (codes [256]byte) {
	for letter := range codes {
		codes[letter] = ambiguous
	}
	for code, letter := range "ACGT" {
		codes[letter] = byte(code)
	}
	return codes
}()

// New returns an aligner for one goroutine.
func New(scores Scores) *Aligner {
	a := &Aligner{scores: scores}
	a.band.open = int16(scores.GapOpen)
	a.band.extend = int16(scores.GapExtend)
	a.band.longOpen = int32(scores.Gap(scores.LongGap)*LongGapDiscount - scores.LongGap*scores.GapExtend)
	a.band.longExtend = int32(scores.GapExtend)
	for i, x := range []byte("ACGTN") {
		for j, y := range []byte("ACGTN") {
			a.band.pairScores[i][j] = int16(-scores.MismatchCost(x, y))
		}
		if i != ambiguous {
			a.band.pairScores[i][i] = int16(scores.Match)
		}
		a.band.pairScores[i][outside] = impossible
	}
	return a
}

// Align returns the best score, after the costs of clipping. On a tie an end is clipped.
// The read is not empty. It fails if there is no alignment, or if the problem is too large for the cells.
func (a *Aligner) Align(p Problem) (score int, ok bool) {
	width := (p.High - p.Low + vectorCells) &^ (vectorCells - 1)
	if len(p.Read)*a.scores.Match > MaxGain || len(p.Read)*width > maxCells {
		return 0, false
	}
	a.problem, a.priced = p, a.scores
	if p.FullCost {
		a.priced.LongGap = 0
	}
	a.load(width)
	a.fillFirstRow()
	a.fillRows()
	a.end, score = a.bestEnd()
	return score, score >= minScore
}

func resize[T any](s []T, n int) []T { return slices.Grow(s[:0], n)[:n] }

func (a *Aligner) load(width int) {
	p, b := &a.problem, &a.band
	b.width = width
	b.cells = resize(b.cells, (len(p.Read)+1)*width)
	b.insertions = resize(b.insertions, width+vectorCells)
	read := resize(b.read, len(p.Read))
	for i, letter := range p.Read {
		read[i] = codes[letter]
	}
	text := resize(b.text, len(p.Read)+width)
	letters, low := p.Text, p.Low
	for i := range text {
		code := uint16(outside)
		if at := uint(low + i); at < uint(len(letters)) {
			code = uint16(codes[letters[at]])
		}
		text[i] = code*0x0202 + 0x0100
	}
	b.read, b.text = read, text
}

func (a *Aligner) fillFirstRow() {
	p, b := &a.problem, &a.band
	for column := range b.insertions {
		b.insertions[column] = impossible
	}
	for i := range b.peaks {
		b.peaks[i] = impossible
	}
	b.restart = impossible
	if p.StartClip != Pinned {
		clear(b.cells[:b.width])
		if !p.OnlyOverhang {
			b.restart = saturate(-p.StartClip)
		}
		return
	}
	for column := range b.width {
		b.cells[column] = impossible
		if deleted := p.Low + column; deleted >= 0 {
			b.cells[column] = saturate(-a.priced.Gap(deleted))
		}
	}
	b.insertions[-p.Low] = saturate(-a.priced.Gap(1))
}

// fillRows fills the rest of the matrix: at once, unless something must be added to each row.
func (a *Aligner) fillRows() {
	p, b := &a.problem, &a.band
	hasLongGaps := a.priced.IsLong(b.width - 1)
	mayOverhang := p.OnlyOverhang && p.StartClip != Pinned && p.Low < 0
	if !hasLongGaps && !mayOverhang {
		fill(b, 1, len(p.Read))
		return
	}
	b.longInsertions = resize(b.longInsertions, b.width+1)
	for column := range b.longInsertions {
		b.longInsertions[column] = noLongGap
	}
	if p.StartClip == Pinned {
		b.longInsertions[-p.Low] = -b.longOpen - b.longExtend
	}
	for row := 1; row <= len(p.Read); row++ {
		fill(b, row, row)
		if hasLongGaps {
			addLongGaps(b, row)
		}
		if c, ok := a.cellAt(row, 0); ok && mayOverhang {
			b.cells[row*b.width+c.column] = saturate(-p.StartClip)
		}
	}
}

// cellAt returns the cell after so many letters of the read and of the text, if the band has it.
func (a *Aligner) cellAt(inRead, inText int) (c cell, ok bool) {
	c = cell{inRead, inText - inRead - a.problem.Low}
	return c, c.column >= 0 && c.column < a.band.width
}

// inText returns how many letters of the text come before a cell.
func (a *Aligner) inText(c cell) int { return c.row + a.problem.Low + c.column }

func saturate(score int) int16 { return int16(max(score, impossible)) }

func (b *band) at(c cell) int { return int(b.cells[c.row*b.width+c.column]) }

// pairScore returns the score of the two letters that a cell pairs.
func (b *band) pairScore(c cell) int {
	return int(b.pairScores[b.read[c.row-1]&7][b.text[c.row-1+c.column]>>1&7])
}

// endingInPair returns the best score of the paths that reach a cell by a match or a mismatch.
func (b *band) endingInPair(c cell) int {
	return max(b.at(cell{c.row - 1, c.column}), int(b.restart)) + b.pairScore(c)
}
