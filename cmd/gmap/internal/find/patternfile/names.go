package patternfile

import (
	"bytes"
	"fmt"
)

// A census counts a column's cells in the rows that have a sequence. Missing values do not count.
type census struct {
	cells, distinct, numbers, pams int

	modified int    // cells that hide a sequence
	example  []byte // of those
}

// takeCensus returns one for each column. It goes row by row, since one row may be far wider than the rest.
func (r *reading) takeCensus(data []row) []census {
	type value struct {
		column int
		text   string
	}
	columns := make([]census, r.columns)
	seen := map[value]bool{}
	for _, next := range data {
		sequence := next.cell(r.sequences)
		if len(sequence) == 0 || bytes.Equal(sequence, r.header.cell(r.sequences)) {
			continue
		}
		pattern := r.sequenceIn(sequence)
		for column, cell := range next.cells {
			c, v := &columns[column], value{column, string(cell)}
			c.add(cell, !seen[v])
			seen[v] = true
			// A cell of several lines is a remark, or has rows that swallowsRows reports.
			if len(next.wrapped) == 0 && r.hidesSequence(cell, pattern) {
				c.modified++
				c.example = cell
			}
		}
	}
	return columns
}

func (c *census) add(cell []byte, isNew bool) {
	if isMissing(cell) {
		return
	}
	c.cells++
	if isNew {
		c.distinct++
	}
	if isNumber(cell) {
		c.numbers++
	}
	if isUsualPAM(cell) {
		c.pams++
	}
}

// mayName reports whether a column has cells that are neither sequences nor PAMs.
func (r *reading) mayName(column int, c census) bool {
	heading := r.header.cell(column)
	holdsPAMs := !r.protein && (c.pams == c.cells || isPAMHeading(heading))
	holdsSequences := holdsPAMs || r.isCandidate(column)
	isHeadedSo := isNameHeading(heading) || isOtherHeading(heading) // a gene's name may spell a sequence
	return column != r.sequences && c.cells > 0 && (isHeadedSo || !holdsSequences)
}

// chooseNames takes the first column that may name the rows, unless that is a count after the sequences.
func (r *reading) chooseNames(columns []census) {
	for column, c := range columns {
		if !r.mayName(column, c) {
			continue
		}
		isCount := column > r.sequences && c.numbers == c.cells && !isNameHeading(r.header.cell(column))
		if !isCount {
			r.names = column
			r.advise(r.betterNames(columns))
		}
		return
	}
}

// betterNames returns a warning if the names repeat or are all numbers, and another column tells the rows apart.
func (r *reading) betterNames(columns []census) string {
	names := columns[r.names]
	fault := "repeat"
	if names.distinct == names.cells {
		fault = "are all numbers"
		if names.numbers < names.cells {
			return ""
		}
	}
	// Rows that are copies of each other need not be told apart.
	needed := max(columns[r.sequences].distinct, min(names.distinct+1, names.cells), 2)
	for column := r.names + 1; column < r.columns; column++ {
		c := columns[column]
		isMeasure := c.numbers == c.cells && (names.distinct == names.cells || !isNameHeading(r.header.cell(column)))
		if r.mayName(column, c) && c.distinct >= needed && !isMeasure {
			return fmt.Sprintf("the names in column %s %s, and column %s tells the rows apart; choose with --name-column",
				r.outline.describe(r.names), fault, r.outline.describe(column))
		}
	}
	return ""
}
