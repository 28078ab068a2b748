package align

import (
	"slices"
	"testing"

	"github.com/gmap/gmap/align/internal/hit"
	"github.com/gmap/gmap/index"
	"github.com/gmap/gmap/internal/oracle"
)

// ends returns 100 bases from each end of a fragment, as a library of some orientation reads them.
func ends(fragment []byte, o Orientation) (first, second []byte) {
	left, right := fragment[:100], fragment[len(fragment)-100:]
	switch o {
	case FR:
		return left, revcomp(right)
	case RF:
		return revcomp(left), right
	}
	return left, right
}

func TestEitherMateIsRescuedInEveryOrientation(t *testing.T) {
	text := oracle.NewRandom(1).Bases(5000)
	a := alignerOf(t, text)
	seedless := func(mate []byte) []byte { return changed(mate, every(15, 10, 95)...) }
	for o, size := range map[Orientation]float64{FR: 1000, RF: 800, FF: 900} {
		inserts := InsertsAround(size, 10)
		inserts.Orientation = o
		for _, fragment := range [][]byte{text[:1000], revcomp(text[4000:])} {
			first, second := ends(fragment, o)
			for i, result := range must(a.Pairs(named(first, seedless(second), seedless(first), second), inserts)) {
				if !result.Proper || result.Parts[0].End-result.Parts[0].Start != 100 || result.Parts[0].MAPQ < 30 {
					t.Errorf("%v, mate %d: %+v", o, i, result)
				}
			}
		}
	}
}

func TestARescuedMateMayHaveAGapOrHangOverTheContig(t *testing.T) {
	rng := oracle.NewRandom(2)
	text := rng.Bases(1000)
	seedless := changed(text, every(17, 0, 1000)...)
	gapped := slices.Concat(seedless[900:952], seedless[960:])
	overhanging := slices.Concat(seedless[930:], rng.Bases(30))
	results := must(alignerOf(t, text).Pairs(named(text[600:700], revcomp(gapped), text[600:700], revcomp(overhanging)), InsertsAround(400, 20)))
	if got := slices.Concat(results[1].Parts, results[3].Parts); len(got) != 2 || got[0].End-got[0].Start < 98 || spell(got)[1] != "0:930-70M30S" {
		t.Errorf("got %v", spell(got))
	}
}

func TestTheInsertSizeChoosesAmongTandemCopies(t *testing.T) {
	rng := oracle.NewRandom(3)
	unit := rng.Bases(110)
	text := slices.Concat(rng.Bases(500), unit, unit, unit, rng.Bases(500))
	a := alignerOf(t, text)
	for _, size := range []int{300, 410, 520} {
		first, second := ends(text[300:300+size], FR)
		inserts := Inserts{Mean: float64(size), SD: 30, Min: 100, Max: 700}
		for i, result := range must(a.Pairs(named(slices.Repeat([][]byte{first, second}, 10)...), inserts)) {
			if got := result.Parts[0]; i%2 == 1 && (got.End != 300+size || got.MAPQ < 10 || got.MAPQ > 40) {
				t.Fatalf("insert of %d: %+v", size, got)
			}
		}
	}
}

func TestAMateLeavesItsPartnerOnlyForAMuchBetterPlace(t *testing.T) {
	text := oracle.NewRandom(4).Bases(1000)
	for mismatches, wantProper := range map[int]bool{3: true, 4: false} {
		mate := changed(text[400:500], every(20, 10, 20*mismatches)...)
		got := must(alignerOf(t, text, mate).Pairs(named(text[100:200], revcomp(mate)), InsertsAround(400, 30)))[1]
		if got.Proper != wantProper || (got.Parts[0].Contig == 0) != wantProper {
			t.Errorf("%d mismatches: %+v", mismatches, got)
		}
	}
}

func TestAnInsertShorterThanTheReadIsProperInAnyLibrary(t *testing.T) {
	rng := oracle.NewRandom(5)
	text := rng.Bases(1000)
	first, second := slices.Concat(text[100:160], rng.Bases(40)), slices.Concat(revcomp(text[100:160]), rng.Bases(40))
	tooShort1, tooShort2 := ends(text[100:250], FR)
	results := must(alignerOf(t, text).Pairs(named(first, second, tooShort1, tooShort2), InsertsAround(400, 30)))
	if !results[0].Proper || results[2].Proper {
		t.Errorf("got %+v", results)
	}
}

