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
