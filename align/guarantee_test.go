package align

import (
	"slices"
	"testing"

	"github.com/gmap/gmap/internal/oracle"
)

// checkGuarantee compares a result with every place that brute force finds, and reports whether there is one.
func checkGuarantee(t *testing.T, contigs [][]byte, read []byte, result Result) bool {
	t.Helper()
	tolerance := oracle.Tolerance{Max: guaranteedMismatches}
	if len(read) < guaranteedLength {
		tolerance.Max = 0
	}
	places := oracle.Near(contigs, read, tolerance)
	if len(places) == 0 || len(read) < DefaultOptions().MinSeedLength {
		return false
	}
	if len(result.Parts) == 0 {
		t.Fatalf("%s is unmapped, but lies at %v", read, places[0])
	}
	got := result.Parts[0]
	fewest := slices.MinFunc(places, func(p, q oracle.NearPlace) int { return p.Mismatches - q.Mismatches }).Mismatches
	if total := totalAfterClips(got, DefaultOptions()); total < len(read)-5*fewest {
		t.Fatalf("%s totals %d at %v, but has a place with %d mismatches", read, total, spell(result.Parts), fewest)
	}
	start := got.Start
	if got.CIGAR[0]&15 != 0 {
		start -= int(got.CIGAR[0] >> 4)
	}
	own := slices.IndexFunc(places, func(p oracle.NearPlace) bool {
		return p.Contig == got.Contig && p.Start == start && p.Reverse == got.Reverse
	})
	hasGap := slices.ContainsFunc(got.CIGAR, func(op uint32) bool { return op&15 == 1 || op&15 == 2 })
	for i, p := range places {
		if own >= 0 && !hasGap && i != own && p.Mismatches <= places[own].Mismatches && got.MAPQ > tiedMAPQ {
			t.Fatalf("%s has MAPQ %d at %v, but %v is as good", read, got.MAPQ, places[own], p)
		}
	}
	return true
}

func TestGuaranteeAgainstBruteForce(t *testing.T) {
	covered := 0
	for seed := range 15 {
		rng := oracle.NewRandom(seed)
		contigs := rng.Contigs(3000)
		if seed%3 == 0 { // more copies than any round lists, which differ in few bases
			contigs = [][]byte{family(rng, rng.Bases(70), 400, 20+seed*6), rng.Bases(700)}
		}
		var reads [][]byte
		for range 60 {
			contig := contigs[rng.IntN(len(contigs))]
			n := min([]int{19, 31, 32, 33, 40, 56, 60, 70, 150, 600}[rng.IntN(10)], len(contig))
			start := []int{0, len(contig) - n, rng.IntN(len(contig) - n + 1), rng.IntN(len(contig) - n + 1)}[rng.IntN(4)]
			read := oracle.Normal(contig[start : start+n])
			for range rng.IntN(3) {
				read[[]int{0, n - 1, rng.IntN(n), rng.IntN(n)}[rng.IntN(4)]] = "ACGTACGTN"[rng.IntN(9)]
			}
			if rng.IntN(2) == 0 {
				read = revcomp(read)
			}
			reads = append(reads, read)
		}
		for i, result := range must(alignerOf(t, contigs...).Reads(named(reads...))) {
			if checkGuarantee(t, contigs, reads[i], result) {
				covered++
			}
		}
	}
	if covered < 300 {
		t.Errorf("only %d reads were covered", covered)
	}
}

func TestGuaranteeNeedsNoSeed(t *testing.T) {
	text := oracle.NewRandom(1).Bases(1000)
	wantParts(t, alignerOf(t, text), changed(text[100:132], 10, 21), "0:100+32M")
	wantParts(t, alignerOf(t, text), changed(text[100:131], 15))
}

func TestGuaranteeHoldsForALongReadInManyCopies(t *testing.T) {
	rng := oracle.NewRandom(2)
	unit := rng.Bases(900)
	read := changed(unit, 300, 600)
	// Longer matches elsewhere hide each stretch that the read shares with its place.
	decoys := [][]byte{read[:400], read[250:650], read[500:]}
	wantParts(t, alignerOf(t, append(decoys, unit)...), read, "3:0+900M")
}

func TestAPlaceWithAsManyMismatchesIsATieHoweverItScores(t *testing.T) {
	read := oracle.NewRandom(3).Bases(100)
	got := primaryOf(t, alignerOf(t, changed(read, 98, 99), changed(read, 30, 60)), read)
	if got.Score != 98 || got.MAPQ > tiedMAPQ {
		t.Errorf("got %+v", got)
	}
}

func TestGuaranteeHoldsWithLongSeeds(t *testing.T) {
	rng := oracle.NewRandom(4)
	text := slices.Concat(family(rng, rng.Bases(150), 4, 100), rng.Bases(800))
	for _, length := range []int{31, 60, 149, 400, MaxReadLength} {
		var reads [][]byte
		for range 40 {
			read := rng.Stretch(text, []int{32, 59, 100, 150, 600}[rng.IntN(5)])
			reads = append(reads, changed(read, []int{len(read) / 3, 2 * len(read) / 3}[:rng.IntN(3)]...))
		}
		a := alignerWith(t, func(o *Options) { o.MinSeedLength = length }, text)
		for i, result := range must(a.Reads(named(reads...))) {
			if len(reads[i]) >= guaranteedLength && !checkGuarantee(t, [][]byte{text}, reads[i], result) {
				t.Fatalf("%s has no place", reads[i])
			}
		}
	}
}

func TestGuaranteeFindsATieThatNoSeedLeadsTo(t *testing.T) {
	read := oracle.NewRandom(5).Bases(40)
	// The first place has one of the two pieces whole, and the second has no stretch as long as a seed.
	got := must(alignerOf(t, changed(read, 25, 33), changed(read, 13, 27)).Reads(named(read)))[0]
	if got.Parts[0].MAPQ > tiedMAPQ || len(got.Others) != 1 {
		t.Error(summary(got))
	}
}
