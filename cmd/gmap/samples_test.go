package main_test

// The sample files in testdata/ come from a fixed seed. The flag -update writes them anew.

import (
	"bytes"
	"flag"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"testing"
)

const readLength = 100

var update = flag.Bool("update", false, "write the sample files, and do not compare them")

// PCG's output is fixed by its definition; only Uint64 is used, so the files never change.
var random = new(rand.PCG)

func below(n int) int { return int(random.Uint64() % uint64(n)) }

func bases(n int) []byte {
	seq := make([]byte, n)
	for i := range seq {
		seq[i] = "ACGT"[below(4)]
	}
	return seq
}

func reverseComplement(seq []byte) []byte {
	out := make([]byte, len(seq))
	for i, c := range seq {
		out[len(seq)-1-i] = "TGCAN"[bytes.IndexByte([]byte("ACGTN"), c)]
	}
	return out
}

type contig struct {
	name, description string
	seq               []byte
}

// reference has what makes mapping hard, in small: a repeat family on both strands
// (in lower case, as if masked), a tandem repeat, a gap and an ambiguity code.
func reference() []contig {
	repeat := bases(600)
	masked, inverted := bytes.ToLower(repeat), bytes.ToLower(reverseComplement(repeat))
	return []contig{
		{"chr1", "with two repeat copies and a gap", slices.Concat(
			bases(5000), masked, bases(6000), bytes.Repeat([]byte("N"), 200), bases(4000), inverted, bases(3600))},
		{"chr2", "with a third copy and a tandem repeat", slices.Concat(
			bases(3000), masked, bases(2400), bytes.Repeat(bases(20), 50), bases(3000))},
		{"chrM", "with an ambiguity code", slices.Concat(bases(1000), []byte("R"), bases(999))},
	}
}

// fragment draws a stretch without N or R, from either strand. Its name says from where.
func fragment(ref []contig, length int) (origin string, seq []byte) {
	for {
		c := ref[[]int{0, 0, 0, 0, 0, 0, 1, 1, 1, 2}[below(10)]]
		start := below(len(c.seq) - length)
		seq = bytes.ToUpper(c.seq[start : start+length])
		if bytes.ContainsAny(seq, "NR") {
			continue
		}
		if below(2) == 1 {
			seq = reverseComplement(seq)
		}
		return fmt.Sprintf("%s_%d", c.name, start+1), seq
	}
}

// appendRead reads the start of a fragment. One read in five gets an error.
func appendRead(file []byte, name string, fragment []byte) []byte {
	seq, qual := slices.Clone(fragment[:readLength]), make([]byte, readLength)
	for i := range qual {
		qual[i] = byte('I' - i/10 - below(3))
	}
	if below(5) == 0 {
		i := below(readLength)
		seq[i], qual[i] = bytes.ReplaceAll([]byte("ACGTN"), seq[i:i+1], nil)[below(4)], '#'
	}
	return fmt.Appendf(file, "@%s\n%s\n+\n%s\n", name, seq, qual)
}

func fasta(contigs ...contig) (file []byte) {
	for _, c := range contigs {
		file = fmt.Appendf(file, ">%s %s\n", c.name, c.description)
		for line := range slices.Chunk(c.seq, 60) {
			file = fmt.Appendf(file, "%s\n", line)
		}
	}
	return file
}

// change puts another base at an offset.
func change(seq []byte, at int) {
	seq[at] = bytes.ReplaceAll([]byte("ACGT"), seq[at:at+1], nil)[below(3)]
}

// smallRNA makes trimmed reads of 20 to 24 bases. One in four has an untemplated last base.
func smallRNA(ref []contig) (file []byte) {
	for i := 1; i <= 40; i++ {
		origin, seq := fragment(ref, 20+below(5))
		if i%4 == 0 {
			change(seq, len(seq)-1)
		}
		file = fmt.Appendf(file, "@s%d_%s\n%s\n+\n%s\n", i, origin, seq, bytes.Repeat([]byte("I"), len(seq)))
	}
	return file
}

// guides makes one guide whose target is unique, and one that is two bases off the repeat family.
func guides(ref []contig) []byte {
	beforePAM := func(from int) []byte {
		seq := bytes.ToUpper(ref[0].seq[from:])
		return seq[bytes.Index(seq[21:], []byte("GG")):][:20]
	}
	risky := beforePAM(5200)
	change(risky, 1)
	change(risky, 6)
	return fmt.Appendf(nil, ">clean\n%s\n>risky\n%s\n", beforePAM(2000), risky)
}

// strain makes a relative of chr1's first half, with an inversion and a changed base in every thousand.
func strain(ref []contig) contig {
	seq := bytes.ToUpper(ref[0].seq[:10000])
	for at := 700; at < len(seq); at += 1000 {
		change(seq, at)
	}
	return contig{"strain", "with an inversion", slices.Concat(seq[:6000], reverseComplement(seq[6000:8500]), seq[8500:])}
}

