package main

import (
	"fmt"
	"maps"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/gmap/gmap/internal/oracle"
)

// newBWAGenome has the links in bin/, and two indexes of its genome: gmap's at ours/ref, and the real bwa's at theirs/ref.
func newBWAGenome(t *testing.T, contigs map[string]string, tools ...string) genome {
	g := newGenome(t, contigs, append(tools, "bwa")...)
	g.run(`mkdir bin ours theirs; for name in bwa bwa-mem2; do ln -s "$(command -v gmap)" bin/$name; done
		bin/bwa index -p ours/ref genome.fa 2> log; bwa index -p theirs/ref genome.fa 2> log`)
	return g
}

// withErrors changes, drops or adds one base in every few.
func withErrors(r oracle.Random, bases string, every int) string {
	var out strings.Builder
	for i := range bases {
		switch base := bases[i : i+1]; r.IntN(4 * every) {
		case 0, 1:
			out.WriteString(unlike(base))
		case 2:
			out.WriteString(base + unlike(base))
		case 3:
		default:
			out.WriteString(base)
		}
	}
	return out.String()
}

// newPipelineGenome has repeats, a gap and an ALT contig, and reads of each kind that the pipelines take.
func newPipelineGenome(t *testing.T) genome {
	r := oracle.NewRandom(7)
	element := dna(1, 300)
	var one string
	for i := range 20 {
		one += dna(10+i, 2000) + withErrors(r, element, 15)
	}
	two := dna(2, 5000) + strings.Repeat("N", 50) + dna(4, 4000) + one[5000:6500] + dna(3, 9000)
	g := newBWAGenome(t, map[string]string{"one": one, "two": two, "one_alt": withErrors(r, one[20000:24000], 100)})

	stretch := func(length int) string {
		bases := string(r.Stretch([]byte([]string{one, two}[r.IntN(2)]), length))
		return []string{bases, reversed(bases)}[r.IntN(2)]
	}
	var pairs, junctions, bisulfite []pair
	var long []string
	for range 600 {
		insert := stretch(250 + r.IntN(100))
		p := pair{withErrors(r, insert[:125], 100), withErrors(r, reversed(insert)[:125], 100)}
		pairs = append(pairs, p)
		junctions = append(junctions, pair{stretch(60) + stretch(90), stretch(150)})
	}
	toT := strings.NewReplacer("C", "T").Replace
	for range 600 {
		insert := toT(string(r.Stretch([]byte(one), 300)))
		bisulfite = append(bisulfite, pair{toT(withErrors(r, insert[:125], 100)), reversed(toT(withErrors(r, insert[175:], 100)))})
	}
	for range 110 {
		long = append(long, withErrors(r, stretch(2000), 25))
	}
	g.writePairs("pairs", pairs)
	g.writePairs("hic", junctions)
	g.writePairs("bisulfite", bisulfite)
	g.writeReads("long.fq", long)
	g.check(os.WriteFile(g.path("c2t.fa"), fmt.Appendf(nil, ">fone\n%s\n>rone\n%s\n", toT(one), strings.ReplaceAll(one, "G", "A")), 0o666))
	g.run(`exec 2> log; for stem in pairs bisulfite; do paste <(paste - - - - < ${stem}_1.fq) <(paste - - - - < ${stem}_2.fq) | tr '\t' '\n' > $stem.fq; done
		sed -i '1~4s/$/ YS:Z:ACGT\tYC:Z:CT/' bisulfite.fq
		for ref in genome c2t; do cp $ref.fa ours; cp $ref.fa theirs; done
		bin/bwa index -6 ours/genome.fa; bin/bwa index -a bwtsw ours/c2t.fa; bwa index -6 theirs/genome.fa; bwa index -a bwtsw theirs/c2t.fa
		printf 'one_alt\t0\tone\t20001\t60\t4000M\t*\t0\t0\t*\t*\n' | tee ours/genome.fa.64.alt > theirs/genome.fa.64.alt`)
	return g
}

// primaries returns them by read and mate.
func primaries(text string) map[string]samLine {
	byRead := map[string]samLine{}
	for _, l := range parseSAM(text) {
		if !l.has(0x900) {
			byRead[fmt.Sprint(l["QNAME"], " ", l.number("FLAG")&0xc1)] = l
		}
	}
	return byRead
}

