package mem

import "github.com/gmap/gmap/index/internal/search"

// findUnique is findAll for the MEMs that occur once in the text. Such a MEM lies inside no
// longer match, so it is a seed of one place, and the others need never be listed.
//
// A window that starts deep inside a match would follow it to its end, as would
// the next. It leaves its starts to the window before.
func (f *Finder) findUnique(from, to int) bool {
	if f.insideLongMatch(from) {
		return true
	}
	for to < f.query.Length && f.insideLongMatch(to) {
		to = min(to+f.tuning.window, f.query.Length)
	}
	for seeds := range f.seeds.Stream(f.engine, f.query, from, to, f.MinLength, 1) {
		f.rows = f.rows[:0]
		for i := range seeds {
			if seed := &seeds[i]; seed.Count == 1 && !seed.Located {
				f.rows = append(f.rows, seed.First)
			}
		}
		f.engine.Locate(f.rows)
		located := f.rows
		f.found = f.found[:0]
		for i := range seeds {
			seed := &seeds[i]
			if seed.Count > 1 {
				continue
			}
			var end int
			if seed.Located {
				end = f.seeds.Ends[seed.First]
			} else {
				end, located = located[0], located[1:]
			}
			f.found = append(f.found, f.newMEM(seed.Start, seed.End-seed.Start, end))
		}
		if !f.emit(f.found) {
			return false
		}
	}
	return true
}

// insideLongMatch reports whether a window's length of bases, from just before a cut, occurs in the text.
func (f *Finder) insideLongMatch(cut int) bool {
	probe := search.Query{Start: cut - 1, Length: f.tuning.window}
	stretches := f.query.Stretches(probe.Start, cut)
	if len(stretches) == 0 || stretches[0].Start+stretches[0].Length < probe.Start+probe.Length {
		return false
	}
	return f.longest(probe).Length == probe.Length
}
