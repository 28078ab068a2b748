package main

import (
	"fmt"
	"os"
	"strings"
	"testing"
)

// expectOnBothStrands takes a read that has one record.
func (g genome) expectOnBothStrands(flags, read, fields, want string) {
	g.Helper()
	g.expect(g.align(flags, read, reversed(read)), fields, want, want)
}

// changed puts another base at each offset.
func changed(bases string, offsets ...int) string {
	for _, at := range offsets {
		bases = bases[:at] + unlike(bases[at:at+1]) + bases[at+1:]
	}
	return bases
}

func TestAlignWritesGapsLeftmost(t *testing.T) {
	left, right := dna(10, 59)+"C", "C"+dna(11, 59)
	g := newGenome(t, map[string]string{"run": left + "TTTTTTTT" + right, "triplets": reversed(right)[:59] + "C" + strings.Repeat("GAT", 6) + "C" + dna(12, 59)})
	g.expectOnBothStrands("", left+"TTTTTT"+right, "POS CIGAR MD", "1 60M2D66M 60^TT66")
	g.expectOnBothStrands("", left+"TTTTTTTTT"+right, "POS CIGAR MD", "1 60M1I68M 128")
	triplets := g.contigs["triplets"]
	g.expectOnBothStrands("", triplets[:72]+"GAT"+triplets[72:], "POS CIGAR", "1 60M3I78M")
	g.expectOnBothStrands("", triplets[:72]+triplets[78:], "POS CIGAR", "1 60M6D72M")
}

func TestAlignWritesAReplacementAsOneGapOfEachKind(t *testing.T) {
	left, right := dna(13, 118)+"AC", "CA"+dna(14, 118)
	g := newGenome(t, map[string]string{"block": left + strings.Repeat("G", 24) + right})
	read := left + strings.Repeat("T", 18) + right
	lines := g.align("", read, reversed(read))
	g.expect(lines, "POS NM AS", times(2, "1 41 186")...) // 17I1M23D or its mirror
	g.expect(lines[1:], "CIGAR", lines[0]["CIGAR"])
}

func TestAlignPrefersAMismatchToALongerSeedWithAGap(t *testing.T) {
	left, unit, right := dna(15, 40), dna(16, 25), dna(17, 40)
	g := newGenome(t, map[string]string{"tandem": left + unit + unit + changed(unit, 8) + right})
	g.expectOnBothStrands("", left+unit+unit+unit+right, "POS CIGAR NM", "1 155M 1")
}

func TestAlignCrossesShortRunsOfN(t *testing.T) {
	masked := dna(18, 45) + "N" + dna(19, 24) + "NNNN" + dna(20, 12) + "R" + dna(21, 33)
	g := newGenome(t, map[string]string{"masked": dna(22, 100) + masked + dna(23, 100)})
	for _, base := range []string{"A", "C", "G", "T", "N"} {
		read := strings.NewReplacer("N", base, "R", base).Replace(masked)
		g.expectOnBothStrands("", read, "POS CIGAR NM AS MD", "101 120M 6 108 45N24N0N0N0N12R33")
	}
	g.expect(g.align("", masked), "NM AS MD", "5 110 45N24N0N0N0N46") // as calmd has it, R equals R
}

func TestAlignFollowsItsScores(t *testing.T) {
	g := newPlainGenome(t)
	read := plain[1000:1100]
	for _, c := range []struct{ flags, read, want string }{
		{"", changed(read, 98), "100M 95"},
		{"--clip-cost 3", changed(read, 98), "98M2S 98"}, // a tie
		{"--clip-cost 4", changed(read, 98), "100M 95"},
		{"", changed(read, 2, 4, 95, 97), "5S90M5S 90"}, // two ties
		{"--end-to-end --gap-open 40", plain[len(plain)-99:len(plain)-30] + strings.Repeat("N", 30) + "A", "99M1S 39"},
		{"--mismatch-cost 7", changed(read, 98), "98M2S 98"},
		{"--match-score 2", changed(read, 50), "100M 194"},
		{"", changed(read, 0, 1, 2), "3S97M 97"},
		{"--end-to-end --gap-open 20", changed(read, 0, 1, 2), "100M 85"},
		{"--min-score 82", changed(read, 20, 40, 60, 80), "* -"},
		{"--min-score 80", changed(read, 20, 40, 60, 80), "100M 80"},
		{"", changed(read, 16, 33, 50, 67, 84), "* -"},
		{"-l 15", changed(read, 16, 33, 50, 67, 84), "100M 75"},
		{"", read[:19], "19M 19"},
		{"", changed(read[:32], 10, 21), "32M 22"},
		{"--end-to-end", dna(24, 15) + plain[:85], "15S85M 85"},
		{"--end-to-end", plain[len(plain)-70:] + dna(25, 30), "70M30S 70"},
	} {
		t.Log(c.flags)
		g.expectOnBothStrands(c.flags, c.read, "CIGAR AS", c.want)
	}
	longDeletion := plain[1000:1080] + plain[1140:1220]
	g.expectOnBothStrands("", longDeletion, "NM AS", "60 132")
	g.expectOnBothStrands("--long-gap 40", longDeletion, "NM AS", "60 113")
	g.expectOnBothStrands("--long-gap 0", longDeletion, "NM AS", "60 94")
	deletion := plain[1000:1060] + plain[1064:1124]
	g.expectOnBothStrands("", deletion, "NM AS", "4 110")
	g.expectOnBothStrands("--gap-open 9 --gap-extend 2", deletion, "NM AS", "4 103")
}

