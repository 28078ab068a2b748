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
	}
}
