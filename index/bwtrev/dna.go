package bwtrev

import (
	"math/bits"

	"github.com/gmap/gmap/index/internal/container"
	"github.com/gmap/gmap/index/internal/packed"
	"github.com/gmap/gmap/index/internal/prefetch"
)

// DNA is the transform of a text of bases. Access, rank and the test for a
// sample together read one cache line, so every rank is of the constant-time
// kind to which the paper defers for small alphabets.
type DNA struct {
	lines []uint64 // lineWords for every lineRows rows
	// totals has totalWords for every 1<<totalShift rows. For each base: the row
	// to which the next such base leads. Then the samples and separators before.
	totals     []uint64
	totalShift uint
	rows       int

	// separators has a byte for each row whose symbol is a separator: its place
	// in its line, with lastInLine set for the last there.
	separators []byte
	endRow     int // of the whole text

	step    int          // the paper's b
	samples packed.Array // position/b, for the sampled rows in order
	file    *container.File
}

// A line describes 128 rows in 64 bytes:
//
//	words 0, 1  five counts of 24 bits, since the last totals: A, C, G, T and
//	            samples. The top bit says that the line has a separator.
//	words 2, 3  the high bit of each row's base
//	words 4, 5  the low bit; a separator looks like an A
//	words 6, 7  whether the row is sampled
type line [lineWords]uint64

const (
	lineRows, lineWords = 128, 8
	highAt, lowAt       = 2, 4
	sampledAt           = 6
	countBits           = 24

	// Columns of the counts and totals, after the four bases.
	sampleColumn, separatorColumn = 4, 5
	totalWords                    = 8

	lastInLine = 0x80
)

// A rowSet has a bit for each row of a line.
type rowSet struct{ first, second uint64 }

func (s rowSet) has(row int) bool {
	if row&64 != 0 {
		s.first = s.second
	}
	return s.first>>(row&63)&1 != 0
}

// before counts the set's rows that come before a row of the line.
func (s rowSet) before(row int) int {
	below, inSecond := uint64(1)<<(row&63)-1, -uint64(row>>6&1)
	return bits.OnesCount64(s.first&(below|inSecond)) + bits.OnesCount64(s.second&below&inSecond)
}

func (l *line) set(at int) rowSet  { return rowSet{l[at], l[at+1]} }
func (l *line) hasSeparator() bool { return l[1]>>63 != 0 }
func (l *line) count(column int) int {
	return int(packed.Bits(l[:], countBits*column) & (1<<countBits - 1))
}

func (l *line) code(row int) int {
	half, bit := row>>6&1, row&63
	return int(l[highAt+half]>>bit&1<<1 | l[lowAt+half]>>bit&1)
}

func (l *line) matching(code int) rowSet {
	high, low := uint64(code>>1)-1, uint64(code&1)-1
	return rowSet{(l[highAt] ^ high) & (l[lowAt] ^ low), (l[highAt+1] ^ high) & (l[lowAt+1] ^ low)}
}

func (d *DNA) line(row int) *line {
	words := d.lines[row>>7*lineWords:][:lineWords]
	d.file.Check(words)
	return (*line)(words)
}

func (d *DNA) total(row, column int) int {
	return int(d.totals[row>>(d.totalShift&63)*totalWords+column])
}

// separatorsBefore counts the separators before a row's line: the rows that are no base.
func (d *DNA) separatorsBefore(l *line, row int) int {
	return d.total(row, separatorColumn) + row&(1<<d.totalShift-lineRows) - l.count(0) - l.count(1) - l.count(2) - l.count(3)
}

// separatorsOf returns the separator rows of a row's line, and how many come before the line.
func (d *DNA) separatorsOf(l *line, row int) (rows rowSet, earlier int) {
	earlier = d.separatorsBefore(l, row)
	for _, place := range d.separators[earlier:] {
		inSecond := uint64(place >> 6 & 1)
		rows.first |= (1 - inSecond) << (place & 63)
		rows.second |= inSecond << (place & 63)
		if place&lastInLine != 0 {
			break
		}
	}
	return rows, earlier
}

