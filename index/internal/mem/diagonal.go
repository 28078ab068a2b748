package mem

import "slices"

// missesPerSearch is how many lone cores in a row may miss the diagonal before one is searched for a new one.
const missesPerSearch = 4

// A diagonal is how the query was last seen to lie along the text.
type diagonal struct {
	shift     int // from a position in the query to one in the text
	matchedTo int // in the query: the end of the match that holds the latest core
	misses    int
}

// screenGroups cuts all into groups of a size, and adds those that the census leaves.
// Between similar genomes most cores
// occur at most once, on the diagonal of the core before. The index is not asked about those.
func (f *Finder) screenGroups(all group, size int) {
	whole := int(all.to-all.from) / size
	f.frequencies = slices.Grow(f.frequencies[:0], whole)[:whole]
	f.census.lookUp(f.frequencies, &f.burst, f.query.Bases, int(all.from)+size-1, size)

	horizon := min(int(all.to)+f.MinLength, int(all.stretch.end))
	f.diagonal.matchedTo = 0
	for i, frequency := range f.frequencies {
		from := int(all.from) + i*size
		startedEarlier := from+f.MinLength <= f.diagonal.matchedTo
		if frequency == never || frequency == atMostOnce && startedEarlier {
			continue
		}
		g := f.addGroup(all, from, from+size)
		if frequency == atMostOnce {
			f.placeOnDiagonal(g, horizon)
		}
	}
	if rest := int(all.from) + whole*size; rest < int(all.to) {
		f.addGroup(all, rest, int(all.to))
	}
}

// placeOnDiagonal tries to locate a core that has at most one place.
func (f *Finder) placeOnDiagonal(g *group, horizon int) {
	if f.matchesDiagonal(g, horizon) {
		return
	}
	f.diagonal.misses++
	if f.diagonal.misses%missesPerSearch != 0 {
		return
	}
	core := f.coreOf(g)
	r := f.longest(core)
	if r.Length < core.Length {
		return
	}
	f.rows = r.AppendEnds(f.rows[:0])
	if r.Ends == nil {
		f.rows = append(f.rows, r.Row)
		f.engine.Locate(f.rows)
	}
	f.diagonal.shift = f.rows[0] - (core.Start + core.Length)
	f.matchesDiagonal(g, horizon)
}

// matchesDiagonal locates a group if its core lies on the diagonal, and follows the match up to horizon.
func (f *Finder) matchesDiagonal(g *group, horizon int) bool {
	core := f.coreOf(g)
	position := core.Start + f.diagonal.shift
	if position < 1 || position >= f.layout.Len() {
		return false
	}
	agreed := f.extender.extend(core.Start, position, horizon-core.Start)
	if agreed < core.Length {
		return false
	}
	f.diagonal.matchedTo = core.Start + agreed
	f.diagonal.misses = 0
	f.setEnds(g, position+core.Length)
	return true
}
