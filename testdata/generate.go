// This program makes the reference, reads and primers in this folder from a fixed seed:
//
//	go run ./testdata testdata
package main

import (
	"bytes"
	"fmt"
	"log"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
)

const readLength = 100

// PCG's output is fixed by its definition; only Uint64 is used, so the files never change.
var random = rand.NewPCG(2017, 1743)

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

func main() {
	if len(os.Args) != 2 {
		log.Fatal("usage: go run ./testdata FOLDER")
	}
	ref, files := reference(), map[string][]byte{}
	for _, c := range ref {
		files["ref.fa"] = fmt.Appendf(files["ref.fa"], ">%s %s\n", c.name, c.description)
		for line := range slices.Chunk(c.seq, 60) {
			files["ref.fa"] = fmt.Appendf(files["ref.fa"], "%s\n", line)
		}
	}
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
	for name, data := range files {
		if err := os.WriteFile(filepath.Join(os.Args[1], name), data, 0o666); err != nil {
			log.Fatal(err)
		}
	}
}
