package mismatch

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/gmap/gmap/internal/radix"
)

const defaultBudget = 1 << 16

// A Stratum is the places of one pattern that have one number of mismatches and one penalty.
type Stratum struct {
	class    class
	Count    int
	hits     int // how many make up those places
	firstHit int // in the store, if it kept them
}

// Mismatches returns the number of mismatches that count.
func (s *Stratum) Mismatches() int { return s.class.mismatches() }

// Penalty returns the sum of the penalties of all mismatches.
func (s *Stratum) Penalty() int { return s.class.penalty() }

// PatternOf returns the id that a stratum's pattern was added with.
func (s *Searcher) PatternOf(stratum *Stratum) int { return s.patterns[stratum.class.pattern()].id }

// A store holds a call's hits. Past its budget it drops those of the patterns
// that have the most, and from then on only counts them.
type store struct {
	list    hitList
	tallies map[class]tally // of the patterns that are only counted
	strata  []Stratum
	sorter  radix.Sorter[hit]

	unplaced []hit // whose strand is not yet known
	ends     []int
}

type tally struct{ places, hits int }

// A hitList is hits that can be found by the number of a place, once they are sorted.
type hitList struct {
	hits   []hit
	before []int // the places in the hits before each
}

func (l *hitList) order(s *radix.Sorter[hit]) {
	s.SortByWords(l.hits, 0, 2) // by class, key and row
	l.before = l.before[:0]
	places := 0
	for i := range l.hits {
		l.before = append(l.before, places)
		places += l.hits[i].count
	}
}

func (st *store) reset() {
	st.list.hits = st.list.hits[:0]
	st.strata = st.strata[:0]
	clear(st.tallies)
}

func (s *Searcher) keepInStore(h hit) {
	st := &s.store
	p := &s.patterns[h.class.pattern()]
	p.found = true
	if p.countOnly {
		st.count(&h)
		return
	}
	st.list.hits = append(st.list.hits, h)
	if len(st.list.hits) >= s.Budget+2*len(s.patterns) {
		s.dropHeaviest()
	}
}

func (st *store) count(h *hit) {
	if st.tallies == nil {
		st.tallies = map[class]tally{}
	}
	t := st.tallies[h.class]
	st.tallies[h.class] = tally{t.places + h.count, t.hits + 1}
}

// dropHeaviest frees at least a quarter of the store.
func (s *Searcher) dropHeaviest() {
	st := &s.store
	perPattern := make([]uint32, len(s.patterns))
	for i := range st.list.hits {
		perPattern[st.list.hits[i].class.pattern()]++
	}
	var byMagnitude [33]int
	for _, n := range perPattern {
		byMagnitude[bits.Len32(n)] += int(n)
	}
	magnitude := len(byMagnitude)
	for freed := 0; freed <= len(st.list.hits)/4; freed += byMagnitude[magnitude] {
		magnitude--
	}
	kept := st.list.hits[:0]
	for _, h := range st.list.hits {
		if bits.Len32(perPattern[h.class.pattern()]) < magnitude {
			kept = append(kept, h)
			continue
		}
		s.patterns[h.class.pattern()].countOnly = true
		st.count(&h)
	}
	st.list.hits = kept
}

func (s *Searcher) listStrata() []Stratum {
	st := &s.store
	st.list.order(&st.sorter)
	for i := range st.list.hits {
		h := &st.list.hits[i]
		if i == 0 || h.class != st.list.hits[i-1].class {
			st.strata = append(st.strata, Stratum{class: h.class, firstHit: i})
		}
		last := &st.strata[len(st.strata)-1]
		last.Count += h.count
		last.hits++
	}
	if len(st.tallies) > 0 {
		for class, t := range st.tallies {
			st.strata = append(st.strata, Stratum{class: class, Count: t.places, hits: t.hits})
		}
		slices.SortFunc(st.strata, func(a, b Stratum) int { return cmp.Compare(a.class, b.class) })
	}
	return st.strata
}
