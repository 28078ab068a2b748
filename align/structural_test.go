package align

import (
	"bytes"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/gmap/gmap/align/internal/cigar"
	"github.com/gmap/gmap/align/internal/dp"
	"github.com/gmap/gmap/align/internal/hit"
	"github.com/gmap/gmap/index"
	"github.com/gmap/gmap/internal/oracle"
)

// A drawer makes up references and long reads.
type drawer struct{ oracle.Random }

// size is as likely in each octave.
func (d drawer) size(least, most int) int {
	return int(float64(least) * math.Pow(float64(most)/float64(least), d.Float64()))
}

func (d drawer) stretch(least, most int) []byte { return d.Bases(d.size(least, most)) }

// noisy drops, doubles or changes one base in so many.
func (d drawer) noisy(bases []byte, every int) (read []byte) {
	for i, base := range bases {
		switch d.IntN(5 * every) {
		case 0, 1:
		case 2, 3:
			read = append(read, base, base)
		case 4:
			read = append(read, changed(bases[i:i+1], 0)...)
		default:
			read = append(read, base)
		}
	}
	return read
}

// An event is a contig, a molecule that differs from it, and a check of the parts of a read, whose strands are those of the molecule.
type event struct {
	contig, molecule []byte
	isRight          func(parts []Alignment) bool
}

// One base in so many is an error.
const hifiErrors, nanoporeErrors = 500, 30

// checkEvents draws events, and aligns a read of each, from each strand by turns.
func checkEvents(t *testing.T, count int, draw func(drawer) event, errorRates ...int) {
	t.Helper()
	d := drawer{oracle.NewRandom(len(t.Name()))}
	var events []event
	var contigs [][]byte
	for range count {
		events = append(events, draw(d))
		contigs = append(contigs, events[len(events)-1].contig)
	}
	a := alignerOf(t, contigs...)
	for _, every := range errorRates {
		for i, e := range events {
			read := d.noisy(e.molecule, every)
			if i%2 == 1 {
				read = revcomp(read)
			}
			parts := must(a.Reads(named(read)))[0].Parts
			for j := range parts {
				parts[j].Reverse = parts[j].Reverse != (i%2 == 1)
			}
			if !e.isRight(parts) {
				t.Errorf("event %d with one error in %d:", i, every)
				for _, p := range parts {
					t.Logf("  %d:%d-%d, reverse %t, MAPQ %d, long gaps %v", p.Contig, p.Start, p.End, p.Reverse, p.MAPQ, longGaps(p))
				}
			}
		}
	}
}

// longGaps returns the lengths of those that no error explains. A deletion's is negative.
func longGaps(a Alignment) (gaps []int) {
	for _, op := range a.CIGAR {
		if kind, length := cigar.Split(op); length >= 20 && kind == cigar.Insertion {
			gaps = append(gaps, length)
		} else if length >= 20 && kind == cigar.Deletion {
			gaps = append(gaps, -length)
		}
	}
	return gaps
}

// whole wants one part that is hardly clipped, with long gaps of about these lengths.
func whole(gaps ...int) func([]Alignment) bool {
	return func(parts []Alignment) bool {
		isNear := func(got, want int) bool { return hit.Distance(got, want) <= 15+hit.Distance(want, 0)/50 }
		isLongClip := func(op uint32) bool { return op&15 == cigar.Clip && op>>4 > 40 }
		return len(parts) == 1 && slices.EqualFunc(longGaps(parts[0]), gaps, isNear) && !slices.ContainsFunc(parts[0].CIGAR, isLongClip)
	}
}

// covers reports whether a confident part aligns a stretch of its contig on a strand.
func covers(parts []Alignment, start, end int, reverse bool) bool {
	return slices.ContainsFunc(parts, func(p Alignment) bool {
		return p.Reverse == reverse && p.Start <= start+30 && p.End >= end-30 && p.MAPQ >= 20
	})
}