// unclippedStart lets two aligners differ in how much they clip.
func (l samLine) unclippedStart() int {
	clip, _, _ := strings.Cut(l["CIGAR"], "S")
	return l.number("POS") - atoi(clip)
}

func TestPipelinesLinesBesideTheRealBWA(t *testing.T) {
	g := newPipelineGenome(t)
	const group, mates = ` -R '@RG\tID:a\tSM:b' `, " DIR/ref pairs_1.fq pairs_2.fq"
	for caller, line := range map[string]string{
		"nf-core":           "-K 100000000 -Y -B 3" + group + "-t 2 $(find -L DIR -name 'ref.amb' | sed 's/\\.amb$//') pairs_1.fq pairs_2.fq",
		"GATK":              "-K 100000000 -p -v 3 -t 16 -Y DIR/genome.fa /dev/stdin - < <(cat pairs.fq)",
		"Snakemake":         "-t 1" + mates,
		"snippy":            "-Y -M" + group + mates,
		"shovill":           "-v 3 -x intractg" + mates,
		"circlator":         "-x pacbio DIR/ref long.fq",
		"SeqSero":           "-x ont2d DIR/ref long.fq",
		"PALEOMIX":          "DIR/ref pairs_1.fq pairs_2.fq -t 2 -M",
		"bwa-meth":          "-T 40 -B 2 -L 10 -CM -U 100 -p" + group + "DIR/c2t.fa /dev/stdin < <(cat bisulfite.fq)",
		"Juicer":            "-SP5M DIR/ref hic_1.fq hic_2.fq",
		"bcbio":             "-c 250 -M -v 1" + mates,
		"pathogen-profiler": "-c 100 -T 50" + mates,
		"StrainGE":          "-I 300" + mates,
	} {
		run := func(program, folder string) map[string]samLine {
			return primaries(g.run(program + " mem " + strings.ReplaceAll(line, "DIR", folder) + " 2> log || cat log >&2"))
		}
		want := run("bwa", "theirs")
		for _, folder := range []string{"ours", "theirs"} {
			got := run("bin/bwa", folder)
			if !slices.Equal(slices.Sorted(maps.Keys(got)), slices.Sorted(maps.Keys(want))) {
				t.Fatalf("%s on %s: other reads come out than from bwa", caller, folder)
			}
			confident, agreeing := 0, 0
			for read, w := range want {
				if w.number("MAPQ") < 30 {
					continue
				}
				confident++
				l := got[read]
				shift := l.unclippedStart() - w.unclippedStart()
				if !l.has(0x4) && l["RNAME"] == w["RNAME"] && l.has(0x10) == w.has(0x10) && max(shift, -shift) <= 10 {
					agreeing++
				}
			}
			if confident < len(want)/2 || 100*agreeing < 99*confident {
				t.Errorf("%s on %s: %d of bwa's %d confident reads, among %d, lie at the same place", caller, folder, agreeing, confident, len(want))
			}
		}
	}
}

func TestBWAMemFlagsAreThoseOfAlign(t *testing.T) {
	g := newPipelineGenome(t)
	g.run("cat pairs_1.fq hic_1.fq > 1.fq; cat pairs_2.fq hic_2.fq > 2.fq")
	const reads = " ours/ref 1.fq 2.fq | grep -v ^@"
	plain := g.run("gmap align -q --no-alt" + reads)
	for theirs, ours := range map[string]string{
		"-w 9 -d 9 -r 1.5 -y 9 -c 9 -D 0.1 -W 9 -m 9 -K 9 -q -z 0.5": "",

		"-A 2":                  "--match-score 2 --mismatch-cost 8 --gap-open 12 --gap-extend 2 --clip-cost 10 --min-score 60",
		"-A2 -B5 -O7,7 -E3 -T9": "--match-score 2 --mismatch-cost 5 --gap-open 7 --gap-extend 3 --clip-cost 10 --min-score 9",
		"-L 0,9":                "--clip-cost 0",
		"-x intractg -O 12":     "--mismatch-cost 9 --gap-open 12",
		"-x pacbio":             "--mismatch-cost 1 --gap-open 1 --clip-cost 0 -l 17",
		"-k 70":                 "-l 70",
		"-5SPM":                 "--hic -M",
		"-Y":                    "-Y",
		"-a":                    "-k 500",
		"-I 200":                "--orientation fr --insert 200,20",
		"-I 300,30,320,280":     "--orientation fr --insert 300,30 -X 320 -I 280",
	} {
		got := g.run("bin/bwa mem -v 1 " + theirs + reads)
		if got != g.run("gmap align -q --no-alt "+ours+reads) || (got == plain) != (ours == "") {
			t.Errorf("bwa mem %s is not align %s, or has no effect", theirs, ours)
		}
	}
	for _, flags := range []string{"-S", "-P", "-5", "-U 1", "-h 0"} {
		if g.run("bin/bwa mem -v 1 "+flags+reads) == plain {
			t.Errorf("bwa mem %s has no effect", flags)
		}
	}
}

