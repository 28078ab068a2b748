package index_test

import (
	"reflect"
	"slices"
	"testing"

	"github.com/gmap/gmap/index"
	"github.com/gmap/gmap/internal/oracle"
)

func TestSeedsEqualBruteForce(t *testing.T) {
	for seed := range 100 {
		r := oracle.NewRandom(seed)
		contigs := r.Contigs([]int{3, 60, 400, 1500}[seed%4])
		reference, all := oracle.NewReference(contigs), slices.Concat(contigs...)
		x := build(t, contigs, index.BuildOptions{Sample: []int{0, 1, 4}[r.IntN(3)]})
		opts := index.SeedOptions{MinLength: []int{1, 2, 5, 12, 19, 40}[r.IntN(6)], MinCount: []int{1, 1, 2, 3, 9}[r.IntN(5)]}
		queries := [][]byte{nil, r.Awkward(100)}
		for range 4 {
			queries = append(queries, r.Mutated(slices.Concat(r.Stretch(all, r.IntN(200)), r.Stretch(all, r.IntN(60))), 40))
		}
		want := make([][]oracle.Seed, len(queries))
		for i, query := range queries {
			want[i] = reference.Seeds(query, opts.MinLength, opts.MinCount)
		}
		for _, engine := range x.Info().Engines {
			s := must(x.NewSearcher(index.SearchOptions{Engine: engine}))
			got := make([][]oracle.Seed, len(queries))
			for _, found := range must(s.Seeds(nil, queries, opts)) {
				got[found.Query] = append(got[found.Query], oracle.Seed{Start: found.Start, End: found.End, Places: inOrder(must(s.Locate(nil, found.Match)))})
			}
			for i := range queries {
				var streamed []oracle.Seed
				for batch, err := range s.StreamSeeds(queries[i], opts) {
					for _, found := range must(batch, err) {
						streamed = append(streamed, oracle.Seed{Start: found.Start, End: found.End, Places: inOrder(must(s.Locate(nil, found.Match)))})
					}
				}
				if !reflect.DeepEqual(streamed, want[i]) {
					t.Fatalf("seed %d, %v engine, %+v, query %s:\nstreamed %v\n    want %v", seed, engine, opts, queries[i], streamed, want[i])
				}
				if !reflect.DeepEqual(got[i], want[i]) {
					t.Fatalf("seed %d, %v engine, %+v, query %s:\n got %v\nwant %v", seed, engine, opts, queries[i], got[i], want[i])
				}
			}
		}
	}
}
