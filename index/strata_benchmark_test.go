package index

import (
	"bytes"
	"os"
	"slices"
	"testing"
)

// BenchmarkStrata times the search with mismatches alone, and counts its operations per pattern.
func BenchmarkStrata(b *testing.B) {
	x, err := Open(dataFile(b, "chrX.fa.gmi"))
	if err == nil {
		err = x.Preload()
	}
	if err != nil {
		b.Fatal(err)
	}
	defer x.Close()
	for _, job := range []struct {
		name, file      string
		patterns, batch int
		opts            MismatchOptions
	}{
		{"r150", "r150_1.fq", 100_000, 1500, MismatchOptions{Max: 3}},
		{"noisy", "noisy.fq", 20_000, 1500, MismatchOptions{Max: 3}},
		{"r150-all", "r150_1.fq", 100_000, 1500, MismatchOptions{Max: 3, AllStrata: true}},
		{"r25", "r25.fq", 100_000, 5000, MismatchOptions{Max: 2}},
		{"guides-3", "guides.fa", 1000, 16, MismatchOptions{Max: 3, AllStrata: true}},
		{"guides-4", "guides.fa", 1000, 16, MismatchOptions{Max: 4, AllStrata: true}},
	} {
		b.Run(job.name, func(b *testing.B) {
			patterns := firstSequences(b, dataFile(b, job.file), job.patterns)
			s, err := x.NewSearcher(SearchOptions{})
			var strata []Stratum
			places := 0
			for b.Loop() {
				for batch := range slices.Chunk(patterns, job.batch) {
					if err == nil {
						strata, err = s.Strata(strata[:0], batch, job.opts)
					}
					for _, stratum := range strata {
						places += stratum.Count()
					}
				}
			}
			if err != nil {
				b.Fatal(err)
			}
			counts := s.MismatchCounts()
			for unit, count := range map[string]int{"roots": counts.Roots, "nodes": counts.Nodes, "compared": counts.Compared, "places": places} {
				b.ReportMetric(float64(count)/float64(b.N*len(patterns)), unit+"/pattern")
			}
		})
	}
}

// firstSequences reads the first n records of a FASTQ or FASTA file whose sequences are not wrapped.
func firstSequences(b *testing.B, path string, n int) (sequences [][]byte) {
	file, err := os.Open(path)
	if err != nil {
		b.Fatal(err)
	}
	defer file.Close()
	content := make([]byte, 400*n)
	size, _ := file.ReadAt(content, 0)
	linesPerRecord := 4
	if content[0] == '>' {
		linesPerRecord = 2
	}
	for record := range slices.Chunk(bytes.Split(content[:size], []byte("\n"))[:n*linesPerRecord], linesPerRecord) {
		sequences = append(sequences, record[1])
	}
	return sequences
}
