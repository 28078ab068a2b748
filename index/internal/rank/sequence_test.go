package rank

import (
	"slices"
	"testing"

	"github.com/gmap/gmap/index/internal/container"
	"github.com/gmap/gmap/index/internal/texttest"
)

func build(t *testing.T, symbols []int, sigma, groupLength int, compress bool) *Sequence {
	b := NewBuilder(len(symbols), sigma, groupLength, compress)
	defer b.Free()
	for _, symbol := range symbols {
		b.Append(symbol)
	}
	return Load(texttest.Reopen(t, func(w *container.Writer) { b.Finish().Save(w, "s") }), "s")
}

func TestQueriesAgreeWithCounting(t *testing.T) {
	codes := map[string]int{}
	for seed := range 72 {
		rng := texttest.Random(seed)
		sigma, groupLength := []int{2, 4, 20, 256, 65536, 1 << 20}[seed%6], 1<<(seed/6)
		symbols := texttest.New(rng, 1+rng.IntN(3000+groupLength), sigma)
		for i := range symbols {
			symbols[i] = max(0, symbols[i])
		}
		if seed%5 == 0 { // end on a group's border
			symbols = symbols[:max(1, len(symbols)&-groupLength)]
		}
		s, n := build(t, symbols, sigma, groupLength, seed%7 != 0), len(symbols)
		for index := range s.groups() {
			if g := s.fetch(index); g.lengthWidth() > 0 {
				codes["runs"]++
			} else if g.tiers().last() {
				codes["one tier"]++
			} else if !g.tiers().next().last() {
				codes["three tiers"]++
			}
		}
		rank := func(symbol, i int) (rank int) {
			for j, other := range symbols {
				if other < symbol || other == symbol && j < i {
					rank++
				}
			}
			return rank
		}
		for range 200 {
			lo := rng.IntN(n)
			if symbol, got := s.Access(lo); symbol != symbols[lo] || got != rank(symbol, lo) {
				t.Fatalf("seed %d: Access(%d) = %d, %d", seed, lo, symbol, got)
			}
			hi, symbol := lo+1+rng.IntN(n-lo), symbols[rng.IntN(n)]
			if rng.IntN(4) == 0 {
				symbol = rng.IntN(sigma)
			}
			if from, to := s.Rank(symbol, lo, hi); from != rank(symbol, lo) || to != rank(symbol, hi) {
				t.Fatalf("seed %d: Rank(%d, %d, %d) = %d, %d", seed, symbol, lo, hi, from, to)
			}
			listed, counts, minCount := map[int]bool{}, map[int]int{}, 1+rng.IntN(1+rng.IntN(hi-lo))
			s.Candidates(lo, hi, minCount, func(symbol int) { listed[symbol] = true })
			for _, symbol := range symbols[lo:hi] {
				counts[symbol]++
				if counts[symbol] >= minCount && !listed[symbol] {
					t.Fatalf("seed %d: Candidates(%d, %d, %d) misses %d", seed, lo, hi, minCount, symbol)
				}
			}
			var want uint64
			for i, other := range symbols[lo:min(hi, lo+64)] {
				if other == symbol {
					want |= 1 << i
				}
			}
			if got := s.Occurrences(symbol, lo, min(hi, lo+64)); got != want {
				t.Fatalf("seed %d: Occurrences(%d, %d, %d) = %b, want %b", seed, symbol, lo, hi, got, want)
			}
			hi = min(hi, lo+1+rng.IntN(groupLength))
			from, to := s.SmallRank(symbol, lo, hi)
			if occurs := slices.Contains(symbols[lo:hi], symbol); occurs != (from != to) || occurs && (from != rank(symbol, lo) || to != rank(symbol, hi)) {
				t.Fatalf("seed %d: SmallRank(%d, %d, %d) = %d, %d", seed, symbol, lo, hi, from, to)
			}
		}
	}
	if len(codes) != 3 {
		t.Errorf("only some codes were used: %v", codes)
	}
}

func TestCandidatesSkipGroupsThatAddNothing(t *testing.T) {
	symbols := make([]int, 100_000)
	symbols[70_000] = 999
	visits := 0
	build(t, symbols, 1000, 64, true).Candidates(5, len(symbols)-5, 1, func(int) { visits++ })
	if visits != 5 { // the two outer groups, the first inner one, and the two symbols of 999's
		t.Errorf("%d visits, want 5", visits)
	}
}
