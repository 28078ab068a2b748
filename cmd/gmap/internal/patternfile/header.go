package patternfile

import (
	"bytes"
	"slices"

	"github.com/gmap/gmap/internal/byteclass"
)

// findData sets the header and the first line that go with a column of sequences, and returns the rows from there on.
func (r *reading) findData(column int) []row {
	model := r.lastSequence(column)
	first := slices.IndexFunc(r.rows, func(next row) bool {
		return next.line > r.askedLine && r.startsData(next, column, model)
	})
	if first < 0 {
		r.findHeader(r.rows, column)
		return nil
	}
	body := first
	for body > 0 && lacksOnlyItsSequence(r.rows[body-1], r.rows[first], column) {
		body--
	}
	r.firstLine = r.rows[first].line
	r.bodyLine = r.rows[body].line
	isSure := r.findHeader(r.rows[:body], column)
	if isSure {
		r.bodyLine = r.header.line + 1
	}
	r.alignHeader(r.rows[first])
	return r.rows[first:]
}

// findHeader picks the header among the rows above the data, and reports whether its words leave no doubt.
func (r *reading) findHeader(above []row, column int) (isSure bool) {
	r.header = row{}
	for _, next := range above {
		switch {
		case isSurelyHeader(next, column):
			r.header = next
			isSure = true
		case isSure:
		// A row of units or a remark may stand between the header and the data.
		case filled(next) >= filled(r.header) && !isMissing(next.cell(column)), len(r.header.cell(column)) == 0:
			r.header = next
		}
	}
	return isSure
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

// alignHeader moves a header to the right if, as from R's write.table, it has no cell above the rows' names.
func (r *reading) alignHeader(first row) {
	width := len(r.header.cells)
	if width > 1 && width == len(first.cells)-1 && slices.Contains(r.candidates, width) {
		r.header.cells = append([][]byte{nil}, r.header.cells...)
	}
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
		return holdsRun(bases, cell, 8) || len(cell) >= 8 && 5*count(bases, cell) >= 4*len(cell)
	}
	return all(capitals, cell) || len(cell) >= 4 && all(bases, cell) || len(cell) >= 10 || !inCapitals && gradeDNA(cell) > unlike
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

// headsList reports whether the first of a list's lines is a heading such as "sequence" or "sgRNA", given the second.
func headsList(first, second []byte, protein bool) bool {
	isWord := isSequenceHeading(first)
	if protein {
		return isWord && !all(capitals, first) && len(second) > 0 && all(capitals, second)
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
		return holdsRun(usualResidues, cell, 6) && !bytes.ContainsAny(cell, " _")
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