// advance returns Acc[code] plus the rank of code before a row of line l.
func (d *DNA) advance(l *line, row, code int) int {
	next := d.total(row, code) + l.count(code) + l.matching(code).before(row)
	if l.hasSeparator() && code == 0 {
		separators, _ := d.separatorsOf(l, row)
		next -= separators.before(row)
	}
	return next
}

// Rows implements BWT.
func (d *DNA) Rows() int { return d.rows }

// Extend implements BWT.
func (d *DNA) Extend(r Range, code int) Range {
	return Range{d.advance(d.line(r.Lo), r.Lo, code), d.advance(d.line(r.Hi), r.Hi, code)}
}

// Children implements BWT.
func (d *DNA) Children(dst []Child, r Range, minSize int) []Child {
	lo, hi := d.line(r.Lo), d.line(r.Hi)
	for code, left := 0, r.Size(); code < 4 && left >= minSize; code++ {
		child := Range{d.advance(lo, r.Lo, code), d.advance(hi, r.Hi, code)}
		left -= child.Size()
		if child.Size() >= minSize {
			dst = append(dst, Child{code, child})
		}
	}
	return dst
}

// Next implements BWT.
func (d *DNA) Next(row int) (code, next int) {
	l := d.line(row)
	code = l.code(row)
	if l.hasSeparator() && code == 0 {
		if separators, earlier := d.separatorsOf(l, row); separators.has(row) {
			switch rank := earlier + separators.before(row); {
			case row < d.endRow:
				return Separator, rank + 1 // row 0 comes first, and belongs to endRow
			case row > d.endRow:
				return Separator, rank
			}
			return Separator, 0
		}
	}
	return code, d.advance(l, row, code)
}

// Sampled reports whether a row's position is a multiple of b.
func (d *DNA) Sampled(row int) bool { return d.line(row).set(sampledAt).has(row) }

// sampleIndex returns where a row's sample is stored, if it has one.
func (d *DNA) sampleIndex(row int) (index int, sampled bool) {
	l := d.line(row)
	rows := l.set(sampledAt)
	return d.total(row, sampleColumn) + l.count(sampleColumn) + rows.before(row), rows.has(row)
}

// positionBefore returns the position that lies some steps before a sample.
func (d *DNA) positionBefore(sampleIndex, steps int) int {
	d.file.Check(d.samples.Span(sampleIndex, sampleIndex))
	position := d.samples.At(sampleIndex)*d.step - steps
	if position < 0 {
		position += d.rows // the walk went past the text's end to its start
	}
	return position
}

// Position implements BWT.
func (d *DNA) Position(row int) int {
	for steps := range d.step {
		if index, sampled := d.sampleIndex(row); sampled {
			return d.positionBefore(index, steps)
		}
		_, row = d.Next(row)
	}
	d.file.Fail("a row leads to no sample")
	return 0
}

// Prefetch implements BWT.
func (d *DNA) Prefetch(row int) { prefetch.Line(&d.lines[row>>7*lineWords]) }

// LoadDNA reads what WriteDNA wrote. It returns nil if f.Err is set.
func LoadDNA(f *container.File) *DNA {
	d := &DNA{file: f}
	var shift int
	f.Ints("dna", &d.rows, &d.endRow, &d.step, &shift)
	if !f.Require(d.endRow < d.rows && d.step > 0 && d.step <= 1<<16 && shift >= 7 && shift <= countBits, "dna") {
		return nil
	}
	d.totalShift = uint(shift)
	d.totals = f.Words("dna.totals")
	sound := len(d.totals) == (d.rows>>shift+1)*totalWords
	for _, total := range d.totals {
		sound = sound && total <= uint64(d.rows)
	}
	f.Require(sound, "dna.totals")
	d.separators = f.Bytes("dna.separators")
	d.lines = f.Unchecked("dna.lines", (d.rows/lineRows+1)*lineWords)
	d.samples.Width = packed.WidthFor(d.sampleCount())
	d.samples.Words = f.Unchecked("dna.samples", packed.WordsFor(d.sampleCount(), d.samples.Width))
	if f.Err() != nil {
		return nil
	}
	return d
}

func (d *DNA) sampleCount() int { return (d.rows-1)/d.step + 1 }
