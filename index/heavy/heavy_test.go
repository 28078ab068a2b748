package heavy

import (
	"math/bits"
	"slices"
	"testing"

	"github.com/gmap/gmap/index/bwtrev"
	"github.com/gmap/gmap/index/internal/container"
	"github.com/gmap/gmap/index/internal/search"
	"github.com/gmap/gmap/index/internal/texttest"
)

func textOf(codes []int, sigma int) bwtrev.Text {
	return bwtrev.Text{Len: len(codes), Sigma: sigma, At: func(i int) int { return codes[i] }}
}

func buildTree(t *testing.T, text bwtrev.Text, form bwtrev.Form, d int) *Tree {
	bwt := bwtrev.BuildGeneral(text, form, 1)
	defer bwt.Free()
	f := texttest.Reopen(t, func(w *container.Writer) {
		bwt.Save(w)
		Build(text, bwt, d, 1).Save(w)
	})
	return Load(f, bwtrev.LoadGeneral(f))
}

// Theorem 1: the answers are right, general rank is taken at most once and only
// on the way from a heavy node to a light one, and every case occurs.
func TestSearch(t *testing.T) {
	for _, sigma := range texttest.Sigmas {
		var cases [onEdge + 1]int
		for seed := range 30 {
			rng := texttest.Random(seed)
			text := texttest.New(rng, 1+rng.IntN(4000), sigma)
			form := bwtrev.Form{SampleStep: 1 + rng.IntN(9), GroupLength: 2 << rng.IntN(7), Compressed: seed%2 == 0}
			d := 2 + rng.IntN(min(20, form.GroupLength-1))
			tree := buildTree(t, textOf(text, sigma), form, d)
			for range 100 {
				pattern := texttest.Pattern(rng, text, sigma, 100)
				found := tree.Longest(texttest.Pack(pattern, tree.codeWidth), search.Query{Length: len(pattern)}, 1, nil)
				var ends []int
				for row := found.Row; row < found.Row+found.Count && found.Length == len(pattern); row++ {
					ends = append(ends, tree.Position(row))
				}
				if slices.Sort(ends); !slices.Equal(ends, texttest.Ends(text, pattern)) {
					t.Fatalf("σ %d, seed %d: %v ends at %v, want %v", sigma, seed, pattern, ends, texttest.Ends(text, pattern))
				}

				generalRanks := 0
				for c, i := tree.start(), 0; i < len(pattern) && c.rows.Size() > 0; i++ {
					taken := tree.step(&c, pattern[i])
					cases[taken]++
					if taken != notInDictionary && taken != lightChild {
						continue
					}
					if generalRanks++; generalRanks > 1 || c.rows.Size() >= d {
						t.Fatalf("σ %d, seed %d: general rank %d of %v leads to %d rows, with d = %d", sigma, seed, generalRanks, pattern, c.rows.Size(), d)
					}
				}
			}
		}
		if slices.Contains(cases[:], 0) {
			t.Errorf("σ %d: a case never occurs: %v", sigma, cases)
		}
	}
}

// The walk takes one step per heavy node, however long the edges, in a logarithmic stack.
func TestWeinerWalkOnRepetitiveTexts(t *testing.T) {
	const n, d = 20_000, 4
	fibonacci, previous := []int{0, 1}, []int{0}
	for len(fibonacci) < n {
		fibonacci, previous = slices.Concat(fibonacci, previous), fibonacci
	}
	var staircase []int // every level has a small branch that sorts after the large one
	for length := 1; len(staircase) < n; length++ {
		staircase = slices.Concat(staircase, []int{1}, make([]int, length))
	}
	unit := texttest.New(texttest.Random(1), n/8, 2)[1:]
	for name, codes := range map[string][]int{
		"one letter": make([]int, n), "period 2": slices.Repeat([]int{0, 1}, n/2), "Fibonacci": fibonacci,
		"staircase": staircase, "copies": slices.Repeat(unit, 8)[:8*len(unit)-1],
	} {
		text := textOf(slices.Concat([]int{bwtrev.Separator}, codes, []int{bwtrev.Separator}), 2)
		tree := buildTree(t, text, bwtrev.Form{SampleStep: 32, GroupLength: 16}, d)
		visits := 0
		depth := walkHeavyNodes(text, tree.bwt, d, 1, func(node) { visits++ })
		if visits > text.Len || depth > bits.Len(uint(text.Len)) {
			t.Errorf("%s: %d visits and depth %d for %d symbols", name, visits, depth, text.Len)
		}
		if name == "one letter" && (visits != n-d+2 || tree.root != 0) {
			t.Errorf("%s: %d heavy nodes, want %d; root dictionary at %d, want none", name, visits, n-d+2, tree.root)
		}
	}
}
