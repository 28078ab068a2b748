package mem

import (
	"math/bits"

	"github.com/gmap/gmap/index/internal/layout"
	"github.com/gmap/gmap/index/internal/search"
)

// A span is the rows, or the positions, from lo to hi-1.
type span struct{ lo, hi int }

func (s span) size() int { return s.hi - s.lo }

// A group is some consecutive starts in a stretch of bases, each with at least L bases after it.
type group struct {
	from, to int32
	stretch  struct{ start, end int32 }

	core    span  // its rows or, if located, its part of Finder.ends
	earlier span  // those of the rows whose match starts before the group
	halves  int32 // the first of two groups that replace it, or 0

	located      bool
	knowsCore    bool
	knowsEarlier bool
}

func (g *group) candidates() int { return g.core.size() - g.earlier.size() }

// appendRows appends the rows of the candidates from to to-1.
func (g *group) appendRows(rows []int, from, to int) []int {
	for row := g.core.lo + from; row < g.core.lo+to; row++ {
		if row < g.earlier.lo {
			rows = append(rows, row)
		} else {
			rows = append(rows, row+g.earlier.size())
		}
	}
	return rows
}

// findAll emits the MEMs that start from one position up to another, and reports whether it finished.
func (f *Finder) findAll(from, to int) bool {
	f.cutGroups(from, to)
	whole := len(f.groups)
	f.searchGroups(2 * (to - from))

	f.leaves = f.leaves[:0]
	f.rows = f.rows[:0]
	for id := range whole {
		if !f.visit(id) {
			return false
		}
	}
	return f.flush()
}

// rareLength is a length at which few strings occur in a text by chance.
func rareLength(text *layout.Text) int { return bits.Len(uint(text.Len()))/2 + 3 }

// groupSize is the number of starts in a group that has not been halved. Larger
// groups are fewer, but their cores have more places by chance and in old repeats.
func (f *Finder) groupSize() int {
	core := max(rareLength(f.layout), f.MinLength/4)
	if f.screening {
		core = censusLength(f.layout)
	}
	return max(0, f.MinLength-core) + 1
}

func (f *Finder) cutGroups(from, to int) {
	size := f.groupSize()
	f.groups = f.groups[:0]
	f.ends = f.ends[:0]
	for _, stretch := range f.query.Stretches(from, to) {
		var all group
		all.stretch.start = int32(stretch.Start)
		all.stretch.end = int32(stretch.Start + stretch.Length)
		all.from = max(int32(from), all.stretch.start)
		all.to = max(all.from, min(int32(to), all.stretch.end-int32(f.MinLength)+1))
		if f.screening {
			f.screenGroups(all, size)
			continue
		}
		for start := int(all.from); start < int(all.to); start += size {
			f.addGroup(all, start, min(start+size, int(all.to)))
		}
	}
}

// addGroup adds a group of some of all's starts.
func (f *Finder) addGroup(all group, from, to int) *group {
	f.groups = append(f.groups, group{})
	g := &f.groups[len(f.groups)-1]
	g.from, g.to = int32(from), int32(to)
	g.stretch = all.stretch
	g.knowsEarlier = g.from == g.stretch.start
	return g
}

// setEnds notes all the text positions at which a group's core ends.
func (f *Finder) setEnds(g *group, ends ...int) {
	g.located = true
	g.core = span{len(f.ends), len(f.ends) + len(ends)}
	g.earlier = span{}
	f.ends = append(f.ends, ends...)
}

// searchGroups finds every group's candidates, and halves those that have many, up to so many groups.
func (f *Finder) searchGroups(most int) {
	f.engine.Reset(f.query.Bases, most, 1)
	for next, running := 0, 0; next < len(f.groups) || running > 0; {
		for ; next < len(f.groups) && running < search.InFlight; next++ {
			if g := &f.groups[next]; !g.located {
				f.engine.Submit(next, f.coreOf(g))
				running++
			}
		}
		results := f.engine.Advance()
		for i := range results {
			if f.absorb(&results[i]) {
				running--
			}
		}
	}
}

func (f *Finder) coreOf(g *group) search.Query {
	return search.Query{Start: int(g.to) - 1, Length: f.MinLength + 1 - int(g.to-g.from)}
}

// absorb takes the result of a group's search, and reports whether that was its last.
func (f *Finder) absorb(r *search.Result) bool {
	g := &f.groups[r.ID]
	rows := span{r.Row, r.Row + r.Count}
	switch {
	case g.knowsCore:
		// An engine locates only a few rows. They stay candidates, and fail when they are extended.
		if r.Length > f.MinLength && r.Ends == nil {
			g.earlier = rows
		}
		g.knowsEarlier = true
	case r.Length < f.coreOf(g).Length:
		return true
	case r.Ends != nil:
		f.setEnds(g, r.Ends...)
		return true
	default:
		g.core = rows
		g.knowsCore = true
	}

	if !g.knowsEarlier && g.core.size() > f.tuning.fewRows {
		f.engine.Submit(r.ID, search.Query{Start: int(g.from) - 1, Length: f.MinLength + 1})
		return false
	}
	if g.to-g.from > 1 && g.candidates() > min(f.tuning.candidates+f.MinLength/4, f.tuning.batchRows) {
		f.halve(g)
	}
	return true
}

// halve queues the halves of a group. The first has the same earlier matches.
func (f *Finder) halve(g *group) {
	middle := g.from + (g.to-g.from)/2
	first := group{from: g.from, to: middle, stretch: g.stretch, earlier: g.earlier, knowsEarlier: true}
	second := group{from: middle, to: g.to, stretch: g.stretch}
	g.halves = int32(len(f.groups))
	f.groups = append(f.groups, first, second)
}
