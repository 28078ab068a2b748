package main

import (
	"fmt"
	"math/rand/v2"
	"runtime"

	"github.com/gmap/gmap/index"
	"github.com/gmap/gmap/index/bwtrev"
)

// printAlphabets sets Theorem 1 against plain backward search on an equal transform.
// Only Theorem 1 goes through a searcher, and pays for checking and packing its patterns.
func printAlphabets(n int) {
	printHeading(fmt.Sprintf("Theorem 1 on %d symbols, µs to count", n), "σ", "Text", "Length",
		"Plain backward search", "With small-interval rank", "With dictionaries too", "Ratio")
	for _, sigma := range []int{20, 256, 65536} {
		rng := rand.New(rand.NewPCG(uint64(sigma), 1))
		zipf := rand.NewZipf(rng, 1.1, 1, uint64(sigma-1))
		printAlphabet("uniform", n, sigma, func() uint64 { return rng.Uint64N(uint64(sigma)) })
		printAlphabet("Zipf", n, sigma, zipf.Uint64)
	}
}

func printAlphabet(name string, n, sigma int, draw func() uint64) {
	const symbolsPerRound = 100_000
	text := make([]uint16, n)
	for i := range text {
		text[i] = uint16(draw())
	}
	x := must(index.BuildText(text, index.BuildOptions{Kind: index.KindCompressed}))
	defer x.Close()
	check(x.Verify())
	bwt := transformLike(x, text, sigma)
	defer bwt.Free()
	for _, length := range []int{4, 32} {
		times := must(race(text, symbolsPerRound/length, length,
			backwardSearch(bwt, bwt.ExtendPlain), backwardSearch(bwt, bwt.Extend), textCounter[uint16](x)))
		fmt.Printf("| %d | %s | %d | %.2f | %.2f | %.2f | %.2f |\n", sigma, name, length, times[0], times[1], times[2], times[0]/times[2])
	}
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

func backwardSearch(bwt *bwtrev.General, extend func(bwtrev.Range, int) bwtrev.Range) counter[uint16] {
	return oneByOne(func(pattern []uint16) (int, error) {
		rows := bwtrev.Range{Hi: bwt.Rows()}
		for i := 0; i < len(pattern) && rows.Size() > 0; i++ {
			rows = extend(rows, int(pattern[i]))
		}
		return rows.Size(), nil
	})
}