// ambiguousGenome has two reads, from its contigs "codes" and "plain".
func ambiguousGenome(t *testing.T, tools ...string) genome {
	codes, plain := dna(1, 300)+"RYNN"+dna(2, 300), dna(3, 400)
	g := newBWAGenome(t, map[string]string{"codes": codes, "plain": plain}, tools...)
	g.writeReads("two.fq", []string{codes[100:200], plain[50:150]})
	return g
}

func TestCRAMKeepsTheRecordsOfAConvertedIndex(t *testing.T) {
	g := ambiguousGenome(t, "samtools", realBowtieBuild)
	g.run(realBuild + "genome.fa bowties; gmap bowtie -c bowties ACGT > log 2>&1")
	for command, digests := range map[string]string{
		"gmap align -q theirs/ref":    "codes plain",
		"gmap align -q bowties.gmi":   "plain",
		"gmap map -q bowties.gmi":     "plain",
		"bin/bwa mem -v 2 theirs/ref": "",
	} {
		g.run(command + " two.fq > out.sam; samtools view -C -T genome.fa -o out.cram out.sam")
		g.same("samtools view -T genome.fa out.cram | cut -f 1-11", "grep -v ^@ out.sam | cut -f 1-11")
		g.same(`echo $(sed -n 's/^@SQ\tSN:\([a-z]*\).*M5:.*/\1/p' out.sam)`, "echo "+digests)
	}
}

func TestTheRealBWAFailsOnGmapsNames(t *testing.T) {
	g := ambiguousGenome(t)
	for _, command := range []string{"mem", "fastmap", "aln", "bwasw"} {
		if stdout, stderr, status := g.try("ulimit -c 0 -t 20; bwa " + command + " ours/ref two.fq"); status != 1 || command != "aln" && stdout != "" {
			t.Errorf("bwa %s: exit status %d\n%s%s", command, status, stdout, stderr)
		}
	}
}

func TestTheBWAIndexBuiltLastAnswers(t *testing.T) {
	g := ambiguousGenome(t)
	for step, program := range []string{"bin/bwa", "bwa", "bwa", "bin/bwa", "bwa", "bin/bwa-mem2", "bwa"} {
		// Each reference has the same name and length.
		g.run(fmt.Sprintf(">c.fa echo '>c\n%s'; mkdir -p here; %s index -p here/x c.fa 2> log", dna(9, step)+g.contigs["plain"]+dna(9, 9-step), program))
		for _, prefix := range []string{"here/x", "copy/x"} {
			for _, command := range []string{"bin/bwa mem -v 1 ", "gmap align -q "} {
				g.expect(parseSAM(g.run(command + prefix + " two.fq 2> log"))[1:], "POS", fmt.Sprint(51+step))
			}
			g.run("rm -rf copy; cp -r here copy; touch -t 200001010000 copy/*.gmi")
		}
		if program == "bwa" {
			g.run("bwa index -p fresh c.fa 2> log; for file in fresh.*; do cmp $file here/x.${file#*.}; done")
		}
	}
}

