package main

import (
	"errors"
	"index/suffixarray"
	"math/rand/v2"
	"runtime"
	"slices"
	"time"

	"github.com/gmap/gmap/index"
)

const rounds = 7

// A counter returns each pattern's count, and the time that took.
type counter[S any] func(patterns [][]S) ([]int, time.Duration)

// race returns each counter's median microseconds per pattern. Counters may share memory, so each is timed
// on patterns of its own, which no other has brought into the cache. The next one then checks its counts.
func race[S any](text []S, n, length int, counters ...counter[S]) (medians []float64, _ error) {
	times := make([][]float64, len(counters))
	for turn := range rounds * len(counters) {
		i := turn % len(counters)
		patterns := drawPatterns(text, n, length, turn)
		runtime.GC() // so that none runs meanwhile
		counts, taken := counters[i](patterns)
		times[i] = append(times[i], taken.Seconds()*1e6/float64(n))
		if again, _ := counters[(i+1)%len(counters)](patterns); !slices.Equal(counts, again) {
			return nil, errors.New("the searches count differently")
		}
	}
	for _, own := range times {
		medians = append(medians, slices.Sorted(slices.Values(own))[rounds/2])
	}
	return medians, nil
}

// drawPatterns copies n stretches of a text, from places that depend on the turn.
func drawPatterns[S any](text []S, n, length, turn int) [][]S {
	rng := rand.New(rand.NewPCG(uint64(length), uint64(turn)))
	patterns := make([][]S, n)
	for i := range patterns {
		patterns[i] = slices.Clone(text[rng.IntN(len(text)-length+1):][:length])
	}
	return patterns
}

// oneByOne is the counter that takes one pattern per call.
func oneByOne[S any](count func([]S) (int, error)) counter[S] {
	return func(patterns [][]S) ([]int, time.Duration) {
		counts := make([]int, len(patterns))
		start := time.Now()
		for i, pattern := range patterns {
			counts[i] = must(count(pattern))
		}
		return counts, time.Since(start)
	}
}

func textCounter[S byte | uint16](x *index.Index) counter[S] {
	return oneByOne(must(index.NewTextSearcher[S](x, index.SearchOptions{})).Count)
}

// dnaCounter counts a batch of patterns per call.
func dnaCounter(x *index.Index, engine index.Engine, batch int) counter[byte] {
	searcher := must(x.NewSearcher(index.SearchOptions{Engine: engine}))
	var matches []index.Match
	return func(patterns [][]byte) ([]int, time.Duration) {
		counts := make([]int, 0, len(patterns))
		start := time.Now()
		for some := range slices.Chunk(patterns, batch) {
			matches = must(searcher.Match(matches[:0], some))
			for _, m := range matches {
				counts = append(counts, m.Count())
			}
		}
		return counts, time.Since(start)
	}
}

// suffixArrayCounter times finding the range and copying one place, as index/suffixarray can count only by copying out all.
func suffixArrayCounter(text []byte) counter[byte] {
	suffixes := suffixarray.New(text)
	upTo := func(places int) counter[byte] {
		return oneByOne(func(pattern []byte) (int, error) { return len(suffixes.Lookup(pattern, places)), nil })
	}
	return func(patterns [][]byte) ([]int, time.Duration) {
		_, taken := upTo(1)(patterns)
		counts, _ := upTo(-1)(patterns)
		return counts, taken
	}
}
