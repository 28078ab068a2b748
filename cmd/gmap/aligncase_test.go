package main

import (
	"cmp"
	"fmt"
	"maps"
	"os"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/gmap/gmap/internal/oracle"
)

// This file lets a test of align state its reference, reads and answers in a few lines.

func dna(seed, length int) string { return string(oracle.NewRandom(seed).Bases(length)) }

func reversed(bases string) string { return string(oracle.ReverseComplement([]byte(bases))) }

// unlike returns bases of which none matches.
var unlike = strings.NewReplacer("A", "C", "C", "G", "G", "T", "T", "A").Replace

// A genome is a workspace whose genome.fa holds these contigs.
type genome struct {
	workspace
	contigs map[string]string
}

func newGenome(t *testing.T, contigs map[string]string, tools ...string) genome {
	g := genome{newWorkspace(t, tools...), contigs}
	var text strings.Builder
	for _, name := range slices.Sorted(maps.Keys(contigs)) {
		fmt.Fprintf(&text, ">%s\n%s\n", name, contigs[name])
	}
	g.check(os.WriteFile(g.path("genome.fa"), []byte(text.String()), 0o666))
	g.run("gmap index -q genome.fa")
	return g
}

// A pair is two mates.
type pair [2]string

// writeReads writes FASTQ, in which each read is named by its number.
func (g genome) writeReads(file string, reads []string) {
	var text strings.Builder
	for i, bases := range reads {
		fmt.Fprintf(&text, "@%d\n%s\n+\n%s\n", i, bases, strings.Repeat("I", len(bases)))
	}
	g.check(os.WriteFile(g.path(file), []byte(text.String()), 0o666))
}

// writePairs writes STEM_1.fq and STEM_2.fq.
func (g genome) writePairs(stem string, pairs []pair) {
	for mate := range 2 {
		var reads []string
		for _, p := range pairs {
			reads = append(reads, p[mate])
		}
		g.writeReads(fmt.Sprintf("%s_%d.fq", stem, mate+1), reads)
	}
}

func (g genome) align(flags string, reads ...string) []samLine {
	g.Helper()
	g.writeReads("single.fq", reads)
	return g.soundLines("gmap align -q genome.fa.gmi single.fq " + flags)
}

// alignAfter aligns pairs after others that teach the inserts, and returns only their own records.
func (g genome) alignAfter(others []pair, flags string, pairs ...pair) []samLine {
	g.Helper()
	g.writePairs("mates", slices.Concat(others, pairs))
	lines := g.soundLines("gmap align -q genome.fa.gmi mates_1.fq mates_2.fq " + flags)
	return slices.DeleteFunc(lines, func(l samLine) bool { return l.number("QNAME") < len(others) })
}

// A samLine holds a record's columns and tags by their names.
type samLine map[string]string

func (l samLine) number(field string) int { return atoi(l[field]) }

// atoi returns 0 for what is no number.
func atoi(text string) int {
	n, _ := strconv.Atoi(text)
	return n
}

func (l samLine) has(flag int) bool { return l.number("FLAG")&flag != 0 }

// parseSAM adds the fields "proper", and "trust", which is "sure" from MAPQ 20 and "tie" up to 3.
func parseSAM(text string) (lines []samLine) {
	columns := strings.Fields("QNAME FLAG RNAME POS MAPQ CIGAR RNEXT PNEXT TLEN SEQ QUAL")
	for line := range strings.Lines(text) {
		if line[0] == '@' {
			continue
		}
		l := samLine{}
		for i, field := range strings.Split(strings.TrimSuffix(line, "\n"), "\t") {
			if i < len(columns) {
				l[columns[i]] = field
			} else {
				l[field[:2]] = field[len("NM:i:"):]
			}
		}
		l["proper"] = strconv.FormatBool(l.has(0x2))
		if mapQ := l.number("MAPQ"); mapQ >= 20 {
			l["trust"] = "sure"
		} else if mapQ <= 3 {
			l["trust"] = "tie"
		}
		lines = append(lines, l)
	}
	return lines
}

// expect compares some fields of each line, with "-" for one that is absent.
func (g genome) expect(lines []samLine, fields string, want ...string) {
	g.Helper()
	var got []string
	for _, l := range lines {
		var values []string
		for field := range strings.FieldsSeq(fields) {
			values = append(values, cmp.Or(l[field], "-"))
		}
		got = append(got, strings.Join(values, " "))
	}
	if !slices.Equal(got, want) {
		g.Errorf("%s:\ngot  %.300q\nwant %.300q", fields, got, want)
	}
}

func times(n int, lines ...string) []string { return slices.Repeat(lines, n) }

// soundLines runs a script, and checks each record that it prints against the reference.
func (g genome) soundLines(script string) []samLine {
	g.Helper()
	lines := parseSAM(g.run(script))
	defaultScores := !strings.Contains(script, "-cost") && !strings.Contains(script, "-gap") && !strings.Contains(script, "--match")
	for _, l := range lines {
		if l.has(0x4) {
			continue
		}
		score, fault := walkCIGAR(l, g.contigs[l["RNAME"]])
		if fault == "" && defaultScores && score != l.number("AS") {
			fault = fmt.Sprintf("AS is not %d", score)
		}
		if fault != "" {
			g.Errorf("%s: %s in %.200s", script, fault, l)
		}
	}
	return lines
}

var (
	cigarOperation = regexp.MustCompile(`(\d+)(\D)`)
	cigarShape     = regexp.MustCompile(`^(\d+[SH])?\d+M((\d+[ID]|\d+I\d+D|\d+D\d+I)\d+M)*(\d+[SH])?$`)
)

// walkCIGAR returns a mapped record's score under the defaults, or the first rule that it breaks.
func walkCIGAR(l samLine, contig string) (score int, fault string) {
	if !cigarShape.MatchString(l["CIGAR"]) {
		return 0, "a gap at an end, or too many together"
	}
	read, inRead, inContig := l["SEQ"], 0, l.number("POS")-1
	edits, matchesBefore := 0, 0
	for _, op := range cigarOperation.FindAllStringSubmatch(l["CIGAR"], -1) {
		n := atoi(op[1])
		ofRead, ofContig := n*strings.Count("MIS", op[2]), n*strings.Count("MD", op[2])
		if inContig < 0 || inRead+ofRead > len(read) || inContig+ofContig > len(contig) {
			return 0, "beyond the read or the contig"
		}
		switch op[2] {
		case "M":
			for i := range n {
				gain := baseScore(read[inRead+i], contig[inContig+i])
				score += gain
				if gain < 0 {
					edits++
				}
			}
		case "I", "D":
			score -= 6 + min(n, 20) + max(n-1, 0)/20
			edits += n
			text, at := read, inRead
			if op[2] == "D" {
				text, at = contig, inContig
			}
			if matchesBefore == 0 {
				return 0, "a gap that follows no match"
			}
			if matchesBefore > 1 && text[at-1] == text[at+n-1] {
				return 0, "a gap that is not leftmost"
			}
		}
		matchesBefore = n * strings.Count("M", op[2])
		inRead += ofRead
		inContig += ofContig
	}
	if inRead != len(read) || edits != l.number("NM") {
		return 0, fmt.Sprintf("the CIGAR has %d bases and %d edits", inRead, edits)
	}
	return score, ""
}

func baseScore(a, b byte) int {
	switch {
	case a == b && a != 'N':
		return 1
	case strings.IndexByte("ACGT", a) < 0 || strings.IndexByte("ACGT", b) < 0:
		return -1
	}
	return -4
}