// resized is an event in which one stretch stands for another between unique flanks, and so makes one gap.
func (d drawer) resized(from, to []byte) event {
	left, right := d.stretch(900, 3000), d.stretch(900, 3000)
	if d.IntN(3) == 0 {
		from, to = to, from
	}
	return event{slices.Concat(left, from, right), slices.Concat(left, to, right), whole(len(to) - len(from))}
}

func (d drawer) units(unit []byte, count, divergence int) []byte {
	return d.Mutated(bytes.Repeat(unit, count), divergence)
}

func TestARepeatThatChangedSizeHasOneGap(t *testing.T) {
	checkEvents(t, 30, func(d drawer) event {
		unit, count := d.stretch(4, 40), d.size(5, 100)
		return d.resized(bytes.Repeat(unit, count), bytes.Repeat(unit, count+d.size(100, 9000)/len(unit)))
	}, hifiErrors, nanoporeErrors)
}

func TestCopiedUnitsOfAVNTRAreOneGap(t *testing.T) {
	checkEvents(t, 30, func(d drawer) event {
		unit := d.stretch(40, 200)
		repeat, from := d.units(unit, 40, d.size(20, 1000)), d.IntN(18)
		to := from + d.size(2, 20)
		return d.resized(repeat, slices.Concat(repeat[:to*len(unit)], repeat[from*len(unit):]))
	}, hifiErrors, nanoporeErrors)
}

func TestTandemCopiesAreOneGap(t *testing.T) {
	checkEvents(t, 30, func(d drawer) event {
		unit := d.stretch(60, 3300)
		return d.resized(unit, bytes.Repeat(unit, 2+d.IntN(3)))
	}, hifiErrors, nanoporeErrors)
}

func TestAGapBetweenFlanksThatOverlapMayLieBesideAnError(t *testing.T) {
	d := drawer{oracle.NewRandom(29)}
	left, shared, middle, right := d.Bases(1000), d.Bases(60), d.Bases(2000), d.Bases(1000)
	a := alignerOf(t, slices.Concat(left, shared, middle, shared, right))
	for extra := range 6 {
		if got := must(a.Reads(named(slices.Concat(left, shared, d.Bases(extra), right))))[0].Parts; !whole(-2060)(got) {
			t.Errorf("%d more bases: got %v", extra, spell(got))
		}
	}
}

func TestAReadThatEndsInATandemRepeatHasNoLongGap(t *testing.T) {
	checkEvents(t, 60, func(d drawer) event {
		contig := slices.Concat(d.Bases(1000), d.units(d.stretch(20, 100), 60, d.size(20, 200)))
		return event{contig, d.Mutated(contig[:len(contig)-d.IntN(600)], 200), whole()}
	}, hifiErrors, nanoporeErrors)
}

func TestAGapInAnArrayOfManyCopiesKeepsTheReadWhole(t *testing.T) {
	checkEvents(t, 8, func(d drawer) event {
		unit, gap := d.stretch(700, 1500), d.size(60, 200)
		array := bytes.Repeat(unit, d.size(30, 400))
		return event{array, slices.Concat(array[:1200], array[1200+gap:3000]), func(parts []Alignment) bool {
			return whole(-gap)(parts) && parts[0].MAPQ <= 3
		}}
	}, hifiErrors)
}

func TestAReadWithAGapAmongManyDispersedCopiesIsNotConfident(t *testing.T) {
	unit := oracle.NewRandom(28).Bases(1500)
	a := alignerOf(t, slices.Repeat([][]byte{unit}, 300)...)
	for i := range 8 {
		if got := primaryOf(t, a, slices.Concat(unit[:900+i], unit[1100+i:])); !whole(-200)([]Alignment{got}) || got.MAPQ > 3 {
			t.Errorf("%v has MAPQ %d", spell([]Alignment{got}), got.MAPQ)
		}
	}
}

func TestAVeryLongReadFromASatelliteHasAllItsGaps(t *testing.T) {
	checkEvents(t, 1, func(d drawer) event {
		const unit, units, gaps = 171, 100, 24
		e := event{contig: d.units(d.Bases(unit), units*(gaps+1), 50), isRight: whole(slices.Repeat([]int{-2 * unit}, gaps)...)}
		for stretch := range slices.Chunk(e.contig, unit*units) {
			e.molecule = append(e.molecule, stretch[2*unit:]...)
		}
		return e
	}, hifiErrors)
}

