package mapper

import (
	"bytes"
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/gmap/gmap/index"
)

var defaults = MapOptions{MaxRecords: 1, MaxInsert: 1000}

func (g generator) mapOptions() MapOptions {
	return MapOptions{
		Strand:      []index.Strand{index.BothStrands, index.BothStrands, index.Forward, index.Reverse}[g.IntN(4)],
		MaxRecords:  g.oneOf(1, 1, 2, 5, 40, math.MaxInt, math.MaxInt),
		MaxHits:     g.oneOf(0, 0, 0, 1, 50),
		Trim5:       g.oneOf(0, 0, 2),
		Trim3:       g.oneOf(0, 0, 3),
		Orientation: Orientation(g.IntN(3)),
		MinInsert:   g.oneOf(0, 0, 10, 25),
		MaxInsert:   g.oneOf(25, 40, 100, 1000, math.MaxInt),
	}
}

func trimmed(read string, o MapOptions) string {
	if len(read) <= o.Trim5+o.Trim3 {
		return ""
	}
	return read[o.Trim5 : len(read)-o.Trim3]
}

func wantRecords(places int, o MapOptions) int {
	if o.MaxHits != 0 && places > o.MaxHits {
		return 0
	}
	return min(places, o.MaxRecords)
}

func TestReadsAgainstBruteForce(t *testing.T) {
	for seed := range 150 {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			g := newGenerator(seed)
			ref, opts := g.genome(), g.mapOptions()
			reads := g.reads(ref, 20, 40)
			var kept [2]bytes.Buffer
			opts.Unmapped.Writer, opts.Mapped.Writer = &kept[0], &kept[1]
			job, out := newJob(ref.index(index.KindCompact), asFASTQ(reads, false), false)
			job.batchSize = 1000
			stats := must(Map(job, opts))

			var want Stats
			var wantKept [2]string
			for i, lines := range parseSAM(t, out.String(), ref, reads) {
				pattern := trimmed(reads[i], opts)
				places := ref.places(pattern, opts.Strand)
				n := wantRecords(len(places), opts)
				checkPlaces(t, lines, places, n)
				if l := lines[0]; n > 0 {
					expect(t, l, "the matched part", [2]int{l.start, l.length}, [2]int{opts.Trim5, len(pattern)})
				}
				want.countAlone(len(places), n > 0)
				wantKept[min(n, 1)] += fmt.Sprintf("@%d\n%s\n+\n%s\n", i, reads[i], qualities(len(reads[i])))
			}
			if stats != want || stats.Reads() != len(reads) {
				t.Errorf("got %+v, want %+v", stats, want)
			}
			if got := [2]string{kept[0].String(), kept[1].String()}; got != wantKept {
				t.Errorf("unmapped and mapped reads: got %q, want %q", got, wantKept)
			}
		})
	}
}

// concordant tries every two occurrences, and returns the template length by contig and starts.
func (ref genome) concordant(patterns [2]string, o MapOptions) map[[3]int]int {
	found := map[[3]int]int{}
	seconds := ref.occurrences(patterns[1], index.BothStrands)
	for _, a := range ref.occurrences(patterns[0], o.Strand) {
		for _, b := range seconds {
			if length, ok := fits([2]index.Place{a, b}, patterns, o); ok {
				found[[3]int{a.Contig, a.Start, b.Start}] = length
			}
		}
	}
	return found
}

// fits returns the first mate's TLEN, if the places are concordant.
func fits(at [2]index.Place, patterns [2]string, o MapOptions) (length int, ok bool) {
	if at[0].Contig != at[1].Contig || (at[0].Reverse == at[1].Reverse) != (o.Orientation == FF) {
		return 0, false
	}
	firstLeads := map[Orientation]bool{FR: at[1].Reverse, RF: at[0].Reverse, FF: !at[0].Reverse}[o.Orientation]
	left, right, sign := 0, 1, 1
	if !firstLeads {
		left, right, sign = 1, 0, -1
	}
	leftEnd, rightEnd := at[left].Start+len(patterns[left]), at[right].Start+len(patterns[right])
	passed := at[right].Start < at[left].Start && rightEnd < leftEnd
	length = rightEnd - at[left].Start
	return sign * length, !passed && o.MinInsert <= length && length <= o.MaxInsert
}

