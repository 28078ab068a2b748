package packed

import (
	"math/rand/v2"
	"testing"
)

func TestCommonLongFindsTheFirstDifference(t *testing.T) {
	for seed := range uint64(500) {
		rng := rand.New(rand.NewPCG(seed, 0))
		width, i, j, limit := 1+rng.IntN(24), rng.IntN(100), rng.IntN(100), rng.IntN(1500)
		a, b, differing := New(i+limit, width), New(j+limit, width), rng.IntN(2*limit+1)
		for k := range limit {
			value := rng.IntN(1 << width)
			if a.Set(i+k, value); k == differing {
				value ^= 1 << rng.IntN(width)
			}
			b.Set(j+k, value)
		}
		if got, want := CommonLong(a, i, b, j, limit), min(limit, differing); got != want {
			t.Fatalf("seed %d: %d values agree, want %d", seed, got, want)
		}
		b.Words = append(b.Words, 0, 0, 0)
		x, bit := a.Words[:min(len(a.Words), len(b.Words)-3)], rng.IntN(128)
		for k := range x[:rng.IntN(len(x)+1)] {
			x[k] = Bits(b.Words, bit+64*k)
		}
		if got, want := equalWordsGo(x, b.Words[bit>>6:], uint(bit)&63), equalWords(x, b.Words, bit); got != want {
			t.Fatalf("seed %d: %d equal words in Go, and %d in vector code", seed, got, want)
		}
	}
}

func TestCommonOnStrandFindsTheFirstDifference(t *testing.T) {
	for seed := range uint64(3000) {
		rng := rand.New(rand.NewPCG(seed, 0))
		i, first, limit, strand := rng.IntN(100), rng.IntN(300), rng.IntN(500), rng.IntN(2)
		a, b := New(i+limit+rng.IntN(200), 2), New(first+limit+rng.IntN(200), 2)
		differing := rng.IntN(2*limit + 1)
		for k := range limit {
			base := rng.IntN(4)
			if a.Set(i+k, base); k == differing {
				base ^= 1 + rng.IntN(3)
			}
			if strand == 0 {
				b.Set(first+k, base)
			} else {
				b.Set(first+limit-1-k, 3-base)
			}
		}
		if got, want := CommonOnStrand(a.Words, i, b.Words, first+limit*strand, limit, strand), min(limit, differing); got != want {
			t.Fatalf("seed %d: %d bases agree, want %d", seed, got, want)
		}
	}
}
