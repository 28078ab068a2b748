package patternfile

import "slices"

// A tally counts the cells of a column that reach one grade.
type tally struct {
	hits    int
	lastRow int // of those
}

// findCandidates finds the best grade that half of a column's cells reach, and the columns that do.
// Blank cells do not count, nor do the rows above the first sequence.
func (r *reading) findCandidates() {
	tallies := make([][certain + 1]tally, r.columns)
	lastGraded := -1 // the latest row with a cell that could be a sequence
	for i, next := range r.rows {
		grades := r.gradeRow(next)
		if slices.Max(grades) > unlike {
			lastGraded = i
		}
		if lastGraded < 0 {
			continue
		}
		for column, reached := range grades {
			for g := unlike; g <= reached; g++ {
				tallies[column][g] = tally{tallies[column][g].hits + 1, i}
			}
		}
	}
	for g := certain; g > unlike && r.candidates == nil; g-- {
		for column := range tallies {
			t := tallies[column][g]
			cells := tallies[column][unlike].hits
			isHeading := t.hits == 1 && t.lastRow < lastGraded && mayBeWord(r.rows[t.lastRow].cell(column))
			if t.hits > 0 && 2*t.hits >= cells && !isHeading {
				r.candidates = append(r.candidates, column)
				r.best = g
				r.hits += t.hits
			}
		}
	}
}

// mayBeWord is true of headings such as "strand", which consists of IUPAC codes.
func mayBeWord(cell []byte) bool { return len(cell) < 12 && !all(bases, cell) }

func (r *reading) gradeRow(next row) []grade {
	grades := make([]grade, len(next.cells))
	for column, cell := range next.cells {
		sequence := r.sequenceIn(cell)
		g := r.grade(sequence)
		isHeading := g > unlike && isSequenceHeading(sequence)
		if isMissing(sequence) || isHeading || g == unlike && next.isComment() {
			g = blank
		}
		grades[column] = g
	}
	return grades
}
