package align

import (
	"slices"
	"strings"
	"testing"

	"github.com/gmap/gmap/index"
	"github.com/gmap/gmap/internal/oracle"
)

// maxListedAlternates is what the manual promises.
const maxListedAlternates = 200

// alignerWithAlternates has a chromosome as contig 0, and ALT contigs after it.
func alignerWithAlternates(t *testing.T, chromosome []byte, alternates ...[]byte) *Aligner {
	opts := DefaultOptions()
	opts.Alternates = NewAlternates(every(1, 1, 1+len(alternates)))
	return must(New(indexOf(t, index.BuildOptions{}, append([][]byte{chromosome}, alternates...)...), opts))
}

// inEachForm checks the results of a single read, of two mates and of a long read, all from the start of a text.
func inEachForm(t *testing.T, a *Aligner, text []byte, isRight func(Result) bool) {
	t.Helper()
	for form, results := range map[string]func() ([]Result, error){
		"single": func() ([]Result, error) { return a.Reads(named(text[:150], revcomp(text[:150]))) },
		"mate":   func() ([]Result, error) { return a.Pairs(named(ends(text[:400], FR)), InsertsAround(400, 30)) },
		"long":   func() ([]Result, error) { return a.Reads(named(text[:1500], revcomp(text[:1500]))) },
		"long mates": func() ([]Result, error) {
			return a.Pairs(named(text[:600], revcomp(text[900:1500])), InsertsAround(1500, 30))
		},
	} {
		for i, got := range must(results()) {
			if len(got.Parts) != 1 || got.Proper != strings.Contains(form, "mate") || !isRight(got) {
				t.Errorf("%s %d: %s", form, i, summary(got))
			}
		}
	}
}

func contigsOf(alignments []Alignment) (contigs []int) {
	for _, a := range alignments {
		contigs = append(contigs, a.Contig)
	}
	return contigs
}

// onChromosome reports whether a read lies confidently on contig 0.
func onChromosome(r Result) bool { return r.Parts[0].Contig == 0 && r.Parts[0].MAPQ >= 20 }

func isLong(r Result) bool { return r.Parts[0].End-r.Parts[0].Start > longestShort }

func TestAnEqualALTContigIsListedAndLowersNoMAPQ(t *testing.T) {
	text := oracle.NewRandom(1).Bases(2000)
	inEachForm(t, alignerWithAlternates(t, text, text, text), text[200:], func(r Result) bool {
		return onChromosome(r) && r.Parts[0].MAPQ == maxMAPQ && len(r.Alternate) == 0 && slices.Equal(slices.Sorted(slices.Values(contigsOf(r.Others))), []int{1, 2})
	})
	inEachForm(t, alignerOf(t, text, text, text), text[200:], func(r Result) bool { return r.Parts[0].MAPQ == 0 })
}

func TestABetterALTPlaceIsWrittenTooAndJudgedAmongAllPlaces(t *testing.T) {
	text := oracle.NewRandom(2).Bases(2000)
	haplotype := changed(text, every(40, 10, 2000)...)
	inEachForm(t, alignerWithAlternates(t, text, haplotype), haplotype[200:], func(r Result) bool {
		return onChromosome(r) && slices.Equal(contigsOf(r.Alternate), []int{1}) && r.Alternate[0].Edits == 0 && r.Alternate[0].MAPQ >= 30
	})
	inEachForm(t, alignerWithAlternates(t, text, haplotype, haplotype), haplotype[200:], func(r Result) bool {
		return onChromosome(r) && len(r.Alternate) == 1 && r.Alternate[0].MAPQ <= tiedMAPQ
	})
	inEachForm(t, alignerWithAlternates(t, text, haplotype), text[200:], func(r Result) bool { return onChromosome(r) && len(r.Alternate) == 0 })

	// The chromosome is a rival of the ALT place, though not the other way round.
	read := changed(text[:150], 75)
	got := must(alignerWithAlternates(t, text, read).Reads(named(read)))[0]
	if got.Parts[0].MAPQ != maxMAPQ || len(got.Alternate) != 1 || got.Alternate[0].MAPQ > 30 {
		t.Error(summary(got))
	}
}

