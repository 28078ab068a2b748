package index_test

import (
	"math"
	"slices"
	"sort"
	"strings"
	"testing"

	"github.com/gmap/gmap/index"
	"github.com/gmap/gmap/internal/oracle"
)

func plainPrefix(reference oracle.Reference, pattern []byte, minCount int) index.Prefix {
	length := sort.Search(len(pattern), func(n int) bool { return len(reference.Places(pattern[:n+1])) < minCount })
	if length == 0 {
		return index.Prefix{}
	}
	return index.Prefix{Length: length, Count: len(reference.Places(pattern[:length]))}
}

func TestPrefixesEqualBruteForce(t *testing.T) {
	for seed := range 12 {
		r := oracle.NewRandom(seed)
		contigs, strain := r.Contigs([]int{1, 300, 1500}[seed%3]), r.Bases(150)
		for range 2 * seed { // a family, for heavy paths
			contigs = append(contigs, r.Mutated(strain, 100))
		}
		patterns := [][]byte{nil, []byte("N"), []byte("ACGT"), slices.Concat([]byte("N"), strain), slices.Concat(strain[:40], []byte("N"), strain[41:]), {}}
		for range 8 {
			patterns = append(patterns, r.Pattern(contigs), r.Mutated(r.Stretch(strain, r.IntN(150)), 200))
		}
		reference, earlier := oracle.NewReference(contigs), index.Prefix{Length: -1}
		want := map[int][]index.Prefix{}
		for _, minCount := range []int{1, 2, 5, 17, 200, 1 << 20, 1<<32 + 1, math.MaxInt} {
			want[minCount] = []index.Prefix{earlier}
			for _, pattern := range patterns {
				want[minCount] = append(want[minCount], plainPrefix(reference, pattern, minCount))
			}
		}
		for _, kind := range kinds {
			x := build(t, contigs, index.BuildOptions{Kind: kind})
			for _, engine := range x.Info().Engines {
				s := must(x.NewSearcher(index.SearchOptions{Engine: engine}))
				for minCount, want := range want {
					used := slices.Repeat([]index.Prefix{earlier}, len(want))
					if got := must(s.Prefixes(used[:1], patterns, minCount)); !slices.Equal(got, want) {
						t.Fatalf("seed %d, %v kind, %v engine, %d places:\n got %v\nwant %v", seed, kind, engine, minCount, got, want)
					}
				}
			}
		}
	}
}

func TestPrefixesRefusesBadCalls(t *testing.T) {
	patterns := [][]byte{[]byte("ACGTT")}
	dna, protein := build(t, patterns, index.BuildOptions{}), build(t, patterns, index.BuildOptions{Alphabet: index.Protein})
	s := must(dna.NewSearcher(index.SearchOptions{}))
	check := func(s *index.Searcher, minCount int, want string) {
		t.Helper()
		if got, err := s.Prefixes(make([]index.Prefix, 1), patterns, minCount); len(got) != 1 || err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v and %v, want %q", got, err, want)
		}
	}
	check(s, 0, "positive")
	check(s, -1, "positive")
	check(must(protein.NewSearcher(index.SearchOptions{})), 1, "DNA")
	dna.Close()
	check(s, 1, "closed")
}
