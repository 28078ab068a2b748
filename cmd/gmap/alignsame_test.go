package main

import (
	"flag"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/gmap/gmap/internal/oracle"
)

// writeRough writes pairs from a text with changed bases, gaps, junctions and adapters, and long.fq likewise.
func (g genome) writeRough(text string, pairs int) {
	r := oracle.NewRandom(pairs)
	stretch := func(length int) string {
		bases := string(r.Mutated(r.Stretch([]byte(text), length), 60))
		at := r.IntN(len(bases))
		switch r.IntN(6) {
		case 0:
			return bases[:at] + string(r.Bases(1+r.IntN(8))) + bases[at:]
		case 1:
			return bases[:at] + bases[min(at+1+r.IntN(12), len(bases)):]
		case 2:
			return bases[:at] + string(r.Stretch([]byte(text), length-at))
		}
		return bases
	}
	var short []pair
	var long []string
	for i := range pairs {
		short = append(short, endsOf(stretch(60+r.IntN(300))))
		if i%50 == 0 {
			long = append(long, stretch(1000+r.IntN(3000)))
		}
	}
	g.writePairs("rough", short)
	g.writeReads("long.fq", long)
}

// roughGenome has the samples' repeats and gaps, in ref.fa.
func roughGenome(t *testing.T, pairs int, tools ...string) genome {
	g := genome{newWorkspace(t, tools...), map[string]string{}}
	text := ""
	for entry := range strings.SplitSeq(g.run("gmap index -q ref.fa; gmap extract ref.fa.gmi")[1:], ">") {
		words := strings.Fields(entry)
		g.contigs[words[0]] = strings.Join(words[1:], "")
		text += g.contigs[words[0]]
	}
	g.writeRough(text, pairs)
	return g
}

// alignments is a script that prints all kinds of records for an index and flags.
func alignments(index string) string {
	return fmt.Sprintf(`for reads in "rough_1.fq rough_2.fq" "-k 3 rough_1.fq,long.fq"; do gmap align -q %s $reads | grep -v ^@PG; done`, index)
}

func TestAlignIsTheSameForAnyThreadsKindAndEngine(t *testing.T) {
	g := roughGenome(t, 3000) // several batches
	g.run("for kind in compressed heavy-path; do gmap index -q ref.fa --kind $kind -o $kind.gmi; done")
	g.soundLines(alignments("ref.fa.gmi -t 1") + " | tee want.sam")
	for _, index := range []string{"ref.fa.gmi -t 7", "ref.fa.gmi --engine compressed", "compressed.gmi", "heavy-path.gmi --engine heavy-path"} {
		g.same(alignments(index), "cat want.sam")
	}
}

func TestAlignTakesTheIndexesOfEveryRelease(t *testing.T) {
	g := genome{workspace: newWorkspace(t)}
	for letters, indexes := range map[string][]string{
		"format1/letters.txt": inEveryKind("format1/dna"),
		"format2/copies.txt":  inEveryKind("format2/copies-dna"),
		"format2/genome.txt":  {"format2/genome-dna-compressed.gmi"},
	} {
		g.writeRough(strings.ReplaceAll(string(g.read(letters)), "\n", ""), 50)
		g.run("gmap extract " + indexes[0] + " | gmap index -q - -o new.gmi")
		lines := parseSAM(g.run(alignments("new.gmi") + " | tee want.sam"))
		if !slices.ContainsFunc(lines, func(l samLine) bool { return strings.Contains(l["CIGAR"], "D") }) {
			t.Errorf("%s: no read has a gap", letters)
		}
		for _, index := range indexes {
			g.same(alignments(index), "cat want.sam")
		}
	}
}

var awkwardCases = flag.Int("align.cases", 6, "align on `N` awkward references")