func TestALTPlacesAreAlignedWithGaps(t *testing.T) {
	text := oracle.NewRandom(11).Bases(300)
	haplotype := changed(text, 20, 140)
	a := alignerWithAlternates(t, text, haplotype, slices.Delete(slices.Clone(haplotype), 100, 102))
	got := must(a.Reads(named(slices.Concat(haplotype[:50], haplotype[53:153]))))[0]
	if len(got.Alternate) != 1 || got.Alternate[0].Score != 150-9 || len(got.Others) != 2 || got.Others[1].Score != 148-9-8 {
		t.Errorf("%s: %v", summary(got), spell(got.Others))
	}
}

func TestAScrapOnAnALTContigIsNotWritten(t *testing.T) {
	rng := oracle.NewRandom(12)
	text, novel := rng.Bases(100), rng.Bases(29)
	if got := must(alignerWithAlternates(t, text, novel).Reads(named(slices.Concat(text, novel))))[0]; len(got.Parts) != 1 || len(got.Alternate) > 0 {
		t.Error(summary(got))
	}
}

func TestALTCopiesThatWereNotLookedAtLowerTheMAPQOfAnALTPlace(t *testing.T) {
	rng := oracle.NewRandom(13)
	unit := rng.Bases(60)
	read := changed(unit, 30)
	a := alignerWithAlternates(t, rng.Bases(100), read, slices.Repeat(slices.Concat(unit, []byte("N")), 3000))
	// A single read would have many of them looked at, for the guarantee.
	if got := must(a.Pairs(named(read, nil), Inserts{}))[0]; got.Parts[0].Contig != 1 || got.Parts[0].MAPQ > tiedMAPQ {
		t.Error(summary(got))
	}
}

func TestCopiesOnAChromosomeStillTieBesideAnALTContig(t *testing.T) {
	text := oracle.NewRandom(3).Bases(2000)
	haplotype := changed(text, every(40, 10, 2000)...)
	inEachForm(t, alignerWithAlternates(t, slices.Concat(text, text), haplotype), haplotype[200:], func(r Result) bool {
		return r.Parts[0].Contig == 0 && r.Parts[0].MAPQ <= tiedMAPQ && slices.Equal(contigsOf(r.Others), []int{0, 1})
	})
}

func TestAReadThatFitsOnlyALTContigsLiesThere(t *testing.T) {
	rng := oracle.NewRandom(4)
	text, novel := rng.Bases(2000), rng.Bases(2000)
	inEachForm(t, alignerWithAlternates(t, text, novel), novel[200:], func(r Result) bool {
		return r.Parts[0].Contig == 1 && r.Parts[0].MAPQ == maxMAPQ && len(r.Alternate)+len(r.Others) == 0
	})
	inEachForm(t, alignerWithAlternates(t, text, novel, novel), novel[200:], func(r Result) bool {
		return r.Parts[0].MAPQ <= tiedMAPQ && len(r.Alternate) == 0 && len(r.Others) == 1
	})
}

func TestAMateFollowsToAnALTContigOnlyForAProperPair(t *testing.T) {
	rng := oracle.NewRandom(5)
	text := rng.Bases(2000)
	haplotype := slices.Concat(text[:1000], rng.Bases(1000))
	copy(text[1500:], changed(haplotype[800:900], 70, 76, 82, 88, 94))
	a := alignerWithAlternates(t, text, haplotype)
	shared, novel := ends(haplotype[800:1200], FR)
	seedless := changed(shared, every(15, 10, 95)...)
	for name, c := range map[string]struct {
		mate     []byte
		contig   int
		isProper bool
	}{
		"near":                         {shared, 1, true},
		"without a seed":               {seedless, 1, true},
		"far better on the chromosome": {text[1500:1600], 0, false},
		"far":                          {text[:100], 0, false},
	} {
		results := must(a.Pairs(named(c.mate, novel, novel, c.mate), InsertsAround(400, 30)))
		for i, contig := range []int{c.contig, 1, 1, c.contig} {
			if got := results[i]; !slices.Equal(contigsOf(got.Parts), []int{contig}) || got.Proper != c.isProper || got.Parts[0].MAPQ < 20 {
				t.Errorf("%s, mate %d: %s", name, i, summary(got))
			}
		}
	}
}

