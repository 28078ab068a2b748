package align

import (
	"bytes"
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/gmap/gmap/index"
	"github.com/gmap/gmap/internal/oracle"
)

// sequenced returns 150 bases from a text, with about one error in 50, an indel in half of the reads and an adapter in some.
func sequenced(rng oracle.Random, text []byte) []byte {
	read := rng.Mutated(text[:170], 40)
	at, length := 5+rng.IntN(140), 1+rng.IntN(15)
	switch rng.IntN(4) {
	case 0:
		read = slices.Delete(read, at, at+length)
	case 1:
		read = slices.Insert(read, at, rng.Bases(length)...)
	}
	if rng.IntN(4) == 0 {
		copy(read[90+rng.IntN(60):], rng.Bases(60))
	}
	return read[:150]
}

func TestReadsScoreAsGotohDoes(t *testing.T) {
	other := DefaultOptions()
	other.MatchScore, other.MismatchCost, other.GapOpen, other.GapExtend, other.ClipCost = 2, 6, 10, 2, 12
	for _, opts := range []Options{DefaultOptions(), other} {
		rng := oracle.NewRandom(3)
		text := rng.Bases(20_000)
		a := must(New(indexOf(t, index.BuildOptions{}, text), opts))
		const reads = 200
		below := 0
		for range reads {
			window := text[rng.IntN(len(text)-400):][:400]
			read := sequenced(rng, window[110:])
			want, _ := oracle.Gotoh(read, window[100:290], oracle.Scores(opts.scores()), oracle.Ends{StartClip: opts.ClipCost, EndClip: opts.ClipCost})
			if rng.IntN(2) == 0 {
				read = revcomp(read)
			}
			if got := totalAfterClips(primaryOf(t, a, read), opts); got > want {
				t.Fatalf("%s totals %d, but the best is %d", read, got, want)
			} else if got < want {
				below++
			}
		}
		if below > reads/200 {
			t.Errorf("%+v: %d of %d reads total less than they could", opts, below, reads)
		}
	}
}

func TestGapsAreFoundWhereverTheyLeaveATrace(t *testing.T) {
	rng := oracle.NewRandom(4)
	text, unit := rng.Bases(1000), rng.Bases(30)
	tandem := slices.Concat(unit, unit, unit, changed(unit, 5, 20), changed(unit, 12), unit, unit)
	copy(text[600:], "TAAACCCGGGT")
	copy(text[800:], "TACGTACC")
	a := alignerOf(t, text, slices.Concat(rng.Bases(200), tandem))
	for name, c := range map[string]struct {
		read  []byte
		score int
	}{
		"beyond the margin of a band":      {slices.Concat(text[100:200], changed(text[260:360], every(18, 17, 90)...)), 200 - 66 - 25},
		"two in a row, near each other":    {slices.Concat(text[100:170], text[188:198], bytes.ToLower(revcomp(text[:17])), text[198:260]), 142 - 24 - 23},
		"before the last few bases":        {slices.Concat(text[500:601], text[602:610]), 109 - 7},
		"two that cancel":                  {slices.Concat(text[730:801], text[802:806], []byte("G"), text[806:880]), 149 - 14},
		"with few mismatches in its stead": {slices.Concat(tandem[:90], tandem[120:]), 180 - 36 + 21},
	} {
		if got := primaryOf(t, a, c.read); got.Score < c.score {
			t.Errorf("%s: %v scores %d, want %d", name, spell([]Alignment{got}), got.Score, c.score)
		}
	}
}

func TestAReadIsNotItsOwnRivalBetweenTwoGaps(t *testing.T) {
	text := oracle.NewRandom(16).Bases(1000)
	copy(text[100:], "ACGTAG")
	copy(text[166:], "TCATGCA")
	read := slices.Concat(text[100:105], []byte("C"), text[105:167], text[168:173])
	result := must(alignerOf(t, text).Reads(named(read)))[0]
	if got := result.Parts[0]; len(got.CIGAR) != 5 || got.MAPQ != maxMAPQ || len(result.Others) > 0 {
		t.Errorf("got %+v", result)
	}
}

func TestAGapInATandemRepeatBeatsScatteredMismatches(t *testing.T) {
	rng := oracle.NewRandom(5)
	// A deletion of one unit shifts two odd bases, which leaves four mismatches far apart.
	text := changed(bytes.Repeat([]byte("ACGGTCA"), 40), 20, 60, 150, 200)
	read := slices.Concat(text[:100], text[107:230])
	a := alignerOf(t, slices.Concat(rng.Bases(100), text, rng.Bases(100)))
	if got := primaryOf(t, a, read); got.Score != len(read)-13 {
		t.Errorf("%v scores %d", spell([]Alignment{got}), got.Score)
	}
}

