package sais

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func check(t *testing.T, text []uint16, sigma int) {
	t.Helper()
	want := make([]int32, len(text))
	for i := range want {
		want[i] = int32(i)
	}
	slices.SortFunc(want, func(a, b int32) int { return slices.Compare(text[a:], text[b:]) })
	got := make([]int32, len(text))
	if Sort(text, sigma, got); !slices.Equal(got, want) {
		t.Fatalf("text %v: got %v, want %v", text, got, want)
	}
}

func TestEveryShortBinaryText(t *testing.T) {
	for length := range 13 {
		for pattern := range 1 << length {
			text := make([]uint16, length)
			for i := range text {
				text[i] = uint16(pattern >> i & 1)
			}
			check(t, text, 2)
		}
	}
}

func TestRepetitiveTexts(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 200 {
		sigma := []int{1, 3, 20, 65536}[rng.IntN(4)]
		var text []uint16
		for len(text) < 600 {
			text = append(text, uint16(rng.IntN(sigma)))
			if rng.IntN(4) == 0 {
				text = append(text, text[rng.IntN(len(text)):]...)
			}
		}
		check(t, text, sigma)
	}
}
