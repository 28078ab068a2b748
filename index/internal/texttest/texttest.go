// Package texttest makes seeded texts over any alphabet for tests, and searches
// them by brute force. A text is codes and separators, as in package bwtrev.
package texttest

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/gmap/gmap/index/internal/container"
	"github.com/gmap/gmap/index/internal/packed"
)

const separator = -1

// Sigmas are the alphabet sizes that every search is tested on.
var Sigmas = []int{2, 4, 20, 256, 65536}

// Random returns a generator that depends only on its seed.
func Random(seed int) *rand.Rand { return rand.New(rand.NewPCG(uint64(seed), 1)) }

// Code returns a code below sigma. Half are from a few at the alphabet's two ends.
func Code(rng *rand.Rand, sigma int) int {
	if rng.IntN(2) == 0 {
		return (sigma - 2 + rng.IntN(4)) % sigma
	}
	return rng.IntN(sigma)
}

// New returns a text of about n symbols, with random stretches, runs, tandem
// repeats, families of near copies, and separators.
func New(rng *rand.Rand, n, sigma int) []int {
	text := []int{separator, Code(rng, sigma)}
	for len(text) < n {
		switch length := 1 + rng.IntN(n/16+1); rng.IntN(6) {
		case 0, 1:
			for range length {
				text = append(text, Code(rng, sigma))
			}
		case 2:
			text = append(text, separator)
		case 3:
			period := 1 + rng.IntN(min(3, len(text)))
			for range length {
				text = append(text, text[len(text)-period])
			}
		default:
			from := rng.IntN(len(text))
			unit := text[from:min(len(text), from+length)]
			for range 1 + rng.IntN(min(30, n/4/len(unit)+1)) {
				text = append(text, unit...)
				text[len(text)-1-rng.IntN(len(unit))] = Code(rng, sigma)
			}
		}
	}
	return slices.CompactFunc(append(text, separator), func(a, b int) bool { return a == separator && b == separator })
}

// Pattern returns up to limit codes from the text, at least one. A third of the
// time one is changed, and separators always are.
func Pattern(rng *rand.Rand, text []int, sigma, limit int) []int {
	from := rng.IntN(len(text))
	pattern := slices.Clone(text[from:min(len(text), from+1+rng.IntN(1+rng.IntN(limit)))])
	if rng.IntN(3) == 0 {
		pattern[rng.IntN(len(pattern))] = separator
	}
	for i, code := range pattern {
		if code == separator {
			pattern[i] = Code(rng, sigma)
		}
	}
	return pattern
}

// Pack returns codes as a packed array.
func Pack(codes []int, width int) packed.Array {
	array := packed.New(len(codes), width)
	for i, code := range codes {
		array.Set(i, code)
	}
	return array
}

// Ends returns the positions at which a pattern ends, rising.
func Ends(text, pattern []int) (ends []int) {
	for end := len(pattern); end <= len(text); end++ {
		if slices.Equal(text[end-len(pattern):end], pattern) {
			ends = append(ends, end)
		}
	}
	return ends
}

// Reopen returns a file with the sections that save writes, open until the test ends.
func Reopen(t testing.TB, save func(*container.Writer)) *container.File {
	t.Helper()
	var buffer container.Buffer
	w := container.NewWriter(&buffer)
	save(w)
	if err := w.Close(); err != nil {
		t.Fatal(err)
	}
	f, err := buffer.Open("test")
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		if err := f.Err(); err != nil {
			t.Error(err)
		}
		if err := f.Close(); err != nil {
			t.Error(err)
		}
	})
	return f
}
