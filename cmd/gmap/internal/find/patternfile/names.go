package patternfile

import (
	"bytes"
	"fmt"
	"slices"
)

// A census counts a column's cells in the rows that have a sequence. Missing values do not count.
type census struct{ cells, distinct, numbers, pams int }

func (r *reading) censusOf(column int, data []row) (c census) {
	seen := map[string]bool{}
	for _, next := range data {
		cell := next.cell(column)
		sequence := next.cell(r.sequences)
		if len(sequence) == 0 || bytes.Equal(sequence, r.header.cell(r.sequences)) || isMissing(cell) {
			continue
		}
		c.cells++
		seen[string(cell)] = true
		if isNumber(cell) {
			c.numbers++
		}
		if isUsualPAM(cell) {
			c.pams++
		}
	}
	c.distinct = len(seen)
	return c
}

// mayName reports whether a column has cells that are neither sequences nor PAMs.
func (r *reading) mayName(column int, c census) bool {
	heading := r.header.cell(column)
	holdsPAMs := !r.protein && (c.pams == c.cells || isPAMHeading(heading))
	holdsSequences := holdsPAMs || slices.Contains(r.candidates, column)
	isHeadedSo := isNameHeading(heading) || isOtherHeading(heading) // a gene's name may spell a sequence
	return column != r.sequences && c.cells > 0 && (isHeadedSo || !holdsSequences)
}

// chooseNames takes the first column that may name the rows, unless that is a count after the sequences.
func (r *reading) chooseNames(data []row) {
	for column := range r.columns {
		c := r.censusOf(column, data)
		if !r.mayName(column, c) {
			continue
		}
		isCount := column > r.sequences && c.numbers == c.cells && !isNameHeading(r.header.cell(column))
		if !isCount {
			r.names = column
			r.advice = r.betterNames(c, data)
		}
		return
	}
}

// betterNames returns a warning if the names repeat or are all numbers, and another column tells the rows apart.
func (r *reading) betterNames(names census, data []row) string {
	fault := "repeat"
	if names.distinct == names.cells {
		fault = "are all numbers"
		if names.numbers < names.cells {
			return ""
		}
	}
	// Rows that are copies of each other need not be told apart.
	needed := max(r.censusOf(r.sequences, data).distinct, min(names.distinct+1, names.cells), 2)
	for column := r.names + 1; column < r.columns; column++ {
		c := r.censusOf(column, data)
		isMeasure := c.numbers == c.cells && (names.distinct == names.cells || !isNameHeading(r.header.cell(column)))
		if r.mayName(column, c) && c.distinct >= needed && !isMeasure {
			return fmt.Sprintf("the names in column %s %s, and column %s tells the rows apart; choose with --name-column",
				r.outline.describe(r.names), fault, r.outline.describe(column))
		}
	}
	return ""
}
