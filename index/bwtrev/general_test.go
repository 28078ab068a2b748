package bwtrev

import (
	"math"
	"slices"
	"testing"

	"github.com/gmap/gmap/index/internal/container"
	"github.com/gmap/gmap/index/internal/texttest"
)

func reopenGeneral(t *testing.T, text []int, sigma int, form Form) (*General, *container.File) {
	built := BuildGeneral(Text{len(text), sigma, func(i int) int { return text[i] }}, form, 2)
	defer built.Free()
	f := texttest.Reopen(t, built.Save)
	return LoadGeneral(f), f
}

// positionsByRow sorts the prefixes of a text by their last symbols.
func positionsByRow(text []int) []int {
	reversed := slices.Clone(text)
	slices.Reverse(reversed)
	positions := make([]int, len(text)+1)
	for p := range positions {
		positions[p] = p
	}
	slices.SortFunc(positions, func(p, q int) int { return slices.Compare(reversed[len(text)-p:], reversed[len(text)-q:]) })
	return positions
}

func TestGeneralAgreesWithSortedPrefixes(t *testing.T) {
	for seed := range 60 {
		rng := texttest.Random(seed)
		sigma := append([]int{255, 1 << 20}, texttest.Sigmas...)[seed%7]
		text := texttest.New(rng, 1+rng.IntN(1500), sigma)
		g, f := reopenGeneral(t, text, sigma, Form{1 + rng.IntN(20), 1 << rng.IntN(9), seed%2 == 0, true})
		inverse := LoadInverse(f, g, g.step)
		positions, symbols := positionsByRow(text), append(text, Separator)
		for row, p := range positions {
			code, next := g.Next(row)
			if code != symbols[p] || positions[next] != (p+1)%len(positions) || g.Position(row) != p || inverse.Row(p) != row {
				t.Fatalf("seed %d: row %d at %d: Next %d, %d; Position %d; Row %d", seed, row, p, code, next, g.Position(row), inverse.Row(p))
			}
		}
		rows := make([]int, g.Rows())
		for row := range rows {
			rows[row] = row
		}
		if g.Locate(rows); !slices.Equal(rows, positions) {
			t.Fatalf("seed %d: Locate gives %v, want %v", seed, rows, positions)
		}
		from, to := rng.IntN(len(text)/2), len(text)-rng.IntN(len(text)/2)
		var extracted []int
		inverse.Extract(from, to, func(codes []int32) {
			for _, code := range codes {
				extracted = append(extracted, int(code))
			}
		})
		if !slices.Equal(extracted, text[from:to]) {
			t.Fatalf("seed %d: Extract(%d, %d) = %v, want %v", seed, from, to, extracted, text[from:to])
		}
		for range 30 {
			lo := rng.IntN(g.Rows())
			r, minSize := Range{lo, lo + rng.IntN(1+rng.IntN(g.Rows()-lo+1))}, 1+rng.IntN(1+rng.IntN(20))
			byCode := map[int]Range{}
			for row := r.Lo; row < r.Hi; row++ {
				if code, next := g.Next(row); code != Separator {
					byCode[code] = Range{next - byCode[code].Size(), next + 1}
				}
			}
			var want []Child
			for code, child := range byCode {
				if got := g.Extend(r, code); got != child {
					t.Fatalf("seed %d: Extend(%v, %d) = %v, want %v", seed, r, code, got, child)
				}
				if child.Size() >= minSize {
					want = append(want, Child{code, child})
				}
			}
			slices.SortFunc(want, func(a, b Child) int { return a.Code - b.Code })
			if got := g.Children([]Child{{}}, r, minSize)[1:]; !slices.Equal(got, want) {
				t.Fatalf("seed %d: Children(%v, %d) = %v, want %v", seed, r, minSize, got, want)
			}
			for _, code := range []int{Separator, sigma, rng.IntN(sigma)} {
				if got := g.Extend(r, code); got.Size() != byCode[code].Size() {
					t.Fatalf("seed %d: Extend(%v, %d) = %v", seed, r, code, got)
				}
			}
		}
	}
}

// A source whose next symbol is one of k, chosen by the last, has H_1 = log k.
func TestCompressedSizeFollowsEntropy(t *testing.T) {
	const n, sigma = 400_000, 32
	for _, choices := range []int{1, 2, 4, 16} {
		rng := texttest.Random(choices)
		text := []int{Separator, 0}
		for len(text) < n {
			text = append(text, (5*text[len(text)-1]+1+rng.IntN(choices))%sigma)
		}
		_, f := reopenGeneral(t, append(text, Separator), sigma, Form{32, 1024, true, false})
		bits, entropy := float64(64*len(f.Words("groups.groups")))/n, math.Log2(float64(choices))
		if bits > entropy+0.7 {
			t.Errorf("%.2f bits per symbol for H_1 = %.0f", bits, entropy)
		}
	}
}
