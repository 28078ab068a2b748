package align

import (
	"slices"
	"testing"

	"github.com/gmap/gmap/index"
	"github.com/gmap/gmap/internal/oracle"
)

func TestUnpairedCostSaysWhenAMateLeavesItsPartner(t *testing.T) {
	text := oracle.NewRandom(1).Bases(1000)
	mate := changed(text[400:500], 10, 30, 50) // which loses 15 beside its partner
	for cost, isProper := range map[int]bool{0: true, 14: false, 15: true, 10_000: true} {
		a := alignerWith(t, func(o *Options) { o.UnpairedCost = cost }, text, mate)
		if got := must(a.Pairs(named(text[100:200], revcomp(mate)), InsertsAround(400, 30)))[1]; got.Proper != isProper || (got.Parts[0].Contig == 0) != isProper {
			t.Errorf("cost %d: %s", cost, summary(got))
		}
	}
}

func TestNoRescueAndNoPairingEachLeaveTheOtherOn(t *testing.T) {
	text := oracle.NewRandom(2).Bases(1000)
	first, second := ends(text[100:500], FR)
	seedless, betterElsewhere := changed(second, every(15, 10, 95)...), changed(second, 50)
	mates := named(first, seedless, first, betterElsewhere, text[600:700], revcomp(text[900:]))
	for _, c := range []struct {
		noRescue, noPairing bool
		contigs             []int // of the second mates that are mapped
		isProper            []bool
	}{
		{false, false, []int{0, 0, 0}, []bool{true, true, true}},
		{true, false, []int{0, 0}, []bool{false, true, true}},
		{false, true, []int{0, 1, 0}, []bool{true, false, true}},
		{true, true, []int{1, 0}, []bool{false, false, true}},
	} {
		a := alignerWith(t, func(o *Options) { o.NoRescue, o.NoPairing = c.noRescue, c.noPairing }, text, betterElsewhere)
		r := must(a.Pairs(mates, InsertsAround(400, 30)))
		contigs, isProper := contigsOf(slices.Concat(r[1].Parts, r[3].Parts, r[5].Parts)), []bool{r[1].Proper, r[3].Proper, r[5].Proper}
		if !slices.Equal(contigs, c.contigs) || !slices.Equal(isProper, c.isProper) {
			t.Errorf("%+v: got %v and %v", c, contigs, isProper)
		}
	}
}

func TestOptionsOfTheFirstReleaseSuffice(t *testing.T) {
	opts := Options{MatchScore: 1, MismatchCost: 4, GapOpen: 6, GapExtend: 1, ClipCost: 5, MinScore: 30, MinSeedLength: 19, MaxOthers: 5}
	if opts == (Options{}) { // A program may compare them.
		t.Fatal("options are equal to none")
	}
	text := oracle.NewRandom(3).Bases(3000)
	mate := changed(text[400:500], 10, 30, 50)
	a := must(New(indexOf(t, index.BuildOptions{}, text, mate), opts))
	wantParts(t, a, changed(text[100:132], 10, 21), "0:100+32M")
	for _, flank := range []int{100, 700} {
		if got := primaryOf(t, a, slices.Concat(text[1000-flank:1000], text[1040:1040+flank])); got.Score != 2*flank-6-40 {
			t.Errorf("%v scores %d", spell([]Alignment{got}), got.Score)
		}
	}
	if got := must(a.Pairs(named(text[100:200], revcomp(mate)), InsertsAround(400, 30)))[1]; !got.Proper {
		t.Error(summary(got))
	}
}
