package main

import (
	"strings"
	"testing"
)

func TestAlignWritesEqualsAndX(t *testing.T) {
	g := newPlainGenome(t, "samtools")
	split := changed(plain[9000:9090], 30, 31) + changed(twice[2000:2060], 30)
	g.writePairs("mates", []pair{{split, reversed(changed(plain[9200:9300], 10))}, endsOf(changed(repeat[:300], 50, 250))})
	const command = "gmap align -q --eqx genome.fa.gmi mates_1.fq mates_2.fq "
	lines := parseSAM(g.run(command))
	g.expect(lines[:3], "CIGAR MC", "30=2X58=60S 10=1X89=", "90H30=1X29= 10=1X89=", "10=1X89= 30=2X58=60S")
	g.expect(lines[:2], "SA", partEntry(lines[1]), partEntry(lines[0]))
	if xa := lines[3]["XA"]; !strings.Contains(xa, "=1X") {
		t.Errorf("XA is %q", xa)
	}
	g.same(command+"-k 2 -O bam | samtools view", command+"-k 2 | grep -v ^@")
	g.same(command+"-k 2 -O paf | cut -f 1-15", strings.Replace(command, "--eqx", "", 1)+"-k 2 -O paf | cut -f 1-15")
}

func TestAlignGivesLongReadsTheirDivergence(t *testing.T) {
	g := newPlainGenome(t, "samtools")
	// Three mismatches and two gaps, in 1,998 facing bases.
	read := changed(plain[:600], 100, 200, 300) + plain[630:1300] + "NNNNN" + plain[1300:2028]
	g.expect(g.align("", read, plain[:501], changed(plain[:500], 100)), "de", "0.0025", "0", "-")
	g.same("gmap align -q -O bam genome.fa.gmi single.fq | samtools view", "gmap align -q genome.fa.gmi single.fq | grep -v ^@")
	g.same("gmap align -q -O paf genome.fa.gmi single.fq | grep -o 'de:f:[0-9.]*'", "echo de:f:0.0025; echo de:f:0")
}

func TestAlignListsEachPartsOwnOtherPlaces(t *testing.T) {
	g := newPlainGenome(t)
	lines := g.align("", plain[8000:8095]+repeat[200:255])
	g.expect(lines[:1], "XA", "-")
	if xa := lines[1]["XA"]; strings.Count(xa, "twice,") != 1 || !strings.Contains(xa, "55M") {
		t.Errorf("the supplementary record has XA %q", xa)
	}
}

func TestAlignKeepsTheWholeReadInFurtherPlaces(t *testing.T) {
	g := newPlainGenome(t)
	lines := g.align("-k 2", repeat[200:295]+plain[8000:8055])
	g.expect(lines, "RNAME", "twice", "plain", "twice")
	if further := lines[2]; !further.has(0x100) || len(further["SEQ"]) != 150 || lines[0]["XA"] == "" {
		t.Errorf("got %v", lines)
	}
	g.expect(lines[1:], "XA", "-", "-")
}