func TestASeedBetweenTheErrorsPlacesAReadWithoutAWholePiece(t *testing.T) {
	text := oracle.NewRandom(6).Bases(1000)
	// The only stretch of 19 bases is the one from 45 to 65, which no round cuts.
	errors := slices.Concat(every(11, 11, 45), every(12, 66, 145))
	wantParts(t, alignerOf(t, text), changed(text[300:450], errors...), "0:300+150M")
}

func TestReadsInAFamilyOfRepeatsFindTheirOwnCopy(t *testing.T) {
	rng := oracle.NewRandom(7)
	const copies, stride = 1000, 230
	text := family(rng, rng.Bases(200), copies, 25)
	var reads [][]byte
	for i := range copies {
		reads = append(reads, rng.Mutated(text[i*stride+20:][:150], 25))
	}
	right, sure, sureButWrong := 0, 0, 0
	for i, result := range must(alignerOf(t, text).Reads(named(reads...))) {
		got := result.Parts[0]
		switch isRight := got.Start/stride == i; {
		case isRight && got.MAPQ >= 10:
			sure++
			fallthrough
		case isRight:
			right++
		case got.MAPQ >= 10:
			sureButWrong++
		}
	}
	if right < 930 || sure < 730 || sureButWrong > 3 {
		t.Errorf("of %d reads %d are right; with MAPQ 10, %d are right and %d wrong", copies, right, sure, sureButWrong)
	}
}

func TestTiesArePickedEvenly(t *testing.T) {
	rng := oracle.NewRandom(8)
	unit := rng.Bases(100)
	for _, copies := range []int{3, 60, 1000} {
		a := alignerOf(t, family(rng, unit, copies, 1<<30))
		var thirds [3]int
		for _, result := range must(a.Reads(named(slices.Repeat([][]byte{unit}, 600)...))) {
			got := result.Parts[0]
			thirds[got.Start/130*3/copies]++
			if got.MAPQ != 0 || got.NextScore != 100 || len(result.Others) != min(copies-1, 5) {
				t.Fatalf("%d copies: %+v", copies, result)
			}
		}
		if slices.Min(thirds[:]) < 150 {
			t.Errorf("%d copies were picked %v times, by thirds", copies, thirds)
		}
	}
}

func TestMAPQFallsWithRivalsAndNoise(t *testing.T) {
	rng := oracle.NewRandom(9)
	text := rng.Bases(150)
	noisy := changed(text, 10, 30, 55, 120, 140)
	for _, c := range []struct {
		rivals [][]byte
		read   []byte
		mapq   int
	}{
		{nil, text, 60},
		{nil, noisy, 60},
		{[][]byte{changed(text, 80)}, text, 21},
		{[][]byte{changed(text, 80)}, noisy, 15},
		{[][]byte{changed(text, 80), changed(text, 81), changed(text, 82)}, text, 15},
		{[][]byte{changed(text, 80, 90)}, text, 44},
	} {
		if got := primaryOf(t, alignerOf(t, append(c.rivals, text)...), c.read); got.MAPQ != c.mapq {
			t.Errorf("%d rivals, score %d: MAPQ %d, want %d", len(c.rivals), got.Score, got.MAPQ, c.mapq)
		}
	}
}

func TestASearchThatWasCutShortLowersMAPQ(t *testing.T) {
	rng := oracle.NewRandom(10)
	// Every seed of the read has more places than are listed. The best place seen has three mismatches.
	left, right := rng.Bases(75), rng.Bases(75)
	read := slices.Concat(left, right)
	place := changed(read, 74, 75, 76)
	a := alignerOf(t, place, family(rng, left, 300, 1<<30), family(rng, right, 300, 1<<30))
	if got := primaryOf(t, a, read); got.MAPQ > 10 {
		t.Errorf("%v has MAPQ %d", spell([]Alignment{got}), got.MAPQ)
	}
}

func TestLongPiecesFindACopyWhoseShortOnesAreAllFrequent(t *testing.T) {
	rng := oracle.NewRandom(14)
	text := rng.Bases(150)
	read := changed(text, 60, 85, 110)
	var decoys []byte
	for start := 0; start < 130; start += 5 {
		decoys = append(decoys, family(rng, read[start:min(start+40, 150)], 210, 1<<30)...)
	}
	// These hide the read's maximal matches with its place.
	hiders := [][]byte{read[:75], read[50:120], read[100:]}
	wantParts(t, alignerOf(t, append(hiders, decoys, text)...), read, "4:0+150M")
}

