package choose

import (
	"fmt"
	"slices"
	"testing"

	"github.com/gmap/gmap/align/internal/hit"
	"github.com/gmap/gmap/align/internal/pair"
	"github.com/gmap/gmap/align/internal/stagetest"
	"github.com/gmap/gmap/internal/oracle"
)

var (
	rules = stagetest.Rules()
	bases = oracle.NewRandom(1).Bases(100)
)

// at returns a hit of a first mate, and beside one of a second mate that lies properly with it.
func at(contig, score int) hit.Hit {
	return stagetest.Hit(hit.DiagonalOf(contig, false, 0), 0, len(bases), score)
}

func beside(contig, score int) hit.Hit {
	return stagetest.Hit(hit.DiagonalOf(contig, true, 300), 0, len(bases), score)
}

func within(start, end int, h hit.Hit) hit.Hit {
	h.InRead = hit.Between(start, end)
	return h
}

func scanned(h hit.Hit) hit.Hit {
	h.IsScanned = true
	return h
}

// seeded returns a read with so many listed seeds, all of which lead to its first hit. Unless copies is 0, it lies in a repeat.
func seeded(listed, copies int, hits ...hit.Hit) *hit.Set {
	r := stagetest.Set(bases, hits...)
	for i := range listed {
		seed := hit.Between(10*i, 10*i+10)
		r.Seeds.Listed = append(r.Seeds.Listed, seed)
		if len(hits) > 0 {
			r.Seeds.Places = append(r.Seeds.Places, hit.Place{Seed: seed, Diagonal: hits[0].First})
		}
	}
	if copies > 0 {
		r.Seeds.Unlisted = []hit.Repeat{{Span: r.Whole(), Copies: copies}}
	}
	return r
}

// unique returns a read that has no place but its hits.
func unique(hits ...hit.Hit) *hit.Set { return seeded(4, 0, hits...) }

// misled returns a read whose listed seeds lead to none of its hits.
func misled(r *hit.Set) *hit.Set {
	r.Seeds.Places = nil
	return r
}

func paired(first, second *hit.Set) (pair.Mates, *pair.Pairings) {
	pairer := pair.New(rules, pair.Policy{ApartCost: 17}, nil)
	pairer.Library.Max = 500
	pairings := pairer.Pair(pair.Mates{first, second})
	return pair.Mates{first, second}, &pairings
}

// mapqOf takes a mate, or nil.
func mapqOf(r, mate *hit.Set) int {
	if mate == nil {
		return New(rules, false).Single(r)[0].MAPQ
	}
	mates, pairings := paired(r, mate)
	return New(rules, false).Mate(mates, 0, pairings)[0].MAPQ
}

func TestPartsCoverTheReadWithTheBestOrTheFivePrimeOneFirst(t *testing.T) {
	r := unique(within(55, 100, at(0, 45)), within(50, 100, at(1, 40)), within(68, 100, beside(2, 32)), within(30, 56, at(3, 26)))
	for fivePrimeFirst, want := range map[bool][]int{false: {0, 2}, true: {2, 0}} {
		var got []int
		for _, part := range New(rules, fivePrimeFirst).Single(r) {
			got = append(got, part.Contig())
		}
		if !slices.Equal(got, want) {
			t.Errorf("got %v, want %v", got, want)
		}
	}
	if parts := New(rules, false).Single(unique(at(0, 29))); len(parts) > 0 {
		t.Errorf("got %+v", parts)
	}
}

func TestAMateSupportsOnlyThePartBesideIt(t *testing.T) {
	mates, pairings := paired(unique(within(0, 55, at(0, 55)), within(0, 55, at(1, 55)), within(55, 100, at(2, 45)), within(55, 100, at(3, 45))), unique(beside(1, 100)))
	before := fmt.Sprint(*mates[0], *mates[1])
	parts := New(rules, false).Mate(mates, 0, pairings)
	if len(parts) != 2 || parts[0].Contig() != 1 || parts[0].MAPQ < 30 || parts[1].MAPQ > tiedMAPQ || fmt.Sprint(*mates[0], *mates[1]) != before {
		t.Errorf("got %+v", parts)
	}
}