func TestAnInversionHasAPartOnTheOtherStrand(t *testing.T) {
	checkEvents(t, 40, func(d drawer) event {
		left, core, right, arm := d.stretch(400, 3000), d.stretch(200, 4000), d.stretch(400, 3000), d.Bases(d.IntN(2)*d.size(200, 3000))
		lost := d.Bases(d.IntN(2) * 900)
		left, right = slices.Concat(left, arm), slices.Concat(revcomp(arm), right)
		contig := slices.Concat(left, core, lost, right)
		return event{contig, slices.Concat(left, revcomp(core), right), func(parts []Alignment) bool {
			return len(parts) == 3 && covers(parts, len(left), len(left)+len(core), true)
		}}
	}, hifiErrors, nanoporeErrors)
}

func TestAnInversionNearALongGapKeepsItsPart(t *testing.T) {
	checkEvents(t, 10, func(d drawer) event {
		left, added, middle, core, right := d.Bases(3000), d.stretch(100, 600), d.Bases(2500), d.Bases(250), d.Bases(3000)
		return event{slices.Concat(left, middle, core, right), slices.Concat(left, added, middle, revcomp(core), right), func(parts []Alignment) bool {
			return len(parts) == 3 && covers(parts, 5500, 5750, true)
		}}
	}, hifiErrors, nanoporeErrors)
}

func TestAShortFlankOfALargeGapIsAligned(t *testing.T) {
	checkEvents(t, 30, func(d drawer) event {
		before, flank, gap, right := d.Bases(500), d.stretch(100, 600), d.stretch(2000, 25_000), d.Bases(1500)
		contig, molecule := slices.Concat(before, flank, gap, right), slices.Concat(flank, right)
		if d.IntN(2) == 0 {
			contig, molecule = slices.Concat(before, flank, right), slices.Concat(flank, gap, right)
		}
		return event{contig, molecule, func(parts []Alignment) bool {
			return covers(parts, 500, 500+len(flank), false) && covers(parts, len(contig)-1500, len(contig), false)
		}}
	}, hifiErrors)
}

func TestAMobileElementIsAnInsertionAndNoPart(t *testing.T) {
	checkEvents(t, 20, func(d drawer) event {
		left, element, right := d.stretch(900, 2000), d.stretch(300, 8000), d.stretch(900, 2000)
		contig := slices.Concat(left, right, d.Bases(11_000), element, d.Bases(300))
		return event{contig, slices.Concat(left, right[:15], element, bytes.Repeat([]byte("A"), 30), right), whole(len(element) + 45)}
	}, hifiErrors, nanoporeErrors)
}

func TestEachPassAroundACircleIsAPart(t *testing.T) {
	checkEvents(t, 20, func(d drawer) event {
		ring, passes := d.stretch(500, 5000), 1+d.IntN(5)
		return event{ring, slices.Concat(ring[len(ring)/3:], bytes.Repeat(ring, passes), ring[:len(ring)/2]), func(parts []Alignment) bool {
			return len(parts) == passes+2 && !slices.ContainsFunc(parts, func(p Alignment) bool { return longGaps(p) != nil })
		}}
	}, hifiErrors, nanoporeErrors)
}

func TestANoisyPatchDoesNotSplitARead(t *testing.T) {
	checkEvents(t, 30, func(d drawer) event {
		left, patch, right := d.Bases(2000), d.stretch(100, 1500), d.Bases(2000)
		return event{slices.Concat(left, patch, right), slices.Concat(left, d.noisy(patch, 4), right), whole()}
	}, hifiErrors)
}