func TestAHitThatChanceCouldGiveHasALowMAPQ(t *testing.T) {
	text := oracle.NewRandom(15).Bases(1000)
	a := alignerOf(t, text)
	if short, longer := primaryOf(t, a, text[:20]), primaryOf(t, a, text[:31]); short.MAPQ > 10 || longer.MAPQ < 50 {
		t.Errorf("MAPQ %d for 20 bases, and %d for 31", short.MAPQ, longer.MAPQ)
	}
}

func TestEndToEndClipsOnlyAtAContigsEnd(t *testing.T) {
	rng := oracle.NewRandom(11)
	text := rng.Bases(3000)
	opts := DefaultOptions()
	opts.EndToEnd = true
	a := must(New(indexOf(t, index.BuildOptions{}, text), opts))
	wantParts(t, a, changed(text[100:200], 0, 3, 96, 99), "0:100+100M")
	wantParts(t, a, changed(text[100:1100], 0, 6, 993, 999), "0:100+1000M")
	wantParts(t, a, slices.Concat(rng.Bases(20), changed(text[:80], 77, 79)), "0:0+20S80M")
	wantParts(t, a, slices.Concat(text[2000:], rng.Bases(300)), "0:2000+1000M300S")
}

func TestResultsDoNotDependOnTheBatch(t *testing.T) {
	rng := oracle.NewRandom(12)
	text := slices.Concat(family(rng, rng.Bases(200), 60, 30), rng.Bases(3000))
	var bases [][]byte
	for range batchReads + 100 {
		bases = append(bases, rng.Mutated(rng.Stretch(text, []int{0, 20, 75, 150, 700}[rng.IntN(5)]), 30))
	}
	reads, inserts := named(bases...), InsertsAround(3000, 1000)
	whole, piecemeal := alignerOf(t, text), alignerOf(t, text)
	for _, call := range []func(*Aligner, []Read) ([]Result, error){
		(*Aligner).Reads,
		func(a *Aligner, mates []Read) ([]Result, error) { return a.Pairs(mates, inserts) },
	} {
		all := must(call(whole, reads))
		for i := 0; i < len(reads); i += 2 {
			for j, got := range must(call(piecemeal, reads[i:i+2])) {
				want := all[i+j]
				if got.Proper != want.Proper || !reflect.DeepEqual(slices.Concat(got.Parts, got.Others), slices.Concat(want.Parts, want.Others)) {
					t.Fatalf("read %d: %+v alone, but %+v in a batch", i+j, got, want)
				}
			}
		}
	}
}

