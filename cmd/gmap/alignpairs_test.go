package main

import (
	"encoding/json"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/gmap/gmap/cmd/gmap/internal/aligner"
	"github.com/gmap/gmap/internal/oracle"
)

var (
	plain  = dna(1, 30000)
	repeat = dna(2, 500)
	// twice has the repeat at 1000, and reversed at 3500.
	twice = dna(3, 1000) + repeat + dna(4, 2000) + reversed(repeat) + dna(5, 1000)
)

func newPlainGenome(t *testing.T, tools ...string) genome {
	return newGenome(t, map[string]string{"plain": plain, "twice": twice}, tools...)
}

// endsOf reads 100 bases from each end of a fragment, and on into the adapters if it is shorter.
func endsOf(fragment string) pair {
	return pair{(fragment + dna(6, 100))[:100], (reversed(fragment) + dna(7, 100))[:100]}
}

// library draws pairs from either strand of plain.
func library(count int, mean, sd float64) (pairs []pair) {
	r := oracle.NewRandom(int(mean))
	for range count {
		pairs = append(pairs, endsOf(string(r.Stretch([]byte(plain), int(math.Round(mean+sd*r.NormFloat64()))))))
	}
	return pairs
}

func TestAlignTakesEveryPeakOfInsertsAsProper(t *testing.T) {
	g := newPlainGenome(t)
	amplicon := []pair{endsOf(plain[2000:2280])}
	withIndels := []pair{endsOf(plain[2000:2040] + plain[2044:2280]), endsOf(plain[2000:2140] + "ACGTAC" + plain[2140:2280]), endsOf(plain[2000:2325])}
	rare := slices.Repeat([]pair{endsOf(plain[9000:9500])}, 10)
	g.expect(g.alignAfter(slices.Repeat(amplicon, 300), "", slices.Concat(withIndels, rare)...), "proper", times(26, "true")...)

	cellFree := slices.Concat(library(400, 167, 8), library(20, 334, 8))
	g.expect(g.alignAfter(cellFree, "", endsOf(plain[500:840]), endsOf(plain[500:1400])), "proper", "true", "true", "false", "false")
}

func TestAlignLearnsTheOrientation(t *testing.T) {
	g := newPlainGenome(t)
	for want, turn := range map[[2]string]func(pair) pair{
		{"83 2800", "163 -2800"}: func(p pair) pair { return pair{reversed(p[0]), reversed(p[1])} },
		{"67 2900", "131 -2900"}: func(p pair) pair { return pair{p[0], reversed(p[1])} },
	} {
		others := library(30, 300, 30) // as every library of mate pairs has
		for _, p := range library(200, 3000, 150) {
			others = append(others, turn(p))
		}
		for _, flags := range []string{"", "--insert 3000,150"} {
			g.expect(g.alignAfter(others, flags, turn(endsOf(plain[4000:7000]))), "FLAG TLEN", want[:]...)
		}
	}
}

func TestAlignPlacesARepeatedMateByTheOther(t *testing.T) {
	g := newPlainGenome(t)
	pairs := []pair{endsOf(twice[880:1180]), endsOf(twice[3380:3680])}
	for _, others := range [][]pair{nil, library(200, 300, 30)} {
		g.expect(g.alignAfter(others, "", pairs...), "FLAG POS trust", "99 881 sure", "147 1081 sure", "99 3381 sure", "147 3581 sure")
	}
	g.expect(g.alignAfter(nil, "--hic", pairs[0]), "proper trust", "false sure", "false tie")
}

func TestAlignRescuesAMateWithoutASeed(t *testing.T) {
	g := newPlainGenome(t)
	p := endsOf(plain[3000:3300])
	for at := 12; at < 90; at += 15 {
		p[1] = p[1][:at] + unlike(p[1][at:at+1]) + p[1][at+1:]
	}
	g.expect(g.alignAfter(library(200, 300, 30), "", p), "FLAG POS CIGAR NM", "99 3001 100M 0", "147 3201 100M 6")
	g.expect(g.alignAfter(nil, "--hic", p), "FLAG", "73", "133")
}