func TestSummarizeKeepsPeaksAndDropsStragglers(t *testing.T) {
	sizes := slices.Concat(slices.Repeat([]int{200}, 968), slices.Repeat([]int{700}, 20), every(1000, 2000, 14_000))
	if got, want := summarize(sizes), (Inserts{Mean: 210.1, SD: 70.4, Min: 130, Max: 770}); got != want {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

func TestSummarizeKeepsAWidePeakOfTwoPercent(t *testing.T) {
	if got := summarize(slices.Concat(slices.Repeat([]int{167}, 3920), every(2, 520, 680))); got.Max < 678+leastSpare {
		t.Errorf("got %+v", got)
	}
}

func TestAWholeMateMayScoreLittle(t *testing.T) {
	text := oracle.NewRandom(6).Bases(1000)
	results := must(alignerOf(t, text).Pairs(named(text[100:200], revcomp(text[485:500]), changed(text[100:125], 24), revcomp(changed(text[475:500], 0))), InsertsAround(400, 30)))
	if !results[1].Proper || len(results[2].Parts)+len(results[3].Parts) > 0 {
		t.Errorf("got %+v", results)
	}
}

func TestExactShortMatesAreAProperPair(t *testing.T) {
	text := oracle.NewRandom(16).Bases(1000)
	a := alignerOf(t, text)
	for length := 19; length < guaranteedLength; length++ {
		results := must(a.Pairs(named(text[100:100+length], revcomp(text[500-length:500])), InsertsAround(400, 30)))
		if !results[0].Proper || results[1].Parts[0].End != 500 {
			t.Errorf("%d bases: %+v", length, results)
		}
	}
}

func TestAMateThatRunsIntoTheAdapterIsRescued(t *testing.T) {
	rng := oracle.NewRandom(7)
	text := rng.Bases(1000)
	first := slices.Concat(text[100:180], rng.Bases(20))
	second := slices.Concat(revcomp(changed(text[100:180], every(16, 8, 80)...)), rng.Bases(20))
	if got := must(alignerOf(t, text).Pairs(named(first, second), InsertsAround(400, 30)))[1]; !got.Proper {
		t.Errorf("got %+v", got)
	}
}

func TestAWideRangeIsScannedBesideFewHits(t *testing.T) {
	rng := oracle.NewRandom(8)
	unit := rng.Bases(100)
	a := alignerOf(t, family(rng, unit, 30, 1<<30))
	must(a.Pairs(named(unit, rng.Bases(100)), Inserts{Max: 100_000}))
	if searched := len(slices.DeleteFunc(a.batch.reads[0].Hits, func(h hit.Hit) bool { return !h.IsScanned })); searched == 0 || searched > len(pairRounds) {
		t.Errorf("%d hits were searched", searched)
	}
}

func TestPairsInAYoungFamilyOfRepeatsHaveAnHonestMAPQ(t *testing.T) {
	rng := oracle.NewRandom(9)
	const copies, stride = 2000, 330
	text := family(rng, rng.Bases(300), copies, 70)
	var mates [][]byte
	for i := range copies {
		first, second := ends(rng.Mutated(text[i*stride:][:300], 50), FR)
		mates = append(mates, first, second)
	}
	var right, wrong [2]int
	for i, result := range must(alignerOf(t, text).Pairs(named(mates...), InsertsAround(300, 30))) {
		for j, least := range []int{10, 30} {
			if got := result.Parts[0]; got.MAPQ >= least && got.Start/stride == i/2 {
				right[j]++
			} else if got.MAPQ >= least {
				wrong[j]++
			}
		}
	}
	if right[0] < 1700 || wrong[0] > 10 || right[1] < 950 || wrong[1] > 0 {
		t.Errorf("at MAPQ 10 and 30, %v mates are right and %v wrong", right, wrong)
	}
}

func TestAnErrorThatFitsOneOfManyCopiesGivesNoHighMAPQ(t *testing.T) {
	rng := oracle.NewRandom(10)
	unit := rng.Bases(300)
	for _, c := range []struct {
		sites       []int
		least, most int
	}{{[]int{40}, 0, 5}, {[]int{40, 260}, 20, 35}, {[]int{20, 80, 220, 280}, 50, 60}} {
		// Each site makes a seed rare, while the other seeds have more places than are listed.
		own := changed(unit, c.sites...)
		a := alignerOf(t, own, family(rng, unit, 3000, 1<<30))
		got := must(a.Pairs(named(ends(own, FR)), InsertsAround(300, 30)))[0].Parts[0]
		if got.Contig != 0 || got.MAPQ < c.least || got.MAPQ > c.most {
			t.Errorf("%d sites: contig %d, MAPQ %d", len(c.sites), got.Contig, got.MAPQ)
		}
	}
}

func TestMatesThatEachHaveManyPlacesFindTheOneTheyShare(t *testing.T) {
	rng := oracle.NewRandom(11)
	fragment := rng.Bases(300)
	first, second := ends(fragment, FR)
	a := alignerOf(t, fragment, family(rng, changed(fragment, 250), 90, 1<<30), family(rng, changed(fragment, 50), 90, 1<<30))
	for _, result := range must(a.Pairs(named(slices.Repeat([][]byte{first, second}, 20)...), InsertsAround(300, 10))) {
		if got := result.Parts[0]; got.Contig != 0 {
			t.Fatalf("got %+v", got)
		}
	}
}

func TestTheLikelierInsertWinsATie(t *testing.T) {
	text := oracle.NewRandom(12).Bases(300)
	first, second := ends(text, FR)
	a := alignerOf(t, slices.Concat(text[:150], text[155:]), text)
	for _, result := range must(a.Pairs(named(slices.Repeat([][]byte{first, second}, 10)...), InsertsAround(300, 40))) {
		if got := result.Parts[0]; got.Contig != 1 || got.MAPQ != 0 {
			t.Fatalf("got %+v", got)
		}
	}
}

func TestAConfidentMateSparesAPoorOneTheLaterRounds(t *testing.T) {
	text := oracle.NewRandom(14).Bases(300)
	first, second := ends(text, FR)
	a := alignerOf(t, text)
	results := must(a.Pairs(named(first, changed(second, every(16, 10, 95)...)), InsertsAround(300, 40)))
	if results[1].Round != 1 || !results[1].Proper {
		t.Errorf("got %+v", results)
	}
}

func TestACleanPairNeedsOnlyOneRound(t *testing.T) {
	text := oracle.NewRandom(13).Bases(300)
	a := alignerOf(t, text)
	results := must(a.Pairs(named(ends(text, FR)), InsertsAround(300, 40)))
	if results[0].Round != 1 || results[1].Round != 1 || results[0].Parts[0].MAPQ != maxMAPQ {
		t.Errorf("got %+v", results)
	}
}

func TestTheFivePrimePartLeadsBesideAnUnmappedMate(t *testing.T) {
	rng := oracle.NewRandom(15)
	near, far := rng.Bases(50), rng.Bases(100)
	opts := DefaultOptions()
	opts.FivePrimeFirst = true
	a := must(New(indexOf(t, index.BuildOptions{}, near, far), opts))
	got := must(a.Pairs(named(slices.Concat(near, far), rng.Bases(100)), InsertsAround(300, 30)))[0]
	if want := []string{"0:0+50M100S", "1:0+50S100M"}; got.Proper || !slices.Equal(spell(got.Parts), want) {
		t.Errorf("got %+v", got)
	}
}

func TestALongMateWithoutASeedIsRescued(t *testing.T) {
	text := oracle.NewRandom(17).Bases(6000)
	for _, length := range []int{501, 800, 2000} {
		seedless := changed(text[5000-length:5000], every(15, 10, length-5)...)
		seedless = slices.Delete(seedless, 300, 303)
		got := must(alignerOf(t, text).Pairs(named(text[1000:1600], revcomp(seedless)), InsertsAround(4000, 100)))[1]
		if !got.Proper || got.Parts[0].Start != 5000-length || got.Parts[0].End != 5000 || got.Parts[0].MAPQ < 30 {
			t.Errorf("%d bases: %v", length, spell(got.Parts))
		}
	}
}

func TestAMateThatStaysInDoubtGetsAWiderSampleOfItsCopies(t *testing.T) {
	rng := oracle.NewRandom(19)
	unit := rng.Bases(60)
	own := changed(unit, 30)
	a := alignerWith(t, func(o *Options) { o.MaxOthers = 100 }, own, family(rng, unit, 300, 1<<30))
	const firstSample = 10 // at most
	if got := must(a.Pairs(named(own, nil), Inserts{}))[0]; len(got.Others) <= firstSample {
		t.Error(summary(got))
	}
}

func TestTooFewPairsTeachInsertsThatPairsAccepts(t *testing.T) {
	rng := oracle.NewRandom(18)
	text := rng.Bases(1000)
	a, one := alignerOf(t, text), named(ends(text[:400], FR))
	unmapped := named(slices.Repeat([][]byte{rng.Bases(100), nil}, 60)...)
	for _, mates := range [][]Read{nil, one, unmapped} {
		for _, among := range [][]Orientation{nil, {}, {RF}, {FF, FR}, {FF + 1}, {FR, 255}} {
			in, _, err := a.LearnInserts(mates, among...)
			if isUnknown := slices.Max(append(among, FR)) > FF; isUnknown != (err != nil) {
				t.Errorf("among %v: %v", among, err)
			} else if !isUnknown && in != (Inserts{Orientation: append(among, FR)[0], Max: 1000}) {
				t.Errorf("among %v: %+v", among, in)
			}
			if _, err := a.Pairs(one, in); err != nil {
				t.Errorf("among %v: %v", among, err)
			}
		}
	}
}
