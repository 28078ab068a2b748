// Workloads writes the modelled references that ./make needs, as FASTA.
//
//	workloads grow COPIES RATE < RECORD.fa
//	workloads crowd SEED < RECORD.fa
//	workloads KIND BASES
package main

import (
	"bufio"
	"bytes"
	"fmt"
	"io"
	"log"
	"math/rand/v2"
	"os"
	"slices"
	"strconv"
	"strings"

	"github.com/gmap/gmap/internal/oracle"
)

const letters = "ACGT"

var (
	out = bufio.NewWriterSize(os.Stdout, 1<<20) // keeps any error for Flush
	rng = oracle.NewRandom(1)
)

func main() {
	if len(os.Args) < 3 {
		log.Fatal("usage: workloads grow COPIES RATE | crowd SEED | KIND BASES")
	}
	n := int(must(strconv.ParseUint(os.Args[2], 10, 63)))
	switch kind := os.Args[1]; kind {
	case "crowd":
		crowd(n)
	case "grow":
		grow(n, must(strconv.ParseFloat(os.Args[len(os.Args)-1], 64)))
	default:
		for i, contig := range model(kind, n) {
			write(fmt.Sprint(">c", i+1), contig)
		}
	}
	must(0, out.Flush())
}

func must[T any](value T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return value
}

// model returns the contigs of about n bases of one kind.
func model(kind string, n int) [][]byte {
	tandem := func(unit []byte) [][]byte { return [][]byte{bytes.Repeat(unit, n/len(unit))} }
	switch kind {
	case "random":
		return tandem(rng.Bases(n))
	case "halves":
		return tandem(rng.Bases(n / 2))
	case "satellite":
		return tandem(rng.Bases(171))
	case "AC":
		return tandem([]byte("AC"))
	case "one-letter":
		return tandem([]byte("A"))
	case "fibonacci":
		return tandem(oracle.Fibonacci(n))
	case "contigs":
		return slices.Collect(slices.Chunk(rng.Bases(n), 20))
	}
	log.Fatalf("no kind %q", kind)
	return nil
}

// grow writes copies of a record with substitutions at a rate, and then the record itself.
// That comes last so that its matches lie at the largest text positions.
func grow(copies int, rate float64) {
	header, bases := readRecord()
	for i := range copies {
		rng.Rand = rand.New(rand.NewPCG(uint64(i), 1))
		write(fmt.Sprint(">copy", i+1), mutate(bases, rate, 0))
	}
	write(header, bases)
}

// mutate changes bases at a rate. Such a share of the changes are indels of up to four bases.
func mutate(bases []byte, rate, indels float64) []byte {
	mutant := make([]byte, 0, len(bases))
	for i := 0; i < len(bases); i++ {
		code := strings.IndexByte(letters, bases[i])
		switch draw := rng.Float64(); {
		case draw >= rate || code < 0:
			mutant = append(mutant, bases[i])
		case draw < rate*indels/2:
			i += rng.IntN(4)
		case draw < rate*indels:
			mutant = append(append(mutant, rng.Bases(1+rng.IntN(4))...), bases[i])
		default:
			mutant = append(mutant, letters[(code+1+rng.IntN(3))%4])
		}
	}
	return mutant
}

// readRecord reads a FASTA file of one record from standard input.
func readRecord() (header string, bases []byte) {
	line, body, _ := bytes.Cut(must(io.ReadAll(os.Stdin)), []byte("\n"))
	return string(line), bytes.ReplaceAll(body, []byte("\n"), nil)
}

func write(header string, bases []byte) {
	fmt.Fprintln(out, header)
	for line := range slices.Chunk(bases, 70) {
		out.Write(line)
		out.WriteByte('\n')
	}
}
