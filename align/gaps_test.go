package align

import (
	"slices"
	"testing"

	"github.com/gmap/gmap/align/internal/cigar"
	"github.com/gmap/gmap/index"
	"github.com/gmap/gmap/internal/oracle"
)

// onEachStrand calls check with the parts of a read, and with those of its reverse complement.
func onEachStrand(a *Aligner, read []byte, check func(parts []Alignment)) {
	for _, result := range must(a.Reads(named(read, revcomp(read)))) {
		check(result.Parts)
	}
}

func TestATandemDuplicationInAShortReadIsAnInsertion(t *testing.T) {
	rng := oracle.NewRandom(1)
	text := rng.Bases(5000)
	a := alignerOf(t, text)
	for length := 1; length <= 80; length++ {
		at, before, after := 200+rng.IntN(4000), 40+rng.IntN(2)*rng.IntN(100), 40+rng.IntN(2)*rng.IntN(100)
		read := slices.Concat(text[at-before:at+length], text[at:at+length+after])
		read = changed(read, rng.IntN(len(read)))
		onEachStrand(a, read, func(parts []Alignment) {
			if len(parts) != 1 || !slices.Contains(parts[0].CIGAR, cigar.Op(cigar.Insertion, length)) {
				t.Errorf("%d bases between %d and %d: %v", length, before, after, spell(parts))
			}
		})
	}
}

func TestAShortReadKeepsBothSidesOfADeletion(t *testing.T) {
	rng := oracle.NewRandom(2)
	text := rng.Bases(30_000)
	a := alignerOf(t, text)
	for length := 1; length < 20_000; length += 1 + length/100*length {
		at, before, after := 200+rng.IntN(4000), 40+rng.IntN(2)*rng.IntN(100), 40+rng.IntN(2)*rng.IntN(100)
		read := slices.Concat(text[at-before:at], text[at+length:at+length+after])
		read = changed(read, []int{5 + rng.IntN(10), len(read) - 6 - rng.IntN(10)}[rng.IntN(2)])
		onEachStrand(a, read, func(parts []Alignment) {
			starts := slices.ContainsFunc(parts, func(p Alignment) bool { return p.Start == at-before })
			ends := slices.ContainsFunc(parts, func(p Alignment) bool { return p.End == at+length+after })
			if !starts || !ends || length <= 100 && len(parts) != 1 {
				t.Errorf("%d bases between %d and %d: %v", length, before, after, spell(parts))
			}
		})
	}
}

func TestAReplacedStretchHasAtMostTwoGapsAndAMatchBetweenThem(t *testing.T) {
	rng := oracle.NewRandom(3)
	text := rng.Bases(5000)
	a := alignerOf(t, text)
	for range 100 {
		flank := []int{100, 400}[rng.IntN(2)]
		sizes := []int{8 + rng.IntN(12), 60 + rng.IntN(flank/3)}
		rng.Shuffle(2, func(i, j int) { sizes[i], sizes[j] = sizes[j], sizes[i] })
		at := 500 + rng.IntN(3000)
		onEachStrand(a, slices.Concat(text[at-flank:at], rng.Bases(sizes[0]), text[at+sizes[1]:][:flank]), func(parts []Alignment) {
			if len(parts) != 1 || len(parts[0].CIGAR) != 3 && len(parts[0].CIGAR) != 5 || parts[0].End-parts[0].Start != 2*flank+sizes[1] {
				t.Errorf("%d bases for %d: %v", sizes[0], sizes[1], spell(parts))
			}
		})
	}
}

func TestTheGuaranteeHoldsWithoutCheapLongGaps(t *testing.T) {
	text := oracle.NewRandom(6).Bases(1000)
	opts := DefaultOptions()
	opts.LongGap = 0
	wantParts(t, must(New(indexOf(t, index.BuildOptions{}, text), opts)), changed(text[100:132], 10, 21), "0:100+32M")
}