func TestAlignKeepsAPairInARepeatTogether(t *testing.T) {
	g := newPlainGenome(t)
	var pairs []pair
	for start := 0; start < 200; start += 10 {
		pairs = append(pairs, endsOf(repeat[start:start+300]))
	}
	lines := g.alignAfter(library(200, 300, 30), "", pairs...)
	g.expect(lines, "proper trust", times(40, "true tie")...)
	inFirstCopy := 0
	for _, l := range lines {
		otherStrand, length := "-", "300"
		if l.has(0x10) {
			otherStrand, length = "+", "-300"
		}
		g.expect([]samLine{l}, "TLEN XA", fmt.Sprintf("%s twice,%s%d,100M,0;", length, otherStrand, 4902-l.number("POS")))
		if l.number("POS") < 2000 {
			inFirstCopy++
		}
	}
	if inFirstCopy < 8 || inFirstCopy > 32 {
		t.Errorf("%d of 40 reads lie in the first of two copies", inFirstCopy)
	}
}

func TestAlignKeepsAShortInsertAsTLEN(t *testing.T) {
	g := newPlainGenome(t)
	for _, size := range []int{45, 70, 97, 99, 100, 101} {
		lines := g.alignAfter(library(200, 160, 45), "", endsOf(plain[800:800+size]))
		g.expect(lines, "FLAG TLEN", fmt.Sprint("99 ", size), fmt.Sprint("147 ", -size))
	}
}

func TestAlignLeavesJunkMatesUnmapped(t *testing.T) {
	g := newPlainGenome(t)
	var pairs []pair
	for _, junk := range []string{strings.Repeat("G", 100), strings.Repeat("N", 100), "", "A", dna(8, 100)} {
		pairs = append(pairs, pair{plain[900:1000], junk})
	}
	lines := g.alignAfter(library(200, 300, 30), "", pairs...)
	g.expect(lines, "FLAG RNAME POS TLEN MC MQ", times(len(pairs), "73 plain 901 0 - -", "133 plain 901 0 100M 60")...)
}

func TestAlignAppliesTheLeastScoreToPairs(t *testing.T) {
	g := newPlainGenome(t)
	others := library(200, 160, 45)
	foreign := endsOf(unlike(plain[2962:3000]) + plain[3000:3024] + unlike(plain[3024:3062]))
	g.expect(g.alignAfter(others, "", foreign), "FLAG", "77", "141")
	g.expect(g.alignAfter(others, "--min-score 24", foreign), "FLAG CIGAR", "99 38S24M38S", "147 38S24M38S")

	whole := pair{plain[5000:5100], reversed(plain[5140:5165])}
	g.expect(g.alignAfter(others, "", whole), "FLAG CIGAR", "99 100M", "147 25M")
}

func TestAlignPointsEachPartToTheMatesPrimary(t *testing.T) {
	g := newPlainGenome(t)
	others := library(200, 300, 30)
	junction := pair{reversed(twice[2000:2040]) + plain[6040:6100], reversed(plain[6200:6300])}
	lines := g.alignAfter(others, "", junction)
	g.expect(lines, "FLAG RNAME RNEXT PNEXT", "99 plain = 6201", "2163 twice plain 6201", "147 plain = "+lines[0]["POS"])
	g.expect(lines, "MC MQ", "100M "+lines[2]["MAPQ"], "100M "+lines[2]["MAPQ"], lines[0]["CIGAR"]+" "+lines[0]["MAPQ"])

	lines = g.alignAfter(others, "--hic", junction)
	g.expect(lines, "FLAG RNAME RNEXT", "113 twice plain", "2145 plain =", "177 plain twice")
	g.expect(lines[2:], "MC TLEN", lines[0]["CIGAR"]+" 0")
}

// learned returns what --stats says of each lane.
func (g genome) learned(args string) []aligner.LaneStats {
	g.Helper()
	var stats struct {
		Inserts map[string][]aligner.LaneStats
	}
	g.run("gmap align -q genome.fa.gmi -o /dev/null --stats x_mqc.json " + args)
	g.check(json.Unmarshal(g.read("x_mqc.json"), &stats))
	return stats.Inserts["x"]
}

