// Package twobit is the transform of the compressed kind for DNA that repeats
// little: Theorem 1's index where rank takes constant time.
//
// Entropy coding gains next to nothing on such a genome, so each base keeps its
// two bits, and the saving is in everything else. A backward step reads one
// cache line of 224 rows (line.go), at 2.29 bits a row. Where bwtrev.DNA spends
// a bit on every row to mark the sampled ones, here those are a sparse list
// (marks.go), and a line holds only a hint of them. The text is not stored, but
// read back from the rows of evenly spaced positions (extract.go).
//
// This file has the steps, one at a time; batch.go takes many in turn. Rows,
// positions and separators are as in package bwtrev.
package twobit

import (
	"github.com/gmap/gmap/index/bwtrev"
	"github.com/gmap/gmap/index/internal/container"
	"github.com/gmap/gmap/index/internal/prefetch"
	"github.com/gmap/gmap/index/internal/root"
	"github.com/gmap/gmap/index/internal/succinct"
	"github.com/gmap/gmap/internal/memory"
)

const baseBits = 2

// A BWT is the transform of a two-stranded text, with its samples.
type BWT struct {
	lines  []line
	totals []totals // by stretch
	rows   int
	firsts [4]int // the first row that ends with each base

	// separators lists the rows whose symbol is one. Each leads to a row before firsts[0].
	separators succinct.Array
	endRow     int // of the whole text

	step    int            // the paper's b
	marks   marks          // the rows whose position is a multiple of b
	samples succinct.Array // their positions over b
	inverse succinct.Array // the rows of those positions, on the forward strand

	root *root.Table

	file *container.File // nil during construction
}

// Load reads what Write wrote. The result is of no use if f.Err is set.
func Load(f *container.File) *BWT {
	b := &BWT{file: f}
	var rootLength int
	f.Ints("lines.shape", &b.rows, &b.endRow, &b.step, &rootLength, &b.firsts[0], &b.firsts[1], &b.firsts[2], &b.firsts[3])
	if !f.Require(b.endRow < b.rows && b.firsts[0] < b.rows && b.step > 0 && b.step <= 1<<16, "lines.shape") {
		return b
	}
	b.totals = memory.Cast[totals](f.Bytes("lines.totals"))
	f.Require(len(b.totals) == b.rows/stretchRows+1, "lines.totals")
	b.lines = memory.Cast[line](f.Unchecked("lines", (b.rows/lineRows+1)*lineBytes/8))
	b.separators = succinct.LoadArray(f, "lines.separators", b.firsts[0], b.rows)
	b.marks = loadMarks(f, b.sampleCount(), b.rows)
	b.samples = succinct.LoadArray(f, "lines.samples", b.sampleCount(), b.sampleCount())
	b.inverse = succinct.LoadArray(f, "lines.inverse", b.inverseCount(), b.rows)
	b.root = root.Load(f, b.rows, baseBits, rootLength)
	return b
}

func (b *BWT) sampleCount() int  { return (b.rows-1)/b.step + 1 }
func (b *BWT) inverseCount() int { return (b.rows/2-1)/b.step + 1 }

// Rows implements bwtrev.BWT.
func (b *BWT) Rows() int { return b.rows }

// SampleStep returns the paper's b.
func (b *BWT) SampleStep() int { return b.step }

// Root returns the table that spares a search its first and widest steps.
func (b *BWT) Root() *root.Table { return b.root }

// A cursor is a row and where it is stored. The row after the last has one too.
type cursor struct {
	*line
	totals      *totals
	row, offset int
}

// seek is the only way to a line, so that no row is used unchecked.
func (b *BWT) seek(row int) cursor {
	if uint(row) > uint(b.rows) {
		b.file.Fail("a search leaves the transform")
	}
	number := uint(row) / lineRows
	if b.unverified() {
		b.file.Check(memory.Cast[uint64](b.lines[number:][:1]))
	}
	return cursor{&b.lines[number], &b.totals[number>>stretchShift], row, row - int(number*lineRows)}
}