func TestAGlitchInANanoporeReadMakesNoSplitAndNoStructuralGap(t *testing.T) {
	checkEvents(t, 40, func(d drawer) event {
		left, lost, right := d.Bases(4000), d.stretch(60, 500), d.Bases(4000)
		return event{slices.Concat(left, lost, right), slices.Concat(left, d.Bases(len(lost)*(96+d.IntN(8))/100), right), func(parts []Alignment) bool {
			return len(parts) == 1 && !slices.ContainsFunc(longGaps(parts[0]), func(gap int) bool { return max(gap, -gap) >= 50 })
		}}
	}, 80, nanoporeErrors)
}

func TestAnAccurateReadIsSplitAtForeignBases(t *testing.T) {
	checkEvents(t, 10, func(d drawer) event {
		left, lost, right := d.Bases(4000), d.stretch(200, 1500), d.Bases(4000)
		return event{slices.Concat(left, lost, right), slices.Concat(left, d.Bases(len(lost)), right), func(parts []Alignment) bool { return len(parts) == 2 }}
	}, hifiErrors)
}

func TestNewBasesInALongGapAreOneInsertion(t *testing.T) {
	checkEvents(t, 20, func(d drawer) event {
		left, old, added, right := d.Bases(800), d.stretch(500, 3000), d.stretch(40, 200), d.Bases(800)
		return event{slices.Concat(left, old, right), slices.Concat(left, added, right), func(parts []Alignment) bool {
			return whole(len(added), -len(old))(parts) || whole(-len(old), len(added))(parts)
		}}
	}, hifiErrors)
}

func TestAScrapOfAForeignReadIsNotConfident(t *testing.T) {
	checkEvents(t, 30, func(d drawer) event {
		relative, divergence := d.stretch(40, 300), 1<<30
		if d.IntN(2) == 0 {
			relative, divergence = d.stretch(300, 4000), 25
		}
		contig := slices.Concat(d.Bases(9000), relative, d.Bases(9000))
		return event{contig, slices.Concat(d.Bases(5000), d.Mutated(relative, divergence), d.Bases(3000)), func(parts []Alignment) bool {
			return len(parts) == 1 && parts[0].MAPQ < 10
		}}
	}, hifiErrors)
}

func TestAnOverhangMakesNoPartOnRelatives(t *testing.T) {
	checkEvents(t, 30, func(d drawer) event {
		// Each of these would make the next look like a true part.
		relatives, end := [][]byte{d.Bases(120), d.Bases(90), d.Bases(120)}, d.stretch(300, 3000)
		contig := slices.Concat(d.Bases(3000), relatives[2], d.Bases(900), relatives[1], d.Bases(900), relatives[0], d.Bases(11_000), end)
		return event{contig, slices.Concat(end, d.Bases(2000), slices.Concat(relatives...), d.Bases(2000)), func(parts []Alignment) bool {
			return len(parts) == 1 && covers(parts, len(contig)-len(end), len(contig), false)
		}}
	}, hifiErrors)
}

func TestAReadFromADistantStrainIsConfident(t *testing.T) {
	checkEvents(t, 10, func(d drawer) event {
		contig := d.Bases(8000)
		return event{contig, slices.Concat(d.Mutated(contig[2000:5000], 20), d.Bases(800)), func(parts []Alignment) bool { return covers(parts, 2050, 4950, false) }}
	}, hifiErrors)
}

func TestANoisyReadThatIsMostlyForeignIsConfident(t *testing.T) {
	checkEvents(t, 10, func(d drawer) event {
		contig := d.Bases(20_000)
		return event{contig, slices.Concat(d.Mutated(contig[2000:3500], 50), d.Bases(6000)), func(parts []Alignment) bool { return covers(parts, 2050, 3450, false) }}
	}, nanoporeErrors)
}

func TestAShortRelativeAcrossAnErrorLeavesMAPQAlone(t *testing.T) {
	d := drawer{oracle.NewRandom(24)}
	contig := d.Bases(1500)
	read := changed(contig, 500, 502, 1000, 1002)
	if got := primaryOf(t, alignerOf(t, contig, bytes.Repeat(slices.Concat(read[485:515], []byte("N"), read[985:1015], []byte("N")), 100)), read); got.MAPQ != 60 {
		t.Errorf("got %+v", got)
	}
}

