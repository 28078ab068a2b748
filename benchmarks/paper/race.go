package main

import (
	"fmt"
	"runtime"
	"slices"
	"time"

	"github.com/gmap/gmap/index"
)

const rounds = 7

// A counter fills in each pattern's count, and returns the time that took.
type counter func(patterns [][]byte, counts []int) (time.Duration, error)

// race gives the counters the same fresh patterns in each round, checks that
// they agree, and returns each one's median microseconds per pattern.
func (w *workload) race(n, length int, counters ...counter) ([]float64, error) {
	times := make([][]float64, len(counters))
	for round := range rounds {
		patterns, first := drawPatterns(w.text, n, length, round), []int(nil)
		for i, count := range counters {
			counts := make([]int, n)
			runtime.GC() // so that none runs meanwhile
			taken, err := count(patterns, counts)
			if err != nil {
				return nil, err
			}
			if i == 0 {
				first = counts
			} else if !slices.Equal(counts, first) {
				return nil, fmt.Errorf("%s, length %d: columns 1 and %d count differently", w.name, length, i+1)
			}
			times[i] = append(times[i], taken.Seconds()*1e6/float64(n))
		}
	}
	return medians(times), nil
}

// medians returns that of each counter's rounds.
func medians(times [][]float64) []float64 {
	middle := make([]float64, len(times))
	for i := range times {
		middle[i] = slices.Sorted(slices.Values(times[i]))[rounds/2]
	}
	return middle
}

// textCounter counts one pattern per call.
func textCounter(x *index.Index) counter {
	s, err := index.NewTextSearcher[byte](x, index.SearchOptions{})
	return func(patterns [][]byte, counts []int) (time.Duration, error) {
		start := time.Now()
		for i := 0; i < len(patterns) && err == nil; i++ {
			counts[i], err = s.Count(patterns[i])
		}
		return time.Since(start), err
	}
}

// dnaCounter counts a batch of patterns per call.
func dnaCounter(x *index.Index, engine index.Engine, batch int) counter {
	s, err := x.NewSearcher(index.SearchOptions{Engine: engine})
	var matches []index.Match
	return func(patterns [][]byte, counts []int) (time.Duration, error) {
		start := time.Now()
		for from := 0; from < len(patterns) && err == nil; from += batch {
			matches, err = s.Match(matches[:0], patterns[from:min(len(patterns), from+batch)])
			for i, m := range matches {
				counts[from+i] = m.Count()
			}
		}
		return time.Since(start), err
	}
}

// countBySuffixArray is a counter. index/suffixarray can count only by copying
// out every place, so it is timed on finding the range and copying one.
func (w *workload) countBySuffixArray(patterns [][]byte, counts []int) (time.Duration, error) {
	start := time.Now()
	for i, pattern := range patterns {
		counts[i] = len(w.suffixes.Lookup(pattern, 1))
	}
	taken := time.Since(start)
	for i, pattern := range patterns {
		counts[i] = len(w.suffixes.Lookup(pattern, -1))
	}
	return taken, nil
}
