package succinct

import (
	"slices"
	"testing"

	"github.com/gmap/gmap/index/internal/container"
	"github.com/gmap/gmap/index/internal/texttest"
)

func TestSetsAgreeWithASortedList(t *testing.T) {
	for seed := range 200 {
		rng := texttest.Random(seed)
		limit := 1 + rng.IntN(4000)
		var keys []int
		for range rng.IntN(1 + rng.IntN(8)) { // clusters, with long gaps between
			start, spread := rng.IntN(limit), 1+rng.IntN(1+rng.IntN(limit))
			for range rng.IntN(300) {
				keys = append(keys, (start+rng.IntN(spread))%limit)
			}
		}
		slices.Sort(keys)
		keys = slices.Compact(keys)

		f := texttest.Reopen(t, func(w *container.Writer) {
			for name, set := range map[string]Set{"either": NewSet(len(keys), limit), "sparse": NewSparse(len(keys), limit)} {
				for _, key := range keys {
					set.Add(key)
				}
				set.Save(w, name)
				set.Free()
			}
		})
		either, sparse := LoadSet(f, "either", len(keys), limit), LoadSparse(f, "sparse", len(keys), limit)
		for key := range limit {
			want, present := slices.BinarySearch(keys, key)
			if got, ok := either.Index(key); ok != present || ok && got != want {
				t.Fatalf("seed %d: %T.Index(%d) = %d, %v; want %d, %v", seed, either, key, got, ok, want, present)
			}
			if got, ok := sparse.Successor(key); ok != (want < len(keys)) || ok && got != keys[want] {
				t.Fatalf("seed %d: Successor(%d) = %d, %v in %v", seed, key, got, ok, keys)
			}
		}
	}
}