func TestPairsAreChosenAmongPlacesOffALTContigs(t *testing.T) {
	text := oracle.NewRandom(6).Bases(3000)
	haplotype := slices.Concat(text[:500], text[2500:])
	for _, got := range must(alignerWithAlternates(t, text, haplotype).Pairs(named(ends(haplotype[300:700], FR)), InsertsAround(400, 30))) {
		if got.Proper || !onChromosome(got) {
			t.Error(summary(got))
		}
	}
}

func TestUpTo200ALTPlacesAreListed(t *testing.T) {
	text := oracle.NewRandom(7).Bases(1500)
	for _, copies := range []int{7, 30, 150, 260} {
		inEachForm(t, alignerWithAlternates(t, text, slices.Repeat([][]byte{text}, copies)...), text, func(r Result) bool {
			want := min(copies, maxListedAlternates)
			if isLong(r) { // It keeps fewer rivals.
				return onChromosome(r) && len(r.Others) <= want && len(r.Others) >= min(want, 64)
			}
			return onChromosome(r) && len(r.Others) == want
		})
	}
}

func TestHundredsOfALTAllelesDoNotHideTheirGene(t *testing.T) {
	rng := oracle.NewRandom(8)
	gene := rng.Bases(1500)
	// The alleles share more with each other than with the gene, so it is never among a read's best places.
	ancestor := changed(gene, every(45, 20, 1500)...)
	var alleles [][]byte
	for range 500 {
		alleles = append(alleles, rng.Mutated(ancestor, 300))
	}
	a := alignerWithAlternates(t, gene, alleles...)
	for _, allele := range alleles[:5] {
		inEachForm(t, a, allele, func(r Result) bool {
			return onChromosome(r) && len(r.Alternate) == 1
		})
	}
}

func TestTheGuaranteeHoldsWhereManyALTCopiesFitBetter(t *testing.T) {
	for seed, copies := range []int{1, 9, 70, 1200} {
		rng := oracle.NewRandom(seed)
		allele := rng.Bases(160)
		chromosome := family(rng, allele, 1+seed%2, 25)
		a := alignerWithAlternates(t, chromosome, family(rng, allele, copies, 1<<30))
		var reads [][]byte
		for range 60 {
			reads = append(reads, rng.Stretch(allele, []int{20, 32, 36, 50, 75}[rng.IntN(5)]))
		}
		covered := 0
		for i, result := range must(a.Reads(named(reads...))) {
			if !checkGuarantee(t, [][]byte{chromosome}, reads[i], result) {
				continue
			}
			covered++
			if result.Parts[0].Contig != 0 {
				t.Fatalf("%d copies, %s: %s", copies, reads[i], summary(result))
			}
		}
		if covered < 10 {
			t.Errorf("only %d reads were covered", covered)
		}
	}
}

func TestInsertsAreLearnedBesideALTContigs(t *testing.T) {
	rng := oracle.NewRandom(9)
	text := rng.Bases(5000)
	var mates [][]byte
	for i := range 100 {
		first, second := ends(text[40*i:][:350+i], FR)
		mates = append(mates, first, second)
	}
	in, sure, err := alignerWithAlternates(t, text, slices.Repeat([][]byte{text}, 7)...).LearnInserts(named(mates...))
	if err != nil || sure != 100 || in.Mean != 399.5 {
		t.Errorf("got %+v from %d pairs, and %v", in, sure, err)
	}
}

func TestAlternatesMustBeContigsOfTheIndex(t *testing.T) {
	text := oracle.NewRandom(10).Bases(200)
	x, opts := indexOf(t, index.BuildOptions{}, text, text), DefaultOptions()
	for _, contig := range []int{-1, 2} {
		opts.Alternates = NewAlternates([]int{1, contig})
		if _, err := New(x, opts); err == nil || !strings.Contains(err.Error(), "alternate contig") {
			t.Errorf("contig %d: %v", contig, err)
		}
	}
	// With none or all, the contigs are alike.
	for _, c := range []struct {
		contigs []int
		mapq    int
	}{{nil, 0}, {[]int{0, 1}, 0}, {[]int{1, 1}, maxMAPQ}} {
		opts.Alternates = NewAlternates(c.contigs)
		clear(c.contigs) // the caller keeps its list
		if got := primaryOf(t, must(New(x, opts)), text); got.MAPQ != c.mapq {
			t.Errorf("got MAPQ %d, want %d", got.MAPQ, c.mapq)
		}
	}
}