// mixedPairs makes pairs of which every other is from the reference, and the rest from something else.
func mixedPairs(ref []contig) (first, second []byte) {
	for i := 1; i <= 20; i++ {
		origin, seq := fragment(ref, 300)
		if i%2 == 0 {
			origin, seq = "other", bases(300)
		}
		first = appendRead(first, fmt.Sprintf("m%d_%s/1", i, origin), seq)
		second = appendRead(second, fmt.Sprintf("m%d_%s/2", i, origin), reverseComplement(seq))
	}
	return first, second
}

// samplePairs covers the start of chrM, in a sample that has a changed base, a deletion and an insertion there.
func samplePairs(ref []contig) (first, second []byte) {
	seq := slices.Clone(ref[2].seq[:900])
	change(seq, 299)
	sample := slices.Concat(seq[:450], seq[453:600], []byte("GA"), seq[600:])
	for i := 1; i <= 80; i++ {
		length := 200 + below(100)
		insert := sample[below(len(sample)-length):][:length]
		if below(2) == 1 {
			insert = reverseComplement(insert)
		}
		first = appendRead(first, fmt.Sprintf("v%d/1", i), insert)
		second = appendRead(second, fmt.Sprintf("v%d/2", i), reverseComplement(insert))
	}
	return first, second
}

// longReads cover the start of chr1, in a sample that has a deletion, an insertion and an inversion there.
func longReads(ref []contig) (file []byte) {
	seq := bytes.ToUpper(ref[0].seq[:11000])
	sample := slices.Concat(seq[:2000], seq[2400:4000], bases(150), seq[4000:7000], reverseComplement(seq[7000:8500]), seq[8500:])
	for i := 1; i <= 6; i++ {
		read := slices.Clone(sample[below(500) : len(sample)-below(500)])
		for range 20 {
			change(read, below(len(read)))
		}
		if i%2 == 0 {
			read = reverseComplement(read)
		}
		file = fmt.Appendf(file, ">long%d\n%s\n", i, read)
	}
	return file
}

// screen makes a library of guides, and reads that hold one between a vector's flanks, after a stagger
// of up to 7 bases. A read's name gives its guide, and the last guide has dropped out.
func screen() (library, reads []byte) {
	before, after := bases(24), bases(readLength)
	for i, count := range []int{25, 12, 3, 0} {
		guide := bases(20)
		library = fmt.Appendf(library, ">guide%d\n%s\n", i+1, guide)
		for j := range count {
			reads = appendRead(reads, fmt.Sprintf("guide%d_%d", i+1, j+1), slices.Concat(bases(below(8)), before, guide, after))
		}
	}
	return library, reads
}

func samples() map[string][]byte {
	random.Seed(2017, 1743)
	ref := reference()
	files := map[string][]byte{"ref.fa": fasta(ref...)}
	for i := 1; i <= 200; i++ {
		origin, seq := fragment(ref, readLength)
		files["reads.fq"] = appendRead(files["reads.fq"], fmt.Sprintf("r%d_%s", i, origin), seq)
	}
	for i := 1; i <= 200; i++ {
		origin, seq := fragment(ref, 250+below(200))
		files["reads_1.fq"] = appendRead(files["reads_1.fq"], fmt.Sprintf("p%d_%s/1", i, origin), seq)
		files["reads_2.fq"] = appendRead(files["reads_2.fq"], fmt.Sprintf("p%d_%s/2", i, origin), reverseComplement(seq))
	}
	files["primers.fa"] = fmt.Appendf(nil, ">unique\n%s\n>repeated\n%s\n>absent\n%s\n",
		ref[0].seq[1000:1020], bytes.ToUpper(ref[0].seq[5100:5120]), bases(20))
	files["smallrna.fq"] = smallRNA(ref)
	files["guides.fa"] = guides(ref)
	files["strain.fa"] = fasta(strain(ref))
	files["mixed_1.fq"], files["mixed_2.fq"] = mixedPairs(ref)
	files["sample_1.fq"], files["sample_2.fq"] = samplePairs(ref)
	files["library.fa"], files["screen.fq"] = screen()
	files["long.fa"] = longReads(ref)
	return files
}

func TestSamplesAreWhatTheGeneratorMakes(t *testing.T) {
	const folder = "../../testdata"
	files := samples()
	for name, data := range files {
		path := filepath.Join(folder, name)
		if *update {
			if err := os.WriteFile(path, data, 0o666); err != nil {
				t.Fatal(err)
			}
		} else if kept, _ := os.ReadFile(path); !bytes.Equal(kept, data) {
			t.Errorf("%s differs from what the generator makes", name)
		}
	}
	if kept, _ := filepath.Glob(folder + "/*.f[aq]"); len(kept) != len(files) {
		t.Errorf("the generator makes %d files, and there are %d", len(files), len(kept))
	}
}
