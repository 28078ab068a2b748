package heavy

import (
	"slices"
	"strings"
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

// nested returns a text in which many dictionaries' entries lead into one long
// chain: every suffix of a head occurs on its own, and d times before a tail.
func nested(headLength, tailLength, d int) []int {
	rng := texttest.Random(1)
	unit := make([]int, headLength+tailLength)
	for i := range unit {
		unit[i] = 1 + rng.IntN(250)
	}
	text := slices.Repeat(append(unit, bwtrev.Separator), 2*d)
	for start := range headLength {
		text = append(text, unit[start:headLength]...)
		text = append(text, 0, bwtrev.Separator)
	}
	return slices.Concat([]int{bwtrev.Separator}, text)
}

// Construction takes linear time, and remembers only O(n/d) ranges.
func TestConstructionOnRepetitiveTexts(t *testing.T) {
	const d = 4
	texts := texttest.Repetitive(20_000)
	texts["nested"] = nested(100, 2000, d)
	for name, codes := range texts {
		bwt := bwtrev.BuildGeneral(textOf(codes, 256), bwtrev.Form{SampleStep: 32, GroupLength: 16}, 1)
		b := newBuilder(bwt, d)
		b.explore(2)
		n := len(codes)
		if b.steps > 2*n || len(b.loci.all) > 3*n/d || len(b.dictionaries) > n/d || len(b.entries) > 2*n/d {
			t.Errorf("%s: %d steps, %d loci, %d dictionaries and %d entries for %d symbols",
				name, b.steps, len(b.loci.all), len(b.dictionaries), len(b.entries), n)
		}
		if tandem := name == "one letter" || strings.HasPrefix(name, "period"); tandem && b.steps > n/4 {
			t.Errorf("%s: %d steps through a tandem repeat of %d symbols", name, b.steps, n)
		}
		b.free()
		bwt.Free()
	}
}
