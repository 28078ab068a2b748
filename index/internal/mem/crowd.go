package mem

import "slices"

// A chunk is some of a crowd's candidates. Neighbouring rows of a tandem repeat
// are neighbours in the text, so most passes can skip most chunks.
type chunk struct {
	span
	least, greatest MEM // bounds on its MEMs that are still to be emitted
}

// noMEM sorts before every MEM, and pastAll after.
var noMEM, pastAll = MEM{Start: -1}, MEM{Start: 1<<31 - 1}

// sortCrowd emits the MEMs of one start that has many, and reports whether to go on.
// Each pass emits the least of those that are left, as many as fit.
func (f *Finder) sortCrowd(g *group) bool {
	f.chunks = f.chunks[:0]
	for lo := 0; lo < g.candidates(); lo += f.tuning.chunkRows {
		f.chunks = append(f.chunks, chunk{span{lo, min(lo+f.tuning.chunkRows, g.candidates())}, noMEM, pastAll})
	}
	for floor := noMEM; floor != pastAll; {
		ceiling := f.selectLeast(g, floor)
		if !f.emit(f.found) {
			return false
		}
		floor = ceiling
		f.chunks = slices.DeleteFunc(f.chunks, func(c chunk) bool { return compare(c.greatest, floor) < 0 })
		slices.SortFunc(f.chunks, func(a, b chunk) int { return compare(a.least, b.least) })
	}
	f.rows = f.rows[:0]
	return true
}

// selectLeast leaves in f.found the sorted MEMs from floor up to a ceiling of its choice.
func (f *Finder) selectLeast(g *group, floor MEM) (ceiling MEM) {
	ceiling = pastAll
	f.found = f.found[:0]
	for i := range f.chunks {
		c := &f.chunks[i]
		if compare(c.least, ceiling) >= 0 {
			break
		}
		f.rows = g.appendRows(f.rows[:0], c.lo, c.hi)
		f.engine.Locate(f.rows)
		held := len(f.found)
		f.extendAll(g, f.rows)
		fresh := f.found[held:]
		f.found = f.found[:held]
		c.least, c.greatest = pastAll, noMEM
		for _, m := range fresh {
			if compare(m, floor) < 0 {
				continue
			}
			c.include(m)
			if compare(m, ceiling) < 0 {
				f.found = append(f.found, m)
			}
		}
		if len(f.found) >= 2*f.tuning.crowd {
			slices.SortFunc(f.found, compare)
			ceiling = f.found[f.tuning.crowd]
			f.found = f.found[:f.tuning.crowd]
		}
	}
	slices.SortFunc(f.found, compare)
	return ceiling
}

func (c *chunk) include(m MEM) {
	if compare(m, c.least) < 0 {
		c.least = m
	}
	if compare(m, c.greatest) > 0 {
		c.greatest = m
	}
}