// checkPairs maps reads as pairs, compares with brute force and returns the counts.
func checkPairs(t *testing.T, ref genome, reads []string, opts MapOptions) Stats {
	job, out := newJob(ref.index(index.KindCompact), asFASTQ(reads, true), true)
	job.batchSize = 1000
	stats := must(Map(job, opts))
	byRead := parseSAM(t, out.String(), ref, reads)

	strands := [2]index.Strand{opts.Strand, opts.Strand}
	if opts.Orientation != FF {
		strands[1] = map[index.Strand]index.Strand{index.Forward: index.Reverse, index.Reverse: index.Forward}[opts.Strand]
	}
	var wantStats Stats
	for i := 0; i < len(reads); i += 2 {
		lines := byRead[i : i+2]
		patterns := [2]string{trimmed(reads[i], opts), trimmed(reads[i+1], opts)}
		places := [2][]index.Place{ref.places(patterns[0], strands[0]), ref.places(patterns[1], strands[1])}
		var want map[[3]int]int
		if wantRecords(len(places[0]), opts) > 0 && wantRecords(len(places[1]), opts) > 0 {
			want = ref.concordant(patterns, opts)
		}
		total := len(want)
		for m := range 2 {
			for _, l := range lines[m] {
				expect(t, l, "being concordant", l.flags&0x2 != 0, total > 0)
				expect(t, l, "X0", l.tag("X0"), len(places[m]))
			}
		}
		if total == 0 {
			for m := range 2 {
				n := wantRecords(len(places[m]), opts)
				checkPlaces(t, lines[m], places[m], n)
				checkMateFields(t, lines[m][0], lines[1-m][0])
				wantStats.countAlone(len(places[m]), n > 0)
			}
			continue
		}
		wantStats.Concordant += 2
		n := min(total, opts.MaxRecords)
		expect(t, lines[0][0], "the numbers of records", [2]int{len(lines[0]), len(lines[1])}, [2]int{n, n})
		for k, first := range lines[0] {
			second := lines[1][k]
			key := [3]int{first.at.Contig, first.at.Start, second.at.Start}
			length, ok := fits([2]index.Place{first.at, second.at}, patterns, opts)
			expect(t, first, "being a new concordant placement", ok && want[key] != 0, true)
			delete(want, key)
			expect(t, first, "TLEN", first.tln, length)
			expect(t, first, "MAPQ", [2]int{first.mapQ, second.mapQ}, [2]int{wantQuality(total), wantQuality(total)})
			checkMateFields(t, first, second)
			checkMateFields(t, second, first)
		}
	}
	if stats != wantStats {
		t.Errorf("got %+v, want %+v", stats, wantStats)
	}
	return stats
}

func TestPairsAgainstBruteForce(t *testing.T) {
	var total Stats
	for seed := range 200 {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			g := newGenerator(seed)
			ref, opts := g.genome(), g.mapOptions()
			if opts.MaxRecords == math.MaxInt {
				opts.MaxInsert = min(opts.MaxInsert, 40) // keeps the output small
			}
			total.add(checkPairs(t, ref, g.reads(ref, 16, 30), opts))
		})
	}
	if min(total.Concordant, total.Unique, total.Repeated, total.OverLimit, total.Unmapped) < 100 {
		t.Errorf("some class of reads is hardly tested: %+v", total)
	}
}

func TestPairWithMorePlacementsThanAreHeld(t *testing.T) {
	ref, reads := genome{strings.Repeat("A", 120)}, []string{"AAAAAAAAAA", "TTTTTTTT"}
	for _, records := range []int{1, maxHeld, maxHeld + 1, math.MaxInt} {
		opts := defaults
		opts.MaxRecords = records
		checkPairs(t, ref, reads, opts)
	}
}

// The table of the partner's places is out of bounds here, so windows must cover the whole range.
func TestPartnerIsFoundAcrossWindows(t *testing.T) {
	const anchor, partner = "GATTACAGGCGTGAGCCACC", "TTTTTTTTTT"
	// The partner starts at the last position of one window and at the first of the next.
	x := genome{strings.Repeat("A", maxTable+100), anchor + strings.Repeat("C", windowStep-1-len(anchor)) + strings.Repeat("A", 11) + "CC"}.index(index.KindCompact)
	job, out := newJob(x, asFASTQ([]string{anchor, partner}, true), true)
	must(Map(job, MapOptions{MaxRecords: math.MaxInt, MaxInsert: math.MaxInt}))
	for _, length := range []int{windowStep - 1 + len(partner), windowStep + len(partner)} {
		if !strings.Contains(out.String(), fmt.Sprintf("\t%d\t%s\t", length, anchor)) {
			t.Errorf("no template of %d bases in\n%s", length, out)
		}
	}
}

// The product of the counts is 10^10, so this would not end if work followed it.
func TestPairsWithManyPlaces(t *testing.T) {
	x := genome{strings.Repeat("A", 100_019), strings.Repeat("C", 100_019)}.index(index.KindCompact)
	a, c, u := strings.Repeat("A", 20), strings.Repeat("C", 20), strings.Repeat("T", 20)
	job, out := newJob(x, asFASTQ([]string{a, u, a, c}, true), true)
	if got, want := must(Map(job, defaults)), (Stats{Concordant: 2, Repeated: 2}); got != want {
		t.Errorf("got %+v, want %+v", got, want)
	}
	if n := strings.Count(out.String(), "X0:i:100000\t"); n != 4 {
		t.Errorf("%d records have the full count, in\n%s", n, out)
	}
}

func TestRepeatCopiesAreCoveredEvenly(t *testing.T) {
	const copies, perCopy = 5, 400
	unit := newGenerator(1).bases(200)
	ref := genome{strings.Repeat(unit+"N", copies)}
	for _, paired := range []bool{false, true} {
		var reads []string
		for range copies * perCopy {
			reads = append(reads, unit[:30], reverseComplement(unit[150:]))
		}
		job, out := newJob(ref.index(index.KindCompact), asFASTQ(reads, paired), paired)
		must(Map(job, MapOptions{MaxRecords: 1, MaxInsert: 200}))
		var depth [copies]int
		for i, lines := range parseSAM(t, out.String(), ref, reads) {
			depth[lines[0].at.Start/(len(unit)+1)] += i % 2
		}
		for _, d := range depth {
			if d < perCopy*8/10 || d > perCopy*12/10 {
				t.Errorf("paired %v: copies are covered %v times", paired, depth)
			}
		}
	}
}

func TestSpellingDoesNotChangeThePrimary(t *testing.T) {
	if hashRead([]byte("r"), []byte("ACGTTGCATTG")) != hashRead([]byte("r"), []byte("acgUuGCAtug")) {
		t.Error("case or U changes the hash")
	}
}