func (b *BWT) unverified() bool { return b.file != nil && !b.file.Verified() }

// atMiddle returns Acc[code] plus the rank of code before the line's middle.
func (c cursor) atMiddle(code int) int { return int(c.totals[code])<<totalShift + c.count(code) }

// advance returns Acc[code] plus the rank of code before a row.
func (b *BWT) advance(c cursor, code int) int {
	next := c.atMiddle(code) + c.fromMiddle(c.offset, code)
	if c.hasSeparator() && code == 0 {
		atRow, atMiddle := b.separatorRanks(c)
		next -= atRow - atMiddle
	}
	return next
}

// separatorRanks counts the separators before a row, and before the middle of its line.
func (b *BWT) separatorRanks(c cursor) (atRow, atMiddle int) {
	atMiddle = c.row - c.offset + halfRows // less the rows that are bases
	for code, first := range b.firsts {
		atMiddle -= c.atMiddle(code) - first
	}
	count := b.firsts[0]
	if uint(atMiddle) > uint(count) {
		b.file.Fail("its counts of bases do not add up")
	}
	atRow = atMiddle
	for atRow > 0 && b.separators.At(atRow-1) >= c.row {
		atRow--
	}
	for atRow < count && b.separators.At(atRow) < c.row {
		atRow++
	}
	return atRow, atMiddle
}

// Extend implements bwtrev.BWT.
func (b *BWT) Extend(r bwtrev.Range, code int) bwtrev.Range {
	return bwtrev.Range{Lo: b.advance(b.seek(r.Lo), code), Hi: b.advance(b.seek(r.Hi), code)}
}

// advanceEach is advance for each base.
func (b *BWT) advanceEach(row int) (a, c, g, t int) {
	at := b.seek(row)
	a, c, g, t = at.allFromMiddle(at.offset)
	if at.hasSeparator() {
		atRow, atMiddle := b.separatorRanks(at)
		a -= atRow - atMiddle
	}
	return a + at.atMiddle(0), c + at.atMiddle(1), g + at.atMiddle(2), t + at.atMiddle(3)
}

// extendEach is Extend by each base.
func (b *BWT) extendEach(r bwtrev.Range, to *[4]bwtrev.Range) {
	to[0].Lo, to[1].Lo, to[2].Lo, to[3].Lo = b.advanceEach(r.Lo)
	to[0].Hi, to[1].Hi, to[2].Hi, to[3].Hi = b.advanceEach(r.Hi)
}

// Children implements bwtrev.BWT.
func (b *BWT) Children(dst []bwtrev.Child, r bwtrev.Range, minSize int) []bwtrev.Child {
	var children [4]bwtrev.Range
	b.extendEach(r, &children)
	for code, child := range children {
		if child.Size() >= minSize {
			dst = append(dst, bwtrev.Child{Code: code, Range: child})
		}
	}
	return dst
}

// Next implements bwtrev.BWT.
func (b *BWT) Next(row int) (code, next int) { return b.next(b.seek(row)) }

func (b *BWT) next(c cursor) (code, next int) {
	code = c.code(c.offset)
	if c.hasSeparator() && code == 0 {
		rank, _ := b.separatorRanks(c)
		if rank < b.firsts[0] && b.separators.At(rank) == c.row {
			return bwtrev.Separator, b.afterSeparator(c.row, rank)
		}
	}
	return code, b.advance(c, code)
}

// afterSeparator is LF for the row of the rank-th separator. Row 0 comes first, and follows endRow.
func (b *BWT) afterSeparator(row, rank int) int {
	switch {
	case row < b.endRow:
		return rank + 1
	case row > b.endRow:
		return rank
	}
	return 0
}

// Prefetch implements bwtrev.BWT.
func (b *BWT) Prefetch(row int) {
	if number := uint(row) / lineRows; number < uint(len(b.lines)) {
		prefetch.Line(&b.lines[number])
	}
}
