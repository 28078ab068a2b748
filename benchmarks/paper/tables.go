package main

import (
	"fmt"
	"log"
	"math"
	"strings"

	"github.com/gmap/gmap/index"
)

func compareIndexes(int) {
	var texts, genomes []*workload
	for _, file := range []string{"source.txt", "proteins.fa"} {
		if content := readInput(file); content != nil {
			texts = append(texts, newWorkload(file, content, false))
		}
	}
	for _, file := range []string{"strains.fa", "chrX.fa"} {
		if content := readInput(file); content != nil {
			genomes = append(genomes, newWorkload(file, content, true))
		}
	}
	if len(texts)+len(genomes) == 0 {
		log.Fatal("the folder holds none of the inputs")
	}
	printSizes(append(texts, genomes...))
	printCompressedCounts(texts)
	printCompactCounts(texts)
	printPathCounts(genomes)
}

// sectionBytes sums the sections whose names start with any of the prefixes.
func sectionBytes(x *index.Index, prefixes ...string) (size float64) {
	for _, section := range x.Info().Sections {
		for _, prefix := range prefixes {
			if strings.HasPrefix(section.Name, prefix) {
				size += float64(section.Size)
			}
		}
	}
	return size
}

func (w *workload) bytesPerSymbol(x *index.Index) float64 {
	return float64(x.Info().Size) / float64(len(w.text))
}

func printSizes(workloads []*workload) {
	printHeading("The compressed kind, in bits per indexed symbol",
		"Input", "H₀", "H_k", "k", "BWT with all ranks", "sdsl-lite's BWT", "D_u", "Samples", "File, bytes per input symbol")
	for _, w := range workloads {
		codes, sigma := w.indexed()
		perSymbol := 8 / float64(len(codes))
		// The greatest order for which the paper's bound holds.
		k := max(0, int(math.Log(float64(len(codes)))/math.Log(float64(max(2, sigma))))-1)
		peer := ""
		if w.sdsl != nil {
			peer = fmt.Sprintf("%.2f", float64(w.sdsl.bwtBytes)*perSymbol)
		}
		x := w.compressed
		fmt.Printf("| %s | %.2f | %.2f | %d | %.2f | %s | %.2f | %.2f | %.3f |\n", w.file, entropy(codes, sigma, 0), entropy(codes, sigma, k), k,
			sectionBytes(x, "groups.")*perSymbol, peer, sectionBytes(x, "heavy.")*perSymbol, sectionBytes(x, "locate.", "inverse")*perSymbol, w.bytesPerSymbol(x))
	}
}

func printCompressedCounts(texts []*workload) {
	printHeading("Theorem 1, µs to count 32 symbols", "Input", "gmap, compressed kind", "sdsl-lite", "Ratio")
	for _, w := range texts {
		if w.sdsl != nil {
			times := must(race(w.text, 5000, 32, textCounter[byte](w.compressed), w.sdsl.count))
			fmt.Printf("| %s | %.1f | %.1f | %.1f |\n", w.file, times[0], times[1], times[1]/times[0])
		}
	}
}

func printCompactCounts(texts []*workload) {
	printHeading("Theorem 2, µs to count, one pattern per call",
		"Input", "Bytes per symbol (index/suffixarray: 5)", "Length", "gmap", "index/suffixarray", "Ratio")
	for _, w := range texts {
		peer := suffixArrayCounter(w.text)
		for _, length := range []int{32, 128, 512, 4096} {
			times := must(race(w.text, 20_000, length, textCounter[byte](w.larger), peer))
			fmt.Printf("| %s | %.2f | %d | %.2f | %.2f | %.2f |\n", w.file, w.bytesPerSymbol(w.larger), length, times[0], times[1], times[1]/times[0])
		}
	}
}

func printPathCounts(genomes []*workload) {
	const batch = 2000
	printHeading("The three theorems on DNA, µs to count", "Input", "Bytes per base (of which heavy paths)", "Length",
		"Theorem 3", "Theorem 2, one per call", "Theorem 2, batched", "Theorem 1, batched")
	for _, w := range genomes {
		x := w.larger
		for _, length := range []int{150, 1000, 4096} {
			times := must(race(w.text, 2*batch, length, dnaCounter(x, index.EngineHeavyPath, 1), dnaCounter(x, index.EngineCompact, 1),
				dnaCounter(x, index.EngineCompact, batch), dnaCounter(x, index.EngineCompressed, batch)))
			fmt.Printf("| %s | %.2f (%.2f) | %d | %.1f | %.1f | %.1f | %.1f |\n", w.file, w.bytesPerSymbol(x),
				sectionBytes(x, "paths", "inverse")/float64(len(w.text)), length, times[0], times[1], times[2], times[3])
		}
	}
}
