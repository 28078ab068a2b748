package align

import (
	"bytes"
	"fmt"
	"slices"
	"testing"

	"github.com/gmap/gmap/index"
	"github.com/gmap/gmap/internal/oracle"
)

func TestLongGapsStayWholeBesideAnError(t *testing.T) {
	rng := oracle.NewRandom(1)
	text := rng.Bases(30_000)
	a := alignerOf(t, text)
	const reads = 200
	whole := 0
	for i := range reads {
		at, length := 2000+rng.IntN(15_000), 500+rng.IntN(maxLongGap-510)
		flank := slices.Delete(slices.Clone(text[at-1000:at]), 993, 994)
		read := slices.Concat(flank, text[at+length:][:1000])
		if i%2 == 0 {
			read = slices.Concat(flank, rng.Bases(length), text[at:][:1000])
		}
		got := primaryOf(t, a, read)
		if longest := int(slices.Max(slices.DeleteFunc(slices.Clone(got.CIGAR), func(op uint32) bool { return op&3 == 0 })) >> 4); max(longest-length, length-longest) <= 20 {
			whole++
		}
	}
	if whole < reads {
		t.Errorf("%d of %d gaps are whole", whole, reads)
	}
}

func TestAGapBeyondTheLimitSplitsTheRead(t *testing.T) {
	text := oracle.NewRandom(2).Bases(15_000)
	text = slices.Concat(text[:999], []byte("AC"), text[1001:10_999], []byte("GTG"), text[11_002:])
	a := alignerOf(t, text)
	wantParts(t, a, slices.Concat(text[:1000], text[11_000:11_900]), "0:0+1000M10000D900M")
	wantParts(t, a, slices.Concat(text[:1000], text[11_001:11_901]), "0:0+1000M900S", "0:11001+1000S900M")
}

func TestAReadThroughATandemRepeatStaysOnItsDiagonal(t *testing.T) {
	rng := oracle.NewRandom(3)
	text := slices.Concat(rng.Bases(1000), bytes.Repeat(rng.Bases(40), 50), rng.Bases(1000))
	a := alignerOf(t, text)
	for range 20 {
		read := slices.Concat(text[:1000], rng.Mutated(text[1000:3000], 75), text[3000:])
		wantParts(t, a, read, "0:0+4000M")
	}
	lacksCopies := slices.Concat(text[:1200], text[1400:])
	if got := primaryOf(t, a, lacksCopies); got.Score != len(lacksCopies)-35 || len(got.CIGAR) != 3 {
		t.Errorf("%v scores %d", spell([]Alignment{got}), got.Score)
	}
}

func TestTwoLongGapsMayLieNearEachOther(t *testing.T) {
	text := oracle.NewRandom(9).Bases(8000)
	if got := primaryOf(t, alignerOf(t, text), slices.Concat(text[:1000], text[3000:3200], text[7000:])); got.End-got.Start != 8000 || len(got.CIGAR) != 5 {
		t.Errorf("got %v", spell([]Alignment{got}))
	}
}

func TestTheLeastScoreCountsALongGap(t *testing.T) {
	text := oracle.NewRandom(10).Bases(7000)
	opts := DefaultOptions()
	for least, parts := range map[int]int{705: 1, 706: 0} {
		opts.MinScore = least
		a := must(New(indexOf(t, index.BuildOptions{}, text), opts))
		if got := must(a.Reads(named(slices.Concat(text[:500], text[5900:6400]))))[0].Parts; len(got) != parts {
			t.Errorf("at least %d: got %v", least, spell(got))
		}
	}
}

func TestASmallInversionSplitsTheRead(t *testing.T) {
	text := oracle.NewRandom(11).Bases(3000)
	read := slices.Concat(text[:1500], revcomp(text[1500:1620]), text[1620:])
	if parts := must(alignerOf(t, text).Reads(named(read)))[0].Parts; len(parts) != 3 || !parts[2].Reverse {
		t.Errorf("got %v", spell(parts))
	}
}

func TestEndsWithoutASeedAreExtended(t *testing.T) {
	text := oracle.NewRandom(4).Bases(4000)
	read := changed(text[500:3500], slices.Concat(every(15, 10, 900), every(15, 2100, 2990))...)
	wantParts(t, alignerOf(t, text), read, "0:500+3000M")
	wantParts(t, alignerOf(t, text), revcomp(read), "0:500-3000M")
}