func TestAnErrorThatFitsOneOfVeryManyCopiesDoesNotMakeItConfident(t *testing.T) {
	d := drawer{oracle.NewRandom(25)}
	gene := d.Bases(600)
	copies := changed(gene, 50, 500) // as far from the read as the gene is
	for range 5000 {
		copies = append(copies, changed(gene, 55+d.IntN(20), 75+d.IntN(20))...)
	}
	if got := primaryOf(t, alignerOf(t, copies, gene), changed(gene, 50, 100, 300)); got.MAPQ > 3 {
		t.Errorf("got %+v", got)
	}
}

func TestWithoutCheapLongGapsAGapIsStillWhole(t *testing.T) {
	contig := oracle.NewRandom(26).Bases(7000)
	opts := DefaultOptions()
	opts.LongGap = 0
	if got := primaryOf(t, must(New(indexOf(t, index.BuildOptions{}, contig), opts)), slices.Concat(contig[:1000], contig[6000:])); got.Score != 2000-5006 {
		t.Errorf("%v scores %d", spell([]Alignment{got}), got.Score)
	}
}

func TestAReadGoesToTheAlleleThatItFitsBest(t *testing.T) {
	d := drawer{oracle.NewRandom(20)}
	for _, count := range []int{12, 40, 60, 400} {
		gene := d.Bases(1200)
		alleles := [][]byte{gene}
		for range count {
			alleles = append(alleles, changed(gene, d.Perm(len(gene))[:1+d.IntN(3)]...))
		}
		a := alignerOf(t, alleles...)
		for i := range 30 {
			read := changed(alleles[i%2*d.IntN(count)], d.Perm(len(gene))[:d.IntN(7)+i%3/2*25]...)
			var distances []int
			for _, allele := range alleles {
				distances = append(distances, 0)
				for at := range allele {
					distances[len(distances)-1] += min(int(allele[at]^read[at]), 1)
				}
			}
			got := primaryOf(t, a, read)
			own := distances[got.Contig]
			slices.Sort(distances)
			// Among very many, the best may be missed, but then MAPQ says so.
			if own > distances[0] && count < 100 || distances[1] <= own && got.MAPQ > 3 {
				t.Errorf("%d alleles: MAPQ %d with %d mismatches, and the best have %v", count, got.MAPQ, own, distances[:2])
			}
		}
	}
}

func TestAGapInAnImpureShortRepeatGetsItsBestScore(t *testing.T) {
	d := drawer{oracle.NewRandom(21)}
	opts := DefaultOptions()
	const reads = 40
	worse := 0
	for range reads {
		left, repeat, right := d.Bases(260), d.units([]byte("TA"), 70, 12), d.Bases(260)
		contig := slices.Concat(left, repeat, right)
		read := slices.Concat(left, d.Mutated(slices.Concat(repeat[:40], repeat[80:]), 15), right)
		best, _ := dp.New(opts.scores()).Align(dp.Problem{Read: read, Text: contig, Low: -200, High: 200, StartClip: opts.ClipCost, EndClip: opts.ClipCost})
		if totalAfterClips(primaryOf(t, alignerOf(t, contig), read), opts) < best {
			worse++
		}
	}
	if worse > 2 {
		t.Errorf("%d of %d reads score less than they could", worse, reads)
	}
}

func TestAnALTContigDoesNotHideALongReadsChromosome(t *testing.T) {
	d := drawer{oracle.NewRandom(22)}
	chromosome := d.Bases(9000)
	own, relative := d.Bases(4000), chromosome[8000:8150]
	alt := slices.Concat(d.Mutated(chromosome[:6000], 50), own[:2000], relative, own[2000:])
	opts := DefaultOptions()
	opts.Alternates = NewAlternates([]int{1})
	a := must(New(indexOf(t, index.BuildOptions{}, chromosome, alt), opts))
	results := must(a.Reads(named(alt[1000:5000], alt[6000:])))
	if got := results[0]; !covers(got.Parts, 1000, 5000, false) || got.Parts[0].Contig != 0 || len(got.Alternate) != 1 {
		t.Errorf("got %v and %v", spell(got.Parts), spell(got.Alternate))
	}
	if got := spell(results[1].Parts); !slices.Equal(got, []string{"1:6000+4150M"}) {
		t.Errorf("a read of the ALT contig's own bases: got %v", got)
	}
}

