package main

import (
	"fmt"
	"regexp"
	"runtime/debug"
	"slices"
	"strings"
	"testing"

	"github.com/gmap/gmap/align"
	"github.com/gmap/gmap/internal/oracle"
)

func noisy(bases string, every int) string {
	return string(oracle.NewRandom(every).Mutated([]byte(bases), every))
}

func TestAlignKeepsLongGapsWholeAndSplitsTheRest(t *testing.T) {
	// The letters at each joint keep it from shifting.
	left, middle, right := dna(40, 4999)+"A", "C"+dna(41, 1998)+"C", "A"+dna(42, 4999)
	far := "C" + dna(43, 11998) + "C"
	g := newGenome(t, map[string]string{"a": left + middle + right, "b": reversed(unlike(right)) + far + unlike(left)})
	const place = "FLAG POS CIGAR"
	g.expectOnBothStrands("", left+right, "POS CIGAR AS", "1 5000M2000D5000M 9875")
	g.expectOnBothStrands("", left+middle+"T"+dna(44, 2998)+"T"+right, "POS CIGAR", "1 7000M3000I5000M")
	g.expectOnBothStrands("", left+middle+middle+right, "POS CIGAR", "1 5000M2000I7000M")
	g.expect(g.align("", left+reversed(middle)+right[:4000]), place, "0 1 5000M6000S", "2048 7001 7000H4000M", "2064 5001 4000H2000M5000H")
	b := g.contigs["b"]
	g.expect(g.align("", b[:4990]+b[17010:20000]), "FLAG RNAME", "0 b", "2048 b")
	g.expect(g.align("", right+b[:3000], b[50:150]), "RNAME "+place, "a 0 7001 5000M3000S", "b 2048 1 5000H3000M", "b 0 51 100M")
}

func TestBAMHoldsACIGAROfOver65535Operations(t *testing.T) {
	const stretch, gaps = 28, 33000
	contig := dna(45, (stretch+1)*gaps+100)
	var read strings.Builder
	for i := range gaps {
		read.WriteString(contig[i*(stretch+1):][:stretch])
	}
	read.WriteString(contig[gaps*(stretch+1):])
	g := newGenome(t, map[string]string{"long": contig}, "samtools")
	lines := g.align("", read.String(), reversed(read.String()))
	g.expect(lines, "FLAG POS NM", fmt.Sprint("0 1 ", gaps), fmt.Sprint("16 1 ", gaps))
	if operations := len(cigarOperation.FindAllString(lines[0]["CIGAR"], -1)); operations != 2*gaps+1 {
		t.Errorf("the CIGAR has %d operations", operations)
	}
	g.same("gmap align -q -O bam genome.fa.gmi single.fq | samtools view", "gmap align -q genome.fa.gmi single.fq | grep -v ^@")
}

func TestAlignRefusesTooLongARead(t *testing.T) {
	g := newPlainGenome(t, "samtools")
	g.writeReads("long.fq", []string{plain[:100], dna(46, align.MaxReadLength+1)})
	g.run("samtools import -0 long.fq -o long.bam")
	for _, file := range []string{"long.fq", "long.bam"} {
		_, stderr, status := g.try("gmap align genome.fa.gmi -o out.sam " + file + " || test -e out.sam")
		if status != 1 || !regexp.MustCompile(`\Agmap align: `+file+`.*1,?000,?000 bases.*\n\z`).MatchString(stderr) {
			t.Errorf("%s: exit status %d: %s", file, status, stderr)
		}
	}
}

func TestAlignSaysOnlyOfNoisyReadsThatTheyAre(t *testing.T) {
	g := newPlainGenome(t)
	for _, c := range []struct {
		kind, read string
		isNoisy    bool
	}{
		{"accurate", noisy(plain[:8000], 100), false},
		{"7% errors", noisy(plain[:8000], 11), false}, // three redrawn bases in four differ
		{"11% errors", noisy(plain[:8000], 7), true},
		{"overhanging", dna(50, 9000) + plain[:3000], false},
		{"foreign, with a piece like a repeat's", dna(52, 6000) + noisy(plain[:2000], 7), false},
		{"foreign", dna(51, 8000), false},
	} {
		g.writeReads("long.fq", []string{c.read, reversed(c.read), plain[100:200]})
		if _, stderr, _ := g.try("gmap align genome.fa.gmi long.fq"); strings.Contains(stderr, "too noisy") != c.isNoisy {
			t.Errorf("%s reads: %s", c.kind, stderr)
		}
	}
}

func TestAlignKeepsItsMemoryBound(t *testing.T) {
	if build, _ := debug.ReadBuildInfo(); slices.Contains(build.Settings, debug.BuildSetting{Key: "-race", Value: "true"}) {
		t.Skip("the race detector's own memory would be measured")
	}
	contig := dna(47, align.MaxReadLength)
	satellite := noisy(strings.Repeat(dna(48, 171), 1500), 100)
	g := newGenome(t, map[string]string{"long": contig, "satellite": satellite})
	g.writeReads("long.fq", slices.Repeat([]string{noisy(contig, 200), dna(49, align.MaxReadLength), noisy(satellite, 300), contig[:150]}, 3))
	// Without the last word, bash would become gmap, and pass on the peak of this process.
	_, summary, _ := g.try("gmap align -t 1 genome.fa.gmi long.fq -o out.bam; true")
	match := regexp.MustCompile(`12 reads, 9 \(75.00%\) mapped.* (\d+) MB\)`).FindStringSubmatch(summary)
	if match == nil {
		t.Fatal(summary)
	}
	if atoi(match[1]) > len(g.read("genome.fa.gmi"))/1e6+64+32 {
		t.Error(summary)
	}
}