func TestAlignIsSoundOnAwkwardReferencesUnderAnyScores(t *testing.T) {
	for seed := range *awkwardCases {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			r := oracle.NewRandom(seed)
			text := string(oracle.Normal(r.Awkward(3000)))
			cut := 1 + r.IntN(len(text)-1)
			g := newGenome(t, map[string]string{"a": text[:cut], "b": text[cut:]})
			g.writeRough(text, 60)
			flags := []string{"", "--end-to-end", "--hic", "-l 8 --min-score 0", "--orientation rf", "-Y"}[seed%6]
			scores := fmt.Sprintf("--match-score %d --mismatch-cost %d --gap-open %d --gap-extend %d --clip-cost %d",
				1+r.IntN(4), 1+r.IntN(12), r.IntN(20), 1+r.IntN(4), r.IntN(20))
			g.soundLines(alignments("genome.fa.gmi " + flags))
			g.soundLines(alignments("genome.fa.gmi " + flags + " " + scores))
		})
	}
}

// alignJobs cover every kind of align's records.
var alignJobs = []string{
	"align -k 3 ref.fa.gmi rough_1.fq rough_2.fq",
	"align -Y --hic ref.fa.gmi rough_1.fq rough_2.fq",
	"align -M --end-to-end ref.fa.gmi rough_1.fq rough_2.fq",
	"align ref.fa.gmi long.fq",
}

func TestSamtoolsAgreesWithAlign(t *testing.T) {
	g := roughGenome(t, 600, "samtools")
	g.forEachJob(alignJobs, func() {
		g.soundLines("cat out.sam")
		g.same("samtools view -h out.bam | grep -v ^@PG", "grep -v ^@PG out.sam")
		g.same("samtools sort -o sorted.bam out.sam; samtools calmd sorted.bam ref.fa | grep -v ^@", "samtools view sorted.bam")
		// Without -p, fixmate would take 0x2 from mates that pass each other.
		const mateFields = ` | grep -v ^@ | grep -Eo '^(\S+\s){9}|M[CQ]:.:[0-9]\S*' | sort`
		g.same("samtools fixmate -p -O sam out.bam - | samtools view -F 0x904"+mateFields, "samtools view -F 0x904 out.bam"+mateFields)
	})
}

func TestPicardFindsNoErrorInAlignments(t *testing.T) {
	g := roughGenome(t, 600, "PicardCommandLine")
	g.validateWithPicard(alignJobs[:2])
}

func TestAlignsPAFHasTheRecordsOfItsSAM(t *testing.T) {
	g := roughGenome(t, 600)
	const job = "gmap align -q -Y -k 2 ref.fa.gmi rough_1.fq rough_2.fq"
	var want strings.Builder
	for _, l := range parseSAM(g.run(job + " --no-unal")) {
		bases := map[string]int{}
		start, cigar := 0, ""
		for i, op := range cigarOperation.FindAllStringSubmatch(l["CIGAR"], -1) {
			length := atoi(op[1])
			bases[op[2]] += length
			if op[2] != "S" {
				cigar += op[0]
			} else if (i == 0) != l.has(0x10) {
				start = length
			}
		}
		either := func(flag int, set, unset string) string { return map[bool]string{true: set, false: unset}[l.has(flag)] }
		block := bases["M"] + bases["I"] + bases["D"]
		fmt.Fprintln(&want, l["QNAME"]+either(0x40, "/1", "/2"), len(l["SEQ"]), start, start+bases["M"]+bases["I"], either(0x10, "-", "+"),
			l["RNAME"], len(g.contigs[l["RNAME"]]), l.number("POS")-1, l.number("POS")-1+bases["M"]+bases["D"], block-l.number("NM"), block, l["MAPQ"],
			"NM:i:"+l["NM"], "AS:i:"+l["AS"], "tp:A:"+either(0x100, "S", "P"), "cg:Z:"+cigar)
	}
	if got := g.run(job + ` -O paf | tr '\t' ' '`); got != want.String() || !strings.Contains(got, "tp:A:S") {
		t.Errorf("got\n%.1000s\nwant\n%.1000s", got, &want)
	}
}