// partEntry is what SA says of a record.
func partEntry(l samLine) string {
	strand := "+"
	if l.has(0x10) {
		strand = "-"
	}
	return strings.Join([]string{l["RNAME"], l["POS"], strand, strings.ReplaceAll(l["CIGAR"], "H", "S"), l["MAPQ"], l["NM"]}, ",") + ";"
}

func TestAlignNamesTheOtherPartsInSA(t *testing.T) {
	g := newPlainGenome(t)
	read := reversed(twice[100:135]+"GGG"+twice[135:170]) + plain[7000:7060] + plain[7062:7122] + plain[20000:20045]
	lines := g.align("", read)
	if len(lines) != 3 {
		t.Fatalf("got %v", lines)
	}
	a, b, c := partEntry(lines[0]), partEntry(lines[1]), partEntry(lines[2])
	g.expect(lines, "FLAG NM SA", "0 2 "+b+c, "2064 3 "+a+c, "2048 0 "+a+b)

	soft := g.align("-Y", read)
	g.expect(soft, "FLAG SEQ SA", "0 "+read+" "+b+c, "2064 "+reversed(read)+" "+a+c, "2048 "+read+" "+a+b)
	g.expect(g.align("-M", read), "FLAG CIGAR", "0 "+lines[0]["CIGAR"], "272 "+lines[1]["CIGAR"], "256 "+lines[2]["CIGAR"])
	g.expect(g.align("--min-score 55", read), "FLAG", "0", "2064")
	g.expect(g.align("--hic", read, reversed(read))[:1], "FLAG RNAME", "16 twice")
}

func TestAlignGivesEachPartItsOwnMAPQ(t *testing.T) {
	g := newPlainGenome(t)
	lines := g.align("", plain[8000:8095]+repeat[200:255], repeat[200:295]+plain[8000:8055])
	g.expect(lines, "RNAME trust", "plain sure", "twice tie", "twice tie", "plain sure")
}

func TestAlignSplitsAReadAcrossAnOrigin(t *testing.T) {
	ring := dna(26, 800)
	g := newGenome(t, map[string]string{"before": dna(27, 300), "ring": ring, "then": dna(28, 300)})
	read := ring[765:] + ring[:65]
	g.expect(g.align("", read, reversed(read)), "FLAG POS CIGAR", "0 1 35S65M", "2048 766 35M65H", "16 1 35S65M", "2064 766 35M65H")
	g.expect(g.align("", ring[740:]+g.contigs["then"][:40]), "RNAME POS CIGAR", "ring 741 60M40S", "then 1 60H40M")
}

func TestAlignListsUpToFiveOtherPlaces(t *testing.T) {
	six, seven := dna(29, 100), dna(30, 100)
	contigs := map[string]string{"best": six + seven}
	for i := 1; i <= 6; i++ {
		contigs[fmt.Sprint("seven", i)] = changed(seven, 50)
		if i < 6 {
			contigs[fmt.Sprint("six", i)] = reversed(changed(six, 50))
		}
	}
	g := newGenome(t, contigs)
	lines := g.align("", six, seven)
	g.expect(lines, "RNAME AS XS", times(2, "best 100 95")...)
	g.expect(lines[1:], "XA", "-")
	for i := 1; i <= 5; i++ {
		if entry := fmt.Sprintf("six%d,-1,100M,1;", i); !strings.Contains(lines[0]["XA"], entry) {
			t.Errorf("XA %q lacks %s", lines[0]["XA"], entry)
		}
	}

	mapQ := lines[0]["MAPQ"]
	g.expect(g.align("-k 3 --tags HI", six), "FLAG MAPQ AS XS HI", "0 "+mapQ+" 100 95 0", "272 0 95 - 1", "272 0 95 - 2")
	g.expect(g.align("-k 1000000000", seven), "FLAG", append([]string{"0"}, times(6, "256")...)...)
}

func TestAlignKeepsCopiedTagsTrue(t *testing.T) {
	g := newPlainGenome(t)
	read := reversed(plain[9000:9090]) + plain[15000:15060]
	const tags = "MM:Z:C+m?,1,3;\tML:B:C,200,17\tMN:i:150\tRX:Z:ACGT\tSA:Z:old,1,+,5M,0,0;\tXS:i:999"
	g.check(os.WriteFile(g.path("tagged.fa"), []byte(">r "+tags+"\n"+read+"\n"), 0o666))
	const whole = "C+m?,1,3; C,200,17 150 ACGT"
	lines := g.soundLines("gmap align -qC genome.fa.gmi tagged.fa")
	g.expect(lines, "MM ML MN RX", whole, "- - - ACGT")
	g.expect(lines, "XS SA", "0 "+partEntry(lines[1]), "0 "+partEntry(lines[0]))
	g.expect(g.soundLines("gmap align -qCY genome.fa.gmi tagged.fa"), "MM ML MN RX", whole, whole)
}
