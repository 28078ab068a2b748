package bwtrev

import "slices"

// Sampled reports whether a row's position is a multiple of b.
func (g *General) Sampled(row int) bool {
	_, sampled := g.marks.Index(row)
	return sampled
}

// Position implements BWT.
func (g *General) Position(row int) int {
	rows := [1]int{row}
	g.Locate(rows[:])
	return rows[0]
}

// Locate replaces rows with their positions. It walks several in turn, so that
// their cache misses overlap.
func (g *General) Locate(rows []int) {
	for batch := range slices.Chunk(rows, mostWalks) {
		var walked [mostWalks]int
		g.walkToSamples(batch, walked[:])
		for _, index := range batch {
			g.samples.Prefetch(index)
		}
		for i, index := range batch {
			batch[i] = g.samples.At(index)*g.step - walked[i]
			if batch[i] < 0 {
				batch[i] += g.Rows() // the walk went past the text's end to its start
			}
		}
	}
}

// mostWalks is how many walks along the text go side by side.
const mostWalks = 32

// walkToSamples replaces each row with the index of the next sample, and counts the steps to it.
func (g *General) walkToSamples(batch, walked []int) {
	var rows, origins [mostWalks]int
	for i, row := range batch {
		rows[i], origins[i] = row, i
		g.marks.Prefetch(row)
	}
	for steps, walking := 0, len(batch); walking > 0; steps++ {
		if steps == g.step {
			g.file.Fail("a row leads to no sample")
		}
		going := 0
		for i, row := range rows[:walking] {
			if index, sampled := g.marks.Index(row); sampled {
				batch[origins[i]], walked[origins[i]] = index, steps
			} else {
				rows[going], origins[going] = row, origins[i]
				going++
			}
		}
		walking = going
		g.PrefetchAll(rows[:walking])
		for i, row := range rows[:walking] {
			_, rows[i] = g.Next(row)
		}
		for _, row := range rows[:walking] {
			g.marks.Prefetch(row)
		}
	}
}