func TestAlignLearnsEachLaneFromItsFirstPairs(t *testing.T) {
	g := newPlainGenome(t)
	g.writePairs("a", slices.Concat(library(aligner.SamplePairs, 300, 20), library(2000, 700, 20)))
	g.writePairs("b", library(300, 500, 40))
	g.writePairs("c", library(49, 400, 10))
	const lanes = "a_1.fq,b_1.fq,c_1.fq a_2.fq,b_2.fq,c_2.fq"
	got := g.learned(lanes)
	if len(got) != 3 || math.Abs(got[0].Mean-300) > 2 || math.Abs(got[0].SD-20) > 2 || got[0].Max > 600 ||
		got[0].ConfidentPairs != aligner.SamplePairs || math.Abs(got[1].Mean-500) > 8 || got[2].Flags != "--orientation fr --insert 0,0 -I 0 -X 1000" {
		t.Fatalf("learned %+v", got)
	}

	const records = " | grep -v ^@"
	var byFlags []string
	for i, stem := range []string{"a", "b", "c"} {
		byFlags = append(byFlags, fmt.Sprintf("gmap align -q genome.fa.gmi %s_1.fq %[1]s_2.fq %s", stem, got[i].Flags)+records)
	}
	g.same("gmap align -q genome.fa.gmi "+lanes+records, strings.Join(byFlags, ";"))

	// One interleaved pipe is cut into other batches than two files are.
	const interleave = `paste <(paste - - - - < a_1.fq) <(paste - - - - < a_2.fq) | tr '\t' '\n' | `
	g.same(interleave+"gmap align -q -t 1 -p genome.fa.gmi -"+records, byFlags[0])

	_, summary, _ := g.try("gmap align genome.fa.gmi -o /dev/null " + lanes)
	if want := "b_1.fq: paired as with " + got[1].Flags + "\n"; !strings.Contains(summary, want) {
		t.Errorf("the summary lacks %q:\n%s", want, summary)
	}
}

func TestAlignLetsFlagsReplaceWhatItLearns(t *testing.T) {
	g := newPlainGenome(t)
	others := library(200, 300, 10)
	pairs := []pair{endsOf(plain[100:390]), endsOf(plain[100:410]), endsOf(plain[100:900])}
	for flags, want := range map[string][3]string{
		"":                 {"true", "true", "false"},
		"-X 800":           {"true", "true", "true"},
		"-X 799":           {"true", "true", "false"},
		"-X 309":           {"true", "false", "false"},
		"-I 291 -X 310":    {"false", "true", "false"},
		"-I 310 -X 2000":   {"false", "true", "true"},
		"--insert 800,10":  {"false", "false", "true"},
		"--insert 0,0":     {"true", "true", "true"},
		"--orientation rf": {"false", "false", "false"},
	} {
		t.Log(flags)
		g.expect(g.alignAfter(others, flags, pairs...), "proper", want[0], want[0], want[1], want[1], want[2], want[2])
	}
}

func TestAlignLetsALearnedBoundYieldToAGivenOne(t *testing.T) {
	g := newPlainGenome(t)
	g.writePairs("a", slices.Repeat([]pair{endsOf(plain[100:400])}, 50))
	for flags, want := range map[string]string{"": "-I 250 -X 350", "-I 600 2> warning": "-I 600 -X 700", "-X 200": "-I 0 -X 200"} {
		if got := g.learned("a_1.fq a_2.fq " + flags)[0].Flags; !strings.HasSuffix(got, want) {
			t.Errorf("%q gives %s, want %s", flags, got, want)
		}
	}
}

func TestAlignBoundsTheMemoryOfItsSample(t *testing.T) {
	g := newPlainGenome(t)
	g.writePairs("huge", []pair{{plain[:10001], reversed(plain[15000:20000])}, endsOf(plain[100:400])})
	g.writePairs("many", slices.Repeat([]pair{{plain[:5000], reversed(plain[6000:11000])}}, 500))
	got := g.learned("huge_1.fq,many_1.fq huge_2.fq,many_2.fq")
	if got[0].ConfidentPairs != 1 || got[1].ConfidentPairs < 400 || got[1].ConfidentPairs > 420 { // 8 MiB hold 419
		t.Errorf("learned %+v", got)
	}
}