func TestBadCallsGetErrors(t *testing.T) {
	x := indexOf(t, index.BuildOptions{}, oracle.NewRandom(13).Bases(100))
	a, two := must(New(x, DefaultOptions())), named([]byte("ACGT"), bytes.Repeat([]byte("ACGT"), 10))
	errorOf := func(_ any, err error) error { return err }
	for want, err := range map[string]error{
		"match score":    errorOf(New(x, Options{})),
		"is nil":         errorOf(New(nil, DefaultOptions())),
		"not of protein": errorOf(New(indexOf(t, index.BuildOptions{Alphabet: index.Protein}, []byte("MKV")), DefaultOptions())),
		"1000001 bases":  errorOf(a.Reads(named(make([]byte, MaxReadLength+1)))),
		"make pairs":     errorOf(a.Pairs(two[:1], Inserts{})),
		"no sense":       errorOf(a.Pairs(two, Inserts{Min: 2, Max: 1})),
		"closed":         func() error { x.Close(); return errorOf(a.Reads(two)) }(),
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestAReadThatScoresNowhereEndsWithItsMaximalMatches(t *testing.T) {
	rng := oracle.NewRandom(17)
	text := rng.Bases(1000)
	a := alignerOf(t, text)
	got := must(a.Reads(named(slices.Concat(rng.Bases(60), text[:22], changed(text[22:90], every(1, 0, 68)...)))))[0]
	if len(got.Parts) > 0 || got.Round != maximalRound.number {
		t.Errorf("got %+v", got)
	}
}

func TestARivalWithAGapLowersMAPQ(t *testing.T) {
	read := oracle.NewRandom(21).Bases(150)
	if got := primaryOf(t, alignerOf(t, read, slices.Insert(slices.Clone(read), 80, 'A')), read); got.NextScore != 150-7 || got.MAPQ > 40 {
		t.Errorf("got %+v", got)
	}
}

func TestAnOpenReadSkipsTheRoundsThatDoNotSuitIt(t *testing.T) {
	rng := oracle.NewRandom(22)
	text, unit := rng.Bases(100), rng.Bases(60)
	own := changed(unit, 30)
	a := alignerWithAlternates(t, slices.Concat(text, own, family(rng, unit, 300, 1<<30)), rng.Bases(100))
	// One seed backs each place, which settles neither.
	results := must(a.Reads(named(changed(text[:40], 10), own)))
	if unique, repeated := results[0].Round, results[1].Round; unique >= maximalRound.number || repeated <= maximalRound.number || repeated >= len(pairRounds) {
		t.Errorf("a unique read ended in round %d, and one in a repeat in round %d", unique, repeated)
	}
}

func TestAVeryShortReadWithASmallIndelAnywhereIsPlaced(t *testing.T) {
	rng := oracle.NewRandom(18)
	text := rng.Bases(30_000)
	var reads [][]byte
	var starts, gaps []int
	for length := guaranteedLength; length <= 50; length++ {
		for gap := 1; gap <= 3; gap++ {
			for at := 1; at+gap < length; at++ {
				start := rng.IntN(len(text) - 60)
				inserts := min(gap, 2) // Three would lose more than two mismatches do.
				deleted := slices.Concat(text[start:start+at], text[start+at+gap:start+gap+length])
				inserted := slices.Concat(text[start:start+at], rng.Bases(inserts), text[start+at:start+length-inserts])
				reads, starts, gaps = append(reads, deleted, inserted), append(starts, start, start), append(gaps, gap, inserts)
				if rng.IntN(2) == 0 {
					reads[len(reads)-2], reads[len(reads)-1] = revcomp(deleted), revcomp(inserted)
				}
			}
		}
	}
	missed := map[string]int{}
	for i, got := range must(alignerOf(t, text).Reads(named(reads...))) {
		if len(got.Parts) != 1 || got.Parts[0].Start < starts[i]-5 || got.Parts[0].End > starts[i]+60 {
			missed[fmt.Sprint([]string{"deletion", "insertion"}[i%2], " of ", gaps[i], " in ", len(reads[i]))]++
		}
	}
	if len(missed) > 0 {
		t.Errorf("of %d reads, these were not placed: %v", len(reads), missed)
	}
}

func TestAGappedReadAmongHundredsOfEqualCopiesIsATie(t *testing.T) {
	rng := oracle.NewRandom(19)
	unit := rng.Bases(1000)
	for _, copies := range []int{2, 20, 201} {
		a := alignerOf(t, family(rng, unit, copies, 1<<30))
		var reads [][]byte
		for _, length := range []int{50, 150, 450} {
			for _, gap := range []int{1, 5, 30} {
				deleted := slices.Concat(unit[:length/2], unit[length/2+gap:length+gap])
				inserted := slices.Concat(unit[:length/3], rng.Bases(min(gap, length/10)), unit[length/3:length])
				reads = append(reads, deleted, revcomp(unit[900:]), unit[:100], revcomp(changed(slices.Delete(slices.Clone(unit[1000-length:]), 20, 22), 5)), inserted, revcomp(unit[900:]))
			}
		}
		check := func(results []Result) {
			t.Helper()
			for i, got := range results {
				if slices.ContainsFunc(got.Parts, func(part Alignment) bool { return part.MAPQ > tiedMAPQ }) || len(got.Parts) == 0 && len(reads[i]) > 50 {
					t.Errorf("%d copies, read %d: %s", copies, i, summary(got))
				}
			}
		}
		check(must(a.Reads(named(reads...))))
		check(must(a.Pairs(named(reads...), InsertsAround(1000, 10))))
	}
}

func TestAForeignRelativeOfARepeatIsNotConfident(t *testing.T) {
	rng := oracle.NewRandom(20)
	unit := rng.Bases(300)
	a := alignerOf(t, family(rng, unit, 300, 8))
	var reads [][]byte
	for range 200 {
		first, second := ends(rng.Mutated(unit, 7), FR)
		reads = append(reads, first, second)
	}
	check := func(results []Result) {
		t.Helper()
		mapped, confident := 0, 0
		for _, got := range results {
			if len(got.Parts) > 0 {
				mapped++
			}
			if len(got.Parts) > 0 && got.Parts[0].MAPQ >= 30 {
				confident++
			}
		}
		if mapped < len(reads)/2 || confident > len(reads)/20 {
			t.Errorf("of %d reads %d are mapped, and %d have MAPQ 30", len(reads), mapped, confident)
		}
	}
	check(must(a.Reads(named(reads...))))
	check(must(a.Pairs(named(reads...), InsertsAround(300, 30))))
}
