package main

import (
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/gmap/gmap/internal/input/inputtest"
)

// newAltGenome has two other versions of plain[2000:4000], and a patch with bases of its own.
func newAltGenome(t *testing.T) genome {
	region := plain[2000:4000]
	return newGenome(t, map[string]string{"plain": plain, "hap": region, "one_alt": changed(region, 550, 1050), "two_fix": dna(60, 1000)})
}

func (g genome) write(name, text string) { g.check(os.WriteFile(g.path(name), []byte(text), 0o666)) }

// expectAlternates compares the contigs with AH:*, and looks for a message.
func (g genome) expectAlternates(args, want, message string) {
	g.Helper()
	stdout, stderr, _ := g.try("gmap align " + args + " /dev/null | grep 'AH:\\*$' | cut -f 2 | cut -c 4- | xargs")
	if strings.TrimSpace(stdout) != want || !strings.Contains(stderr, message) || strings.Contains(stderr, "warning") != strings.HasPrefix(message, "warning") {
		g.Errorf("%s gives %q, want %q and %q in: %s", args, stdout, want, message, stderr)
	}
}

func TestAlignFindsItsALTContigs(t *testing.T) {
	g := newAltGenome(t)
	g.expectAlternates("genome.fa.gmi", "one_alt two_fix", "; 2 ALT contigs, from names that end in _alt or _fix")
	g.write("genome.fa.64.alt", "one_alt\n")
	g.expectAlternates("genome.fa", "one_alt", "; 1 ALT contig, from genome.fa.64.alt")
	g.write("genome.fa.alt", "@SQ\tSN:plain\tLN:30000\nhap\t0\tplain\t2001\t60\t2000M\t*\t0\t0\t"+strings.Repeat("A", 2<<20)+"\t*\ntwo_fix\t4\n")
	g.expectAlternates("genome.fa.gmi --stats s_mqc.json", "hap two_fix", "from genome.fa.alt")
	if stats := strings.Join(strings.Fields(string(g.read("s_mqc.json"))), ""); !strings.Contains(stats, `"alt":{"s":{"contigs":2,"source":"genome.fa.alt"}}`) {
		t.Error(stats)
	}
	g.expectAlternates("genome.fa.gmi --no-alt", "", "")
	g.expectAlternates("genome.fa.gmi --alt genome.fa.64.alt", "one_alt", "")
	g.write("genome.fa.alt", "hap\ngone\nlost\nlost\n")
	g.expectAlternates("genome.fa.gmi", "hap", `warning: genome.fa.alt: the reference lacks 2 names of the 3 listed as ALT contigs, such as "gone" on line 2`)
	g.write("genome.fa.alt", "")
	g.expectAlternates("genome.fa.gmi", "", "warning: genome.fa.alt: the list of ALT contigs is empty")
	g.write("only.fa", ">one_alt\nGATTACA\n")
	g.expectAlternates("only.fa", "", "")
}

func TestAlignReadsALTListsAsPeopleSaveThem(t *testing.T) {
	g := newAltGenome(t)
	for _, list := range []string{
		"hap\r\n\r\ntwo_fix\r\n", "hap\rtwo_fix", "\ufeffhap\n\ufefftwo_fix\n", inputtest.UTF16("hap\r\ntwo_fix\r\n"), "# from NCBI\n  hap \ntwo_fix\u00a0\n",
		"sep=;\n\"hap\";plain\n\"two_fix\";plain\n;\n", "hap,1\ntwo_fix,2\nhap,3\n", ">hap a haplotype\n>two_fix\n",
	} {
		g.write("list", list)
		g.expectAlternates("genome.fa.gmi --alt list", "hap two_fix", "2 ALT contigs")
	}
	for list, cause := range map[string]string{
		"":                               "is empty",
		"@SQ\tSN:plain\n\n":              "is empty",
		"plain\nhap\none_alt\ntwo_fix\n": "every contig",
		"hap\none\x1b_alt\n":             "line 2: the list of ALT contigs is damaged",
		"hap\x00\x01\x02":                "binary data",
		"\x1f\x8b\x08\x00\x00\x00":       "truncated",
	} {
		g.write("list", list)
		_, stderr, status := g.try("gmap align genome.fa.gmi /dev/null --alt list")
		if status != 1 || !strings.HasPrefix(stderr, "gmap align: list: ") || !strings.Contains(stderr, cause) || strings.Count(stderr, "\n") != 1 {
			t.Errorf("%q: exit status %d: %s", list, status, stderr)
		}
	}
}

func TestAlignWritesABetterALTPlaceWithoutSA(t *testing.T) {
	g := newAltGenome(t)
	g.write("genome.fa.alt", "hap\none_alt\ntwo_fix\n")
	ofAlt := g.contigs["one_alt"][500:620] + unlike(plain[2620:2650])
	const fields = "FLAG RNAME POS CIGAR SA"
	const primary, better = "0 plain 2501 120M30S -", " one_alt 501 120M30S -"
	lines := g.align("", ofAlt)
	g.expect(lines, fields, primary, "2048"+better)
	if mapQ := lines[1].number("MAPQ"); mapQ == 0 || mapQ >= lines[0].number("MAPQ") {
		t.Errorf("the ALT place, which leads by one mismatch, has MAPQ %d", mapQ)
	}
	g.expect(lines[:1], "XA", "one_alt,+501,120M30S,0;hap,+501,120M30S,1;")
	g.expect(g.align("--hic", ofAlt), fields, primary, "2048"+better)
	g.expect(g.align("-M", ofAlt), fields, primary, "256"+better)
	g.expect(g.align("-k 5", ofAlt), fields, primary, "2048"+better, "256 hap 501 120M30S -")
	g.same("gmap align -q --eqx -O paf genome.fa.gmi single.fq | cut -f 6,15,16 | xargs", "echo plain tp:A:P cg:Z:50=1X69= one_alt tp:A:S cg:Z:120=")
	g.expect(g.align("--no-alt", ofAlt), "FLAG RNAME", "0 one_alt")
	g.expect(g.align("", plain[2100:2250], g.contigs["two_fix"][:150]), "FLAG RNAME trust", "0 plain sure", "0 two_fix sure")
}

func TestAlignListsUpTo200ALTPlaces(t *testing.T) {
	few, many := dna(61, 150), dna(62, 150)
	contigs := map[string]string{"first": few + many, "second": changed(few, 70)}
	for i := range 210 {
		contigs[fmt.Sprint(i, "_alt")] = many
		if i < 30 {
			contigs[fmt.Sprint(i, "_fix")] = few
		}
	}
	lines := newGenome(t, contigs).align("", few, many)
	for i, want := range []int{31, 200} {
		if got := strings.Count(lines[i]["XA"], ";"); got != want || lines[i]["RNAME"] != "first" {
			t.Errorf("read %d lies on %s, and XA has %d places, not %d", i, lines[i]["RNAME"], got, want)
		}
	}
}
