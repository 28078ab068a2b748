package main

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"runtime"
	"slices"

	"github.com/gmap/gmap/index"
	"github.com/gmap/gmap/index/bwtrev"
)

// printAlphabets sets Theorem 1 against plain backward search on an equal transform.
// Only Theorem 1 goes through a searcher, and pays for checking and packing its patterns.
func printAlphabets(n int) error {
	printHeading(fmt.Sprintf("Theorem 1 on %d symbols, µs to count", n), "σ", "Text", "Length",
		"Plain backward search", "With small-interval rank", "With dictionaries too", "Ratio")
	for _, sigma := range []int{20, 256, 65536} {
		rng := rand.New(rand.NewPCG(uint64(sigma), 1))
		zipf := rand.NewZipf(rng, 1.1, 1, uint64(sigma-1))
		for _, source := range []struct {
			name string
			draw func() uint64
		}{{"uniform", func() uint64 { return rng.Uint64N(uint64(sigma)) }}, {"Zipf", zipf.Uint64}} {
			text := make([]uint16, n)
			for i := range text {
				text[i] = uint16(source.draw())
			}
			if err := printAlphabet(source.name, text, sigma); err != nil {
				return err
			}
		}
	}
	return nil
}

func printAlphabet(name string, text []uint16, sigma int) error {
	x, err := index.BuildText(text, index.BuildOptions{Kind: index.KindCompressed})
	if err != nil {
		return err
	}
	defer x.Close()
	searcher, err := index.NewTextSearcher[uint16](x, index.SearchOptions{})
	if err != nil {
		return err
	}
	if err := x.Verify(); err != nil {
		return err
	}
	bwt := transformLike(x, text, sigma)
	defer bwt.Free()
	counters := []func([]uint16) (int, error){backwardSearch(bwt, bwt.ExtendPlain), backwardSearch(bwt, bwt.Extend), searcher.Count}
	for _, length := range []int{4, 32} {
		times, err := raceOnSymbols(text, length, counters)
		if err != nil {
			return fmt.Errorf("σ %d, %s: %w", sigma, name, err)
		}
		fmt.Printf("| %d | %s | %d | %.2f | %.2f | %.2f | %.2f |\n", sigma, name, length, times[0], times[1], times[2], times[0]/times[2])
	}
	return nil
}

// transformLike builds a text's transform in the form that its compressed index has.
func transformLike(x *index.Index, text []uint16, sigma int) *bwtrev.General {
	form := bwtrev.Form{SampleStep: index.MaxSample, Compressed: true}
	for _, p := range x.Info().Parameters {
		if p.Name == "group-length" {
			form.GroupLength = int(p.Value)
		}
	}
	at := func(position int) int {
		if position == 0 || position > len(text) {
			return bwtrev.Separator
		}
		return int(text[position-1])
	}
	return bwtrev.BuildGeneral(bwtrev.Text{Len: len(text) + 2, Sigma: sigma, At: at}, form, runtime.GOMAXPROCS(0))
}

func backwardSearch(bwt *bwtrev.General, extend func(bwtrev.Range, int) bwtrev.Range) func([]uint16) (int, error) {
	return func(pattern []uint16) (int, error) {
		rows := bwtrev.Range{Hi: bwt.Rows()}
		for i := 0; i < len(pattern) && rows.Size() > 0; i++ {
			rows = extend(rows, int(pattern[i]))
		}
		return rows.Size(), nil
	}
}

// raceOnSymbols is race for a text of integers, by processor time. Two counters
// share a transform, so each is timed on patterns of its own, which no other has
// brought into the cache. The next one then checks its counts.
func raceOnSymbols(text []uint16, length int, counters []func([]uint16) (int, error)) ([]float64, error) {
	const symbolsPerRound = 100_000
	times, n := make([][]float64, len(counters)), symbolsPerRound/length
	for turn := range rounds * len(counters) {
		i, patterns := turn%len(counters), drawPatterns(text, n, length, turn)
		runtime.GC()
		start := processorTime()
		counts, err := countAll(patterns, counters[i])
		times[i] = append(times[i], (processorTime()-start).Seconds()*1e6/float64(n))
		again, checkErr := countAll(patterns, counters[(i+1)%len(counters)])
		if err != nil || checkErr != nil {
			return nil, errors.Join(err, checkErr)
		}
		if !slices.Equal(counts, again) {
			return nil, fmt.Errorf("the searches count patterns of length %d differently", length)
		}
	}
	return medians(times), nil
}

func countAll(patterns [][]uint16, count func([]uint16) (int, error)) (counts []int, err error) {
	counts = make([]int, len(patterns))
	for i := 0; i < len(patterns) && err == nil; i++ {
		counts[i], err = count(patterns[i])
	}
	return counts, err
}
