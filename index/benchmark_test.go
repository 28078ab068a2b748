package index

import (
	"bytes"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/gmap/gmap/index/compact"
)

// dataFile returns the path of an input, or skips the benchmark.
// GMAP_DATA names a folder that `go run ./benchmarks` has filled.
func dataFile(b *testing.B, name string) string {
	folder := os.Getenv("GMAP_DATA")
	if folder == "" {
		b.Skip("GMAP_DATA is not set")
	}
	return filepath.Join(folder, name)
}

// BenchmarkSearch times the batched search alone and counts its steps per read.
func BenchmarkSearch(b *testing.B) {
	x, err := Open(dataFile(b, "chrX.fa.gmi"))
	if err != nil {
		b.Fatal(err)
	}
	defer x.Close()
	readsOf := func(name string) (reads [][]byte) {
		content, err := os.ReadFile(dataFile(b, name))
		if err != nil {
			b.Fatal(err)
		}
		for record := range slices.Chunk(bytes.Split(bytes.TrimSpace(content), []byte("\n")), 4) {
			reads = append(reads, record[1])
		}
		return reads
	}
	var matches []Match
	var seeds []Seed
	match := func(s *Searcher, reads [][]byte) (err error) {
		matches, err = s.Match(matches[:0], reads)
		return err
	}
	seed := func(s *Searcher, reads [][]byte) (err error) {
		seeds, err = s.Seeds(seeds[:0], reads, SeedOptions{})
		return err
	}
	run := func(name string, reads [][]byte, search func(*Searcher, [][]byte) error) {
		b.Run(name, func(b *testing.B) {
			s, err := x.NewSearcher(SearchOptions{})
			for b.Loop() {
				for batch := range slices.Chunk(reads, 1500) {
					if err == nil {
						err = search(s, batch)
					}
				}
			}
			if err != nil {
				b.Fatal(err)
			}
			counts, n := s.batched.(*compact.Batch).Counts, float64(b.N*len(reads))
			b.ReportMetric(float64(b.Elapsed())/n, "ns/read")
			for unit, count := range map[string]int{"roots": counts.Roots, "jumps": counts.Jumps, "chains": counts.Chains, "steps": counts.Steps, "rows": counts.Rows} {
				b.ReportMetric(float64(count)/n, unit+"/read")
			}
		})
	}

	r150 := readsOf("r150_1.fq")
	run("match/r150", r150, match)
	run("match/repeats", inRepeats(b, x, r150), match)
	run("match/r25", readsOf("r25.fq"), match)
	run("seeds/r150", r150, seed)
	run("seeds/noisy", readsOf("noisy.fq"), seed)
}

// inRepeats returns the reads whose first 32 bases have 100 places or more.
func inRepeats(b *testing.B, x *Index, reads [][]byte) (repeats [][]byte) {
	var starts [][]byte
	for _, read := range reads {
		starts = append(starts, read[:32])
	}
	s, err := x.NewSearcher(SearchOptions{})
	if err != nil {
		b.Fatal(err)
	}
	matches, err := s.Match(nil, starts)
	if err != nil {
		b.Fatal(err)
	}
	for i, m := range matches {
		if m.Count() >= 100 {
			repeats = append(repeats, reads[i])
		}
	}
	return repeats
}
