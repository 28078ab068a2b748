package patternfile

import (
	"bytes"
	"slices"

	"github.com/gmap/gmap/internal/byteclass"
)

// An outline says where a table's data start.
type outline struct {
	header    row   // empty if there is none
	firstLine int64 // of the first row that has a sequence
	bodyLine  int64 // from here on, rows that have none are reported
}

// findData returns the outline that goes with a column of sequences, and the rows from its first sequence on.
func (r *reading) findData(column int) (outline, []row) {
	model := r.lastSequence(column)
	first := slices.IndexFunc(r.rows, func(next row) bool {
		return next.line > r.askedLine && r.startsData(next, column, model)
	})
	if first < 0 {
		return outline{header: findHeader(r.rows, column)}, nil
	}
	body := first
	for body > 0 && lacksOnlyItsSequence(r.rows[body-1], r.rows[first], column) {
		body--
	}
	header := findHeader(r.rows[:body], column)
	bodyLine := r.rows[body].line
	if isSurelyHeader(header, column) {
		bodyLine = header.line + 1
	}
	return outline{r.aligned(header, r.rows[first]), r.rows[first].line, bodyLine}, r.rows[first:]
}

// findHeader picks the header among the rows above the data.
func findHeader(above []row, column int) (header row) {
	for _, next := range above {
		// A row of units or a remark may stand between the header and the data.
		isAsFull := filled(next) >= filled(header) && !isMissing(next.cell(column)) || len(header.cell(column)) == 0
		if isSurelyHeader(next, column) || isAsFull && !isSurelyHeader(header, column) {
			header = next
		}
	}
	return header
}

func isSurelyHeader(r row, column int) bool {
	heading := r.cell(column)
	return filled(r) > 1 && len(heading) > 0 && (mentionsSequences(heading) || hasKnownHeading(r))
}

func hasKnownHeading(r row) bool {
	return slices.ContainsFunc(r.cells, func(cell []byte) bool { return isNameHeading(cell) || isOtherHeading(cell) })
}

// lacksOnlyItsSequence reports whether r, which stands above the first row with a sequence, is data too:
// its cell says that a value is missing, or it is named in the same series, as g1 is with g2.
func lacksOnlyItsSequence(r, first row, column int) bool {
	cell := r.cell(column)
	if isSurelyHeader(r, column) || r.isComment() {
		return false
	}
	if len(cell) > 0 && filled(r) > 1 && (isMissing(cell) && !isMissing(r.cell(0)) || isFormulaError(cell)) {
		return true
	}
	for other, name := range first.cells {
		if other != column && len(name) > 0 {
			return inOneSeries(r.cell(other), name)
		}
	}
	return false
}

// inOneSeries reports whether two names have digits, and differ in nothing else.
func inOneSeries(a, b []byte) bool {
	dropDigit := func(c rune) rune {
		if '0' <= c && c <= '9' {
			return -1
		}
		return c
	}
	stemA, stemB := bytes.Map(dropDigit, a), bytes.Map(dropDigit, b)
	return len(stemA) < len(a) && len(stemB) < len(b) && bytes.Equal(stemA, stemB)
}

func filled(r row) (n int) {
	for _, cell := range r.cells {
		n += min(len(cell), 1)
	}
	return n
}

// aligned moves a header to the right if, as from R's write.table, it has no cell above the rows' names.
func (r *reading) aligned(header, first row) row {
	width := len(header.cells)
	if width > 1 && width == len(first.cells)-1 && r.isCandidate(width) {
		header.cells = append([][]byte{nil}, header.cells...)
	}
	return header
}

// lastSequence returns that of a column, whose case and length are taken for the table's style.
func (r *reading) lastSequence(column int) []byte {
	for _, next := range slices.Backward(r.rows) {
		sequence := r.sequenceIn(next.cell(column))
		if r.grade(sequence) > unlike {
			return sequence
		}
	}
	return nil
}

// startsData reports whether r, which only a title or a header may precede, is the first row of data.
// model is a later sequence of the column, if it has one. A sequence with a slip in it counts,
// so that it is reported and not lost.
func (l *layout) startsData(r row, column int, model []byte) bool {
	cell := l.sequenceIn(r.cell(column))
	inCapitals := len(model) > 0 && all(capitals, model)
	switch {
	case isMissing(cell), r.isComment() && l.grade(cell) == unlike, isShortHeading(r, cell, model):
		return false
	case l.protein:
		return isFirstPeptide(r, cell, inCapitals)
	case isSequenceHeading(cell):
		return false
	case !all(dnaCodes, cell):
		return isMistypedDNA(cell)
	case all(capitals, cell), len(cell) >= minUnlikeWord:
		return true
	case inCapitals: // and this cell is not, as with a heading such as "Tag"
		return len(cell) >= minSite && all(bases, cell)
	}
	return gradeDNA(cell) > unlike
}

// isMistypedDNA reports whether a cell has more bases than a heading would: a run of them, or four in five.
func isMistypedDNA(cell []byte) bool {
	const tooManyForAWord = 8
	return holdsRun(bases, cell, tooManyForAWord) || len(cell) >= tooManyForAWord && 5*count(bases, cell) >= 4*len(cell)
}

// isShortHeading is true of headings such as R, RV or TAG, which spell a sequence but are much shorter than those below.
func isShortHeading(r row, cell, model []byte) bool {
	const longest = len("STRAND")
	switch {
	case len(cell) > longest, 2*len(cell) > len(model):
		return false
	case len(cell) == 1, len(cell) == 2 && !all(bases, cell):
		return true
	}
	return hasKnownHeading(r)
}

// hasHeading reports whether the first of a list's lines is a heading such as "sequence" or "sgRNA".
func hasHeading(lines [][]byte, protein bool) bool {
	if len(lines) < 2 {
		return false
	}
	first, second := lines[0], lines[1]
	isWord := isSequenceHeading(first)
	if protein {
		return isWord && !all(capitals, first) && all(capitals, second)
	}
	if all(dnaCodes, first) {
		isWord = isWord && !all(capitals, first)
	} else {
		isWord = isWord || mentionsSequences(first)
	}
	return isWord && gradeDNA(second) > unlike
}

func isFirstPeptide(r row, cell []byte, inCapitals bool) bool {
	if !all(letters, cell) {
		return holdsRun(usualResidues, cell, minCertain) && !bytes.ContainsAny(cell, " _")
	}
	if inCapitals && !all(capitals, cell) {
		return false
	}
	return !hasKnownHeading(r) && !isSequenceHeading(cell)
}

// holdsRun reports whether cell has n members of a class in a row.
func holdsRun(class *byteclass.Class, cell []byte, n int) bool {
	for len(cell) >= n {
		run := class.Span(cell)
		if run >= n {
			return true
		}
		cell = cell[run+1:]
	}
	return false
}