func TestALongReadKnowsItsRival(t *testing.T) {
	rng := oracle.NewRandom(5)
	text := rng.Bases(5000)
	read := changed(text, every(300, 100, 5000)...)
	for differences, want := range map[int]int{0: 0, 1: 21, 5: 60} {
		got := primaryOf(t, alignerOf(t, text, changed(text, every(900, 250, 900*differences)...)), read)
		if got.MAPQ != want || got.NextScore != got.Score-5*differences {
			t.Errorf("%d differences: MAPQ %d, scores %d and %d", differences, got.MAPQ, got.Score, got.NextScore)
		}
	}
}

func TestAReadWithinAnExactRepeatHasMAPQ0(t *testing.T) {
	rng := oracle.NewRandom(6)
	unit := rng.Bases(1000)
	got := primaryOf(t, alignerOf(t, family(rng, unit, 40, 1<<30)), changed(unit, 200, 500, 700))
	if got.Score != 985 || got.MAPQ != 0 {
		t.Errorf("got %+v", got)
	}
}

func TestAUniqueFlankPlacesALongerRepeat(t *testing.T) {
	rng := oracle.NewRandom(12)
	unit, flank := rng.Bases(1000), rng.Bases(300)
	a := alignerOf(t, slices.Concat(flank, family(rng, unit, 40, 1<<30)))
	if got := primaryOf(t, a, changed(slices.Concat(flank, unit), 310)); got.Start != 0 || got.MAPQ != maxMAPQ || got.Edits != 1 {
		t.Errorf("got %+v", got)
	}
}

func TestWorkOnASimpleRepeatIsBounded(t *testing.T) {
	rng := oracle.NewRandom(7)
	a := alignerOf(t, slices.Concat(rng.Bases(500), bytes.Repeat([]byte("A"), 60), rng.Bases(500)))
	read := bytes.Repeat([]byte("A"), 100_000)
	var text bytes.Buffer
	a.Explain([]byte("r0"), &text)
	parts := must(a.Reads(named(read)))[0].Parts
	if seeds := bytes.Count(text.Bytes(), []byte("seed at")); len(parts) == 0 || len(parts) > maxLongHits || seeds > len(read)/8 {
		t.Errorf("%d parts from %d seeds", len(parts), seeds)
	}
}

// BenchmarkLong shows that time grows linearly with a read's length.
func BenchmarkLong(b *testing.B) {
	rng := oracle.NewRandom(8)
	unique, satellite := rng.Bases(MaxReadLength), rng.Mutated(bytes.Repeat(rng.Bases(171), MaxReadLength/171+1), 100)
	a := alignerOf(b, unique, satellite)
	for _, source := range []struct {
		name  string
		bases []byte
	}{{"unique", unique}, {"satellite", satellite}, {"random", rng.Bases(MaxReadLength)}} {
		for _, n := range []int{10_000, 100_000, MaxReadLength} {
			reads := named(rng.Mutated(source.bases[:n], 250))
			b.Run(fmt.Sprint(source.name, "/", n), func(b *testing.B) {
				b.SetBytes(int64(n))
				for b.Loop() {
					must(a.Reads(reads))
				}
			})
		}
	}
}

func TestOneBaseOfItsOwnPlacesAReadInAFamilyOfCopies(t *testing.T) {
	rng := oracle.NewRandom(13)
	unit := rng.Bases(2000)
	var copies [][]byte
	for i := range 40 {
		copies = append(copies, changed(unit, 120+i))
	}
	if got := primaryOf(t, alignerOf(t, copies...), changed(copies[7], 100, 200)); got.Contig != 7 || got.MAPQ < 3 || got.MAPQ > 40 {
		t.Errorf("got %+v", got)
	}
}

func TestAnExpansionOfASimpleRepeatIsOneInsertion(t *testing.T) {
	rng := oracle.NewRandom(14)
	left, right := append(rng.Bases(999), 'G'), append([]byte("G"), rng.Bases(999)...)
	withCopies := func(n int) []byte { return slices.Concat(left, bytes.Repeat([]byte("CA"), n), right) }
	wantParts(t, alignerOf(t, withCopies(200)), withCopies(800), "0:0+1000M1200I1400M")
}