func TestMAPQLiesInItsBand(t *testing.T) {
	for name, c := range map[string]struct {
		read, mate  *hit.Set
		least, most int
	}{
		"unique":                            {unique(at(0, 100)), nil, 60, 60},
		"unique and noisy":                  {unique(at(0, 40)), nil, 60, 60},
		"a tie":                             {unique(at(0, 100), at(1, 100)), nil, 0, 0},
		"a rival with one more mismatch":    {unique(at(0, 100), at(1, 95)), nil, 15, 25},
		"copies that were not looked at":    {seeded(0, 300, at(0, 100)), nil, 0, 0},
		"one rare seed in a large family":   {seeded(1, 3000, at(0, 100)), nil, 0, 9},
		"four rare seeds in a large family": {seeded(4, 3000, at(0, 100)), nil, 50, 60},
		"a distant relative of seen copies": {unique(at(0, 40), at(1, 5)), nil, 10, 29},
		"and of unseen ones":                {seeded(4, 300, at(0, 40)), nil, 10, 29},
		"a clipped relative":                {seeded(4, 300, within(20, 80, at(0, 55))), nil, 10, 29},
		"two mates that are relatives":      {seeded(4, 300, at(0, 40)), seeded(4, 300, beside(0, 40)), 10, 29},
		"a relative beside a flawless mate": {seeded(4, 300, at(0, 40)), seeded(4, 300, beside(0, 100)), 40, 60},
		"a tie that the mate breaks":        {unique(at(0, 100), at(1, 100)), unique(beside(1, 100)), 50, 60},
		"also with one seed":                {unique(at(0, 100), at(1, 100)), seeded(1, 0, beside(1, 100)), 50, 60},
		"a rival of a part of the read":     {unique(within(0, 40, at(0, 40)), within(0, 40, at(1, 35))), nil, 5, 25},
		"a tie of pairings":                 {unique(at(0, 100), at(1, 100)), unique(beside(0, 100), beside(1, 100)), 0, 0},
		"a better place far from the mate":  {unique(at(0, 100), at(1, 85)), unique(beside(1, 100)), 0, 15},
		"a mate with a better place":        {unique(at(0, 100), at(1, 100)), unique(beside(2, 100), beside(1, 85)), 0, 15},
		"a repeat beside a unique mate":     {seeded(0, 300, at(0, 100)), unique(beside(0, 100)), 30, 60},
		"both mates in a repeat":            {seeded(0, 300, at(0, 100)), seeded(0, 300, beside(0, 100)), 0, 0},
		"a mate that may lie beside a tie":  {unique(at(0, 100), at(1, 100)), seeded(0, 300, beside(0, 100)), 0, 9},
		"and was looked for there":          {unique(at(0, 100), scanned(at(1, 100))), seeded(0, 300, beside(0, 100)), 50, 60},
		"a mate that chance could give":     {seeded(0, 0, at(0, 3)), unique(beside(0, 100)), 1, 20},
	} {
		if got := mapqOf(c.read, c.mate); got < c.least || got > c.most {
			t.Errorf("%s: MAPQ %d, want %d to %d", name, got, c.least, c.most)
		}
	}
}

func TestARivalCountsForMoreInANoisyRead(t *testing.T) {
	if clean, noisy := mapqOf(unique(at(0, 100), at(1, 95)), nil), mapqOf(unique(at(0, 80), at(1, 75)), nil); noisy >= clean {
		t.Errorf("MAPQ %d, and %d with noise", clean, noisy)
	}
}

func TestAChainedHitBringsItsOwnDoubts(t *testing.T) {
	for _, c := range []struct{ overUnseen, overChance, mapq int32 }{{hit.NoDoubt, hit.NoDoubt, 60}, {0, hit.NoDoubt, 0}, {hit.NoDoubt, 0, 0}} {
		h := at(0, 40)
		h.IsChained, h.OverUnseen, h.OverChance = true, c.overUnseen, c.overChance
		if got := mapqOf(stagetest.Set(bases, h), nil); got != int(c.mapq) {
			t.Errorf("%+v: got %d", c, got)
		}
	}
}

func TestASearchEndsWhenMoreSeedsWouldChangeNothing(t *testing.T) {
	onlyOnAlternates := unique()
	onlyOnAlternates.Alternate = unique(at(1, 100))
	for name, c := range map[string]struct {
		read, mate    *hit.Set
		before, after bool // the maximal matches
	}{
		"unique":                           {unique(at(0, 100)), nil, true, true},
		"one seed proves little":           {seeded(1, 0, at(0, 100)), nil, false, false},
		"no hit":                           {unique(), nil, false, true},
		"hits only on ALT contigs":         {onlyOnAlternates, nil, false, false},
		"a stretch without a hit":          {unique(within(0, 60, at(0, 60))), nil, false, true},
		"a second part that no seed backs": {unique(within(0, 60, at(0, 60)), within(60, 100, at(1, 40))), nil, false, false},
		"a flawless tie":                   {seeded(0, 300, at(0, 100), at(1, 100)), nil, true, true},
		"a tie that may be beaten":         {seeded(0, 300, at(0, 95), at(1, 95)), nil, false, false},
		"a repeat beside a unique mate":    {seeded(0, 300, at(0, 100)), unique(beside(0, 100)), true, true},
		"both mates in a repeat":           {seeded(0, 300, at(0, 100)), seeded(0, 300, beside(0, 100)), false, false},
		"a very poor one beside it":        {seeded(0, 0, at(0, 60)), unique(beside(0, 100)), false, false},
		"a tie that may yet be paired":     {seeded(0, 300, at(0, 100), at(1, 100)), unique(beside(2, 100)), false, false},
		"a flawless tie of pairings":       {seeded(0, 300, at(0, 100), at(1, 100)), seeded(0, 300, beside(0, 100), beside(1, 100)), true, true},
		"one whose mate may be beaten":     {seeded(0, 300, at(0, 100), at(1, 100)), seeded(0, 300, beside(0, 95), beside(1, 95)), false, false},
		"many seeds that lead nowhere":     {misled(seeded(9, 0, at(0, 40))), misled(seeded(9, 0, beside(1, 40))), false, true},
	} {
		for hadMaximal, want := range map[bool]bool{false: c.before, true: c.after} {
			got := New(rules, false).IsSettled(c.read, hadMaximal)
			if c.mate != nil {
				mates, pairings := paired(c.read, c.mate)
				got = New(rules, false).IsMateSettled(mates, 0, pairings, hadMaximal)
			}
			if got != want {
				t.Errorf("%s, after the maximal matches %v: got %v", name, hadMaximal, got)
			}
		}
	}
}