func TestIndexBesideBWAsOwnFiles(t *testing.T) {
	g := ambiguousGenome(t)
	// The names that bwa-mem2's pipelines miss are added, and bwa's files stay as they are.
	g.same("cksum theirs/* > before; bin/bwa-mem2 index -p theirs/ref ref.fa 2> log; test -s theirs/ref.0123; cksum theirs/ref.{amb,ann,bwt,pac,sa}", "cat before")
	// A leftover of another index does not keep the five names from being one.
	g.run("echo left over > x.0123; bin/bwa index -p x genome.fa 2> log; mkdir five; cp x.{amb,ann,bwt,pac,sa} five; bin/bwa mem -v 2 five/x two.fq")
	// An older index spares the conversion only if it has the same names and letters.
	for edit, converts := range map[string]bool{"y/ACGT/acgt/": false, "s/RY/YR/": true, "s/plain/other/": true, "2s/.$//": true, "$s/$/A/": true, "3,$d": true, "$a>more\\nACGT": true} {
		g.run("rm -f y.*; sed '" + edit + "' genome.fa | gmap index -q - -o y.gmi; touch -t 200001010000 y.gmi; bwa index -p y genome.fa 2> log")
		if _, stderr, status := g.try("bin/bwa mem y two.fq"); status != exitSuccess || strings.Contains(stderr, "into y.bwa.gmi") != converts {
			t.Errorf("%s: exit status %d\n%s", edit, status, stderr)
		}
	}
}

func TestBWAAndBowtieShareAPrefix(t *testing.T) {
	g := ambiguousGenome(t, realBowtieBuild)
	g.run(realBuild + "ref.fa theirs/ref")
	g.same("for run in 1 2; do bin/bwa mem theirs/ref two.fq; gmap bowtie theirs/ref two.fq; done 2>&1 | grep -o 'into .*'",
		"echo into theirs/ref.gmi; echo into theirs/ref.bowtie.gmi")
}

func TestBWAJobsThatStartTogetherConvertOnce(t *testing.T) {
	g := ambiguousGenome(t)
	g.run("for job in 1 2 3 4; do bin/bwa mem theirs/ref two.fq > out.$job 2> log.$job & done; wait")
	g.same("cat out.? | grep -c 100M; cat log.? | grep -c converting; ls theirs | xargs", "echo 8; echo 1; echo ref.{amb,ann,bwt,gmi,pac,sa}")
}

func TestDamagedBWAIndexGetsOneLine(t *testing.T) {
	g := ambiguousGenome(t)
	g.run(`tr ACGT CGTA < genome.fa > shifted.fa; bwa index -p shifted shifted.fa 2> log; bwa index -p other ref.fa 2> log
		bin/bwa mem -v 1 -o old.sam theirs/ref two.fq`)
	damages := []string{
		"rm x/ref.pac", "rm x/ref.ann", "rm x/ref.amb", "cp shifted.pac x/ref.pac", "cp shifted.bwt x/ref.bwt", "cp shifted.sa x/ref.sa",
		"printf x | dd of=x/ref.pac bs=1 seek=30 conv=notrunc status=none", "sed -i 's/^300 1 R/300 9 R/' x/ref.amb", "sed -i s/plain/codes/ x/ref.ann",
		"rm x/*; cp ours/ref.{amb,ann,bwt,sa} x", "rm x/*; cp ours/ref.{amb,ann,bwt,sa} x; head -c 900 ours/ref.pac > x/ref.pac",
	}
	for _, ending := range []string{"amb", "ann", "bwt", "pac", "sa"} {
		damages = append(damages, "truncate -s -3 x/ref."+ending, "truncate -s 0 x/ref."+ending, "cp other."+ending+" x/ref."+ending)
	}
	for _, damage := range damages {
		// The folder has a conversion of the sound files, which must not answer.
		const sums = "cksum out.sam x/*"
		before := g.run("rm -rf x; cp -r theirs x; cp old.sam out.sam; " + damage + "; " + sums)
		_, stderr, status := g.try("bin/bwa mem -o out.sam x/ref two.fq")
		if status != exitFailure || strings.Count(stderr, "\n") != 1 || !strings.Contains(stderr, " x/ref.") || g.run(sums) != before {
			t.Errorf("%s: exit status %d\n%s", damage, status, stderr)
		}
	}
}

func TestAlignTakesBWAsIndexOnlyIfItIsOfTheFASTA(t *testing.T) {
	g := ambiguousGenome(t)
	g.run("cp genome.fa copy.fa; bwa index copy.fa 2> log")
	const align = "gmap align copy.fa two.fq 2>&1 | grep -o -e 'in memory' -e 'into .*' -e ^1.0.plain.5."
	g.same(align+"; "+align, `printf 'into copy.fa.gmi\n1\t0\tplain\t51\n1\t0\tplain\t51\n'`)
	g.same("sed -i '$s/^/A/' copy.fa; "+align, `printf 'in memory\n1\t0\tplain\t52\n'`)
}
