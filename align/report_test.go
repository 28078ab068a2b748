package align

import (
	"bytes"
	"slices"
	"testing"

	"github.com/gmap/gmap/internal/oracle"
)

func TestOthersScoreAtLeastFourFifthsOfTheirPart(t *testing.T) {
	read := oracle.NewRandom(1).Bases(100)
	// All keep the read's first half, so its seeds lead to them.
	a := alignerOf(t, read, changed(read, 55, 65, 75, 85), read[:79])
	got := must(a.Reads(named(read)))[0]
	if !slices.Equal(spell(got.Others), []string{"1:0+100M"}) || got.Parts[0].NextScore != 80 {
		t.Errorf("got %v, and a next score of %d", spell(got.Others), got.Parts[0].NextScore)
	}
}

func TestEachPartHasItsOwnOthers(t *testing.T) {
	rng := oracle.NewRandom(2)
	left, right := rng.Bases(90), rng.Bases(60)
	got := must(alignerOf(t, left, right, changed(left, 80), changed(right, 10)).Reads(named(slices.Concat(left, right))))[0]
	if !slices.Equal(contigsOf(got.Parts), []int{0, 1}) || !slices.Equal(contigsOf(got.Others), []int{2}) || !slices.Equal(contigsOf(got.Parts[1].Others), []int{3}) {
		t.Errorf("got %+v", got)
	}
}

func TestTheBestPartIsThePrimaryAlsoWhereAnotherLiesBesideTheMate(t *testing.T) {
	rng := oracle.NewRandom(3)
	text, far := rng.Bases(1000), rng.Bases(80)
	split := slices.Concat(text[100:170], far)
	results := must(alignerOf(t, text, far).Pairs(named(split, revcomp(text[400:500])), InsertsAround(400, 30)))
	if got := results[0]; !slices.Equal(contigsOf(got.Parts), []int{1, 0}) || got.Proper || results[1].Proper {
		t.Error(summary(got))
	}
}

func TestAPolyGTailMakesNoConfidentPart(t *testing.T) {
	rng := oracle.NewRandom(4)
	text := rng.Bases(5000)
	var runs []byte
	for _, length := range []int{36, 45, 52, 60, 71, 80, 90} {
		runs = slices.Concat(runs, rng.Bases(100), bytes.Repeat([]byte("G"), length))
	}
	a := alignerOf(t, text, slices.Concat(runs, rng.Bases(100)))
	var reads [][]byte
	for _, length := range []int{99, 124, 150} {
		for tail := 30; tail <= length/2; tail++ {
			fragment := text[100*(tail-30):][:400]
			reads = append(reads, slices.Concat(fragment[:length-tail], bytes.Repeat([]byte("G"), tail)), revcomp(fragment[250:]))
		}
	}
	check := func(results []Result) {
		t.Helper()
		for i, got := range results {
			if slices.ContainsFunc(got.Parts, func(part Alignment) bool { return part.Contig == 1 && part.MAPQ >= 20 }) {
				t.Errorf("%s: %s", reads[i], summary(got))
			}
		}
	}
	check(must(a.Reads(named(reads...))))
	check(must(a.Pairs(named(reads...), InsertsAround(400, 30))))
}
