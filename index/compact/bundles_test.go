package compact

import (
	"bytes"
	"slices"
	"testing"

	"github.com/gmap/gmap/index/bwtrev"
	"github.com/gmap/gmap/index/internal/backward"
	"github.com/gmap/gmap/index/internal/packed"
	"github.com/gmap/gmap/index/internal/search"
	"github.com/gmap/gmap/index/internal/texttest"
	"github.com/gmap/gmap/internal/oracle"
)

// family returns copies of an awkward unit that descend from one another, with
// substitutions, deletions and cut ends.
func family(r oracle.Random, copies, length int) [][]byte {
	contigs := [][]byte{slices.Concat(r.Bases(length/2), r.Awkward(length/4), r.Bases(length/4))}
	for len(contigs) < copies {
		contig := r.Mutated(contigs[r.IntN(len(contigs))], 600)
		if r.IntN(8) == 0 {
			at := r.IntN(len(contig))
			contig = slices.Delete(contig, at, min(len(contig), at+1+r.IntN(20)))
		}
		contigs = append(contigs, contig)
	}
	return contigs
}

func TestBundlesOnDNAEqualBruteForce(t *testing.T) {
	crossed := 0
	for seed := range 16 {
		r := oracle.NewRandom(seed)
		contigs := family(r, 8+r.IntN(70), 400)
		p := Parameters{RootLength: r.IntN(5), ChunkLength: 16, Heavy: 2 + r.IntN(8), Sample: 1 + r.IntN(8), MaxEntries: 4 + r.IntN(120)}
		x, text, minCount := dnaIndex(t, contigs, p), texttest.Spell(contigs), []int{1, 1, 2, 7}[r.IntN(4)]
		positions := texttest.PositionsByRow(text)
		var patterns [][]byte
		for range 15 {
			stretch := r.Stretch(contigs[r.IntN(len(contigs))], 60+r.IntN(340))
			patterns = append(patterns, bytes.ReplaceAll(oracle.ReverseComplement(stretch), []byte("N"), []byte("A")))
		}
		plain, batch := x.NewPlain(), x.NewBatch()
		answers := [][]answer{ask(search.OneByOne(plain), patterns, minCount), ask(batch, patterns, minCount)}
		for i, pattern := range patterns {
			want := bruteForce(text, positions, pattern, minCount)
			for engine, got := range answers {
				if got[i].length != want.length || !slices.Equal(got[i].ends, want.ends) {
					t.Fatalf("seed %d, %+v, engine %d, %s: got %v, want %v", seed, p, engine, pattern, got[i], want)
				}
			}
		}
		if len(x.chunks.words) == bucketWords { // so the jumps were not through chunks
			crossed += min(plain.Jumps, batch.Jumps)
		}
	}
	if crossed < 100 {
		t.Errorf("only %d bundles were crossed", crossed)
	}
}

func TestBundlesOnAnyAlphabetEqualBackwardSearch(t *testing.T) {
	for _, sigma := range texttest.Sigmas {
		crossed := 0
		for seed := range 6 {
			rng, width := texttest.Random(seed), packed.WidthFor(sigma)
			var unit []int
			for len(unit) < 1500/width {
				unit = append(unit, rng.IntN(sigma))
			}
			text := []int{bwtrev.Separator}
			for range 10 + rng.IntN(40) {
				text = append(append(text, unit...), bwtrev.Separator)
				text[len(text)-2-rng.IntN(len(unit))] = rng.IntN(sigma)
			}
			p := Parameters{RootLength: rng.IntN(1 + 10/width), ChunkLength: max(1, 32/width), Heavy: 2 + rng.IntN(6), MaxEntries: 40}
			x, paths := buildWithPaths(t, text, sigma, p, PathParameters{Heavy: 16, LightHeavy: 2, Sample: 1 + rng.IntN(4), MaxStops: len(text)})
			for range 40 {
				pattern, minCount := texttest.Pattern(rng, text, sigma, 2*len(unit)), 1+rng.IntN(1+rng.IntN(12))
				patterns, q := texttest.Pack(pattern, width), search.Query{Length: len(pattern)}
				want := backward.Plain{BWT: x.bwt}.Longest(patterns, q, minCount, nil)
				for _, s := range []*Plain{x.NewPlain(), x.NewPathSearch(paths)} {
					got := s.Longest(patterns, q, minCount, new([]int))
					if got.Length != want.Length || got.Count != want.Count || got.Ends == nil && got.Row != want.Row {
						t.Fatalf("σ %d, seed %d, %v at least %d times: got %+v, want %+v", sigma, seed, pattern, minCount, got, want)
					}
					if len(x.chunks.words) == bucketWords {
						crossed += s.Jumps
					}
				}
			}
		}
		if crossed < 100 {
			t.Errorf("σ %d: only %d bundles were crossed", sigma, crossed)
		}
	}
}

// In a tandem repeat an anchor follows itself after a period, however short.
func TestBundlesTakeLongStepsThroughTandemRepeats(t *testing.T) {
	const length = 3000
	for _, period := range []int{1, 2, 7, 45, 171} {
		contig := bytes.Repeat(oracle.NewRandom(period).Bases(period), 8000/period)
		x := dnaIndex(t, [][]byte{contig}, Parameters{RootLength: 3, ChunkLength: 16, Heavy: 8, Sample: 4, MaxEntries: 110})
		batch := x.NewBatch()
		if got := ask(batch, [][]byte{contig[:length]}, 1)[0]; got.length != length || len(got.ends) != (len(contig)-length)/period+1 {
			t.Errorf("period %d: %d places of %d bases", period, len(got.ends), got.length)
		}
		if x.bundles == nil || batch.Steps > 3*x.bundles.longStep || batch.Jumps > length/30+10 {
			t.Errorf("period %d: %+v", period, batch.Counts)
		}
	}
}
