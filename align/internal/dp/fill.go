package dp

// The loops, which assembly replaces where the processor allows.
var (
	fill        = fillGo
	addLongGaps = addLongGapsGo
)

// fillGo fills the rows from first to last with gaps at their full cost, and raises the peaks. Of equal peaks it keeps the first.
func fillGo(b *band, first, last int) {
	open, extend := int(b.open), int(b.extend)
	for row := first; row <= last; row++ {
		cells := b.cells[row*b.width:][:b.width]
		deletion := impossible
		for column := range cells {
			pair := max(b.endingInPair(cell{row, column}), impossible)
			insertion := int(b.insertions[column+1])
			cells[column] = int16(max(pair, insertion, deletion))
			b.insertions[column] = saturate(max(insertion, pair-open) - extend)
			deletion = max(deletion, pair-open) - extend
			if i := column % vectorCells; pair > int(b.peaks[i]) {
				b.peaks[i] = int16(pair)
				b.peakRows[i] = int16(row)
			}
		}
	}
}

// addLongGapsGo raises the cells of the last row that a long gap reaches for less.
// It counts in points times LongGapDiscount, so that only a whole gap's cost is rounded.
func addLongGapsGo(b *band, row int) {
	cells := b.cells[row*b.width:][:b.width]
	deletion := int32(noLongGap)
	for column := range cells {
		opened := int32(max(b.endingInPair(cell{row, column}), impossible))*LongGapDiscount - b.longOpen
		insertion := max(b.longInsertions[column+1], opened)
		b.longInsertions[column] = insertion - b.longExtend
		deletion = max(deletion-b.longExtend, opened)
		best := int(max(insertion, deletion))
		roundedDown := (best-noLongGap)/LongGapDiscount + impossible
		cells[column] = max(cells[column], saturate(roundedDown))
	}
}
