package compact

import (
	"math/bits"
	"slices"
	"testing"

	"github.com/gmap/gmap/index/bwtrev"
	"github.com/gmap/gmap/index/internal/container"
	"github.com/gmap/gmap/index/internal/layout"
	"github.com/gmap/gmap/index/internal/packed"
	"github.com/gmap/gmap/index/internal/search"
	"github.com/gmap/gmap/index/internal/texttest"
)

// buildWithPaths indexes a text of codes and separators. It fills in the width and sample step of p.
func buildWithPaths(t *testing.T, text []int, sigma int, p Parameters, pathParameters PathParameters) (*Index, *Paths) {
	p.Width, p.Sample = packed.WidthFor(sigma), pathParameters.Sample
	contigs := layout.NewBuilder(p.Width, false)
	defer contigs.Free()
	for rest := text[1:]; len(rest) > 0; {
		n := slices.Index(rest, bwtrev.Separator)
		if err := contigs.StartContig("c"); err != nil {
			t.Fatal(err)
		}
		if err := contigs.WriteCodes(texttest.Pack(rest[:n], p.Width).Words, n); err != nil {
			t.Fatal(err)
		}
		rest = rest[n+1:]
	}
	laidOut, err := contigs.Finish()
	if err != nil {
		t.Fatal(err)
	}
	form := bwtrev.Form{SampleStep: p.Sample, GroupLength: 64, Inverse: true}
	built := bwtrev.BuildGeneral(bwtrev.Text{Len: len(text), Sigma: sigma, At: func(i int) int { return text[i] }}, form, 1)
	defer built.Free()
	f := texttest.Reopen(t, func(w *container.Writer) {
		laidOut.Write(w)
		laidOut.WriteSymbols(w)
		built.Save(w)
		Write(w, built, p, 1, func(_, _ int64) {})
		WritePaths(w, built, pathParameters)
	})
	bwt := bwtrev.LoadGeneral(f)
	return Load(f, bwt, layout.Load(f, p.Width, false).Text), LoadPaths(f, bwt)
}

func TestTheorems2And3OnAnyAlphabet(t *testing.T) {
	for _, sigma := range texttest.Sigmas {
		paths := 0
		for seed := range 30 {
			rng, width := texttest.Random(seed), packed.WidthFor(sigma)
			text := texttest.New(rng, 1+rng.IntN(3000), sigma)
			p := Parameters{RootLength: rng.IntN(1 + 10/width), ChunkLength: 1 + rng.IntN(64/width), Heavy: 2 + rng.IntN(60), MaxEntries: 8 + rng.IntN(500)}
			pathParameters := PathParameters{Heavy: 4 << rng.IntN(7), LightHeavy: 2 + rng.IntN(4), Sample: 1 + rng.IntN(6), MaxStops: len(text)}
			if seed%5 == 0 {
				pathParameters.MaxStops /= 30
			}
			x, heavyPaths := buildWithPaths(t, text, sigma, p, pathParameters)
			for range 60 {
				pattern, minCount := texttest.Pattern(rng, text, sigma, 300), 1+rng.IntN(1+rng.IntN(min(8, len(text))))
				for _, s := range []*Plain{x.NewPlain(), x.NewPathSearch(heavyPaths)} {
					found := s.Longest(texttest.Pack(pattern, width), search.Query{Length: len(pattern)}, minCount, new([]int))
					ends := found.Ends
					for row := found.Row; len(ends) < found.Count; row++ {
						ends = append(ends, s.Position(row))
					}
					if slices.Sort(ends); found.Count < minCount || !slices.Equal(ends, texttest.Ends(text, pattern[:found.Length])) ||
						found.Length < len(pattern) && len(texttest.Ends(text, pattern[:found.Length+1])) >= minCount {
						t.Fatalf("σ %d, seed %d, %v at least %d times: length %d, ends %v, after %+v", sigma, seed, pattern, minCount, found.Length, ends, s.Counts)
					}
					if paths += s.Paths; seed%5 != 0 && s.Paths > bits.Len(uint(pathParameters.Heavy/pathParameters.LightHeavy)) {
						t.Fatalf("σ %d, seed %d: %d paths with %+v", sigma, seed, s.Paths, pathParameters)
					}
				}
			}
		}
		if paths < 100 {
			t.Errorf("σ %d: only %d paths were followed", sigma, paths)
		}
	}
}

// Copies that part by halves make a light subtree a full binary tree, whose last
// leaf lies off the heavy path at every node.
func TestPathSwitchesGrowAsLogD(t *testing.T) {
	const sigma, edge, e, b = 20, 200, 2, 4
	for levels := 3; levels <= 7; levels++ {
		rng, copies := texttest.Random(levels), 1<<levels
		unit := make([]int, edge*(levels+1))
		for i := range unit {
			unit[i] = 2 + rng.IntN(sigma-2)
		}
		text := []int{bwtrev.Separator}
		for number := range copies {
			for level := range levels {
				unit[edge*(level+1)] = number >> level & 1
			}
			text = append(append(text, unit...), bwtrev.Separator)
		}
		d := 2 * copies
		x, paths := buildWithPaths(t, text, sigma, Parameters{RootLength: 2, ChunkLength: 8, Heavy: d, MaxEntries: 1000},
			PathParameters{Heavy: d, LightHeavy: e, Sample: b, MaxStops: len(text)})

		second, third := x.NewPlain(), x.NewPathSearch(paths)
		for _, s := range []*Plain{second, third} {
			if found := s.Longest(texttest.Pack(unit, x.Width), search.Query{Length: len(unit)}, 1, new([]int)); found.Length != len(unit) || found.Count != 1 {
				t.Fatalf("d = %d: found %+v", d, found)
			}
		}
		if third.Paths != levels || third.Rows >= e || third.Steps > stopDistance*b*levels {
			t.Errorf("d = %d: Theorem 3 took %+v, want %d paths", d, third.Counts, levels)
		}
		if second.Paths != 0 || second.Steps+b*second.Rows < copies {
			t.Errorf("d = %d: Theorem 2 took %+v, want work that grows as d", d, second.Counts)
		}
	}
}