func TestALongReadFindsItsChromosomeAmongManyALTContigs(t *testing.T) {
	d := drawer{oracle.NewRandom(27)}
	contigs, alternates := [][]byte{d.Bases(6000)}, []int(nil)
	for i := range 40 {
		contigs, alternates = append(contigs, d.Mutated(contigs[0], 1000)), append(alternates, i+1)
	}
	opts := DefaultOptions()
	opts.Alternates = NewAlternates(alternates)
	a := must(New(indexOf(t, index.BuildOptions{}, contigs...), opts))
	if got := primaryOf(t, a, slices.Concat(contigs[7][:4000], contigs[7][4300:])); got.Contig != 0 || !whole(-300)([]Alignment{got}) {
		t.Errorf("got %v", spell([]Alignment{got}))
	}
}

func TestALongReadIsExplained(t *testing.T) {
	d := drawer{oracle.NewRandom(23)}
	contig := d.Bases(9000)
	a := alignerOf(t, contig)
	var text strings.Builder
	a.Explain([]byte("r1"), &text)
	must(a.Reads(named(contig, slices.Concat(contig[:1000], d.Bases(500), contig[7000:7060], d.Bases(500)))))
	for _, want := range []string{"seed at bases 1-100", "block c0:1,", "dropped: bases 1"} {
		if strings.Count(text.String(), want) != 1 {
			t.Errorf("want %q once in %s", want, &text)
		}
	}
}

// Reads pieced together from an awkward reference reach the odd corners of chaining.
func TestCollagesHaveSoundParts(t *testing.T) {
	for seed := range 30 {
		d := drawer{oracle.NewRandom(seed)}
		contigs := [][]byte{d.Awkward(3000), slices.Concat(d.Bases(1500), d.units(d.stretch(2, 200), 30, 50), []byte("NNNNN"), d.Bases(1500))}
		opts := DefaultOptions()
		opts.EndToEnd = seed%3 == 0
		if seed%2 == 0 {
			opts.MatchScore, opts.MismatchCost, opts.GapOpen, opts.GapExtend = d.size(1, 26), d.size(1, 101), d.size(1, 200)-1, d.size(1, 51)
			opts.ClipCost, opts.LongGap, opts.MinSeedLength = d.size(1, 1000)-1, d.IntN(40), d.size(10, 30)
		}
		a := must(New(indexOf(t, index.BuildOptions{}, contigs...), opts))
		for range 10 {
			var read []byte
			for len(read) < 1500 {
				piece := d.Stretch([][]byte{contigs[0], contigs[1], contigs[1], revcomp(contigs[1]), d.Bases(900)}[d.IntN(5)], d.size(5, 900))
				read = append(read, d.noisy(bytes.ToUpper(piece), d.size(5, 500))...)
			}
			result := must(a.Reads(named(read)))[0]
			for _, p := range slices.Concat(result.Parts, result.Others) {
				inRead, inContig, kinds := 0, 0, ""
				for _, op := range p.CIGAR {
					kind, length := cigar.Split(op)
					kinds += "MIDNS"[kind : kind+1]
					if kind != cigar.Deletion {
						inRead += length
					}
					if kind == cigar.Deletion || kind == cigar.Match {
						inContig += length
					}
				}
				kinds = strings.Trim(kinds, "S")
				isSound := inRead == len(read) && p.Start >= 0 && p.Start+inContig == p.End && p.End <= len(contigs[p.Contig])
				if !isSound || kinds[0] != 'M' || strings.Count(kinds, "M") != (len(kinds)+1)/2 || len(kinds)%2 == 0 {
					t.Fatalf("seed %d: %v", seed, spell([]Alignment{p}))
				}
			}
		}
	}
}
