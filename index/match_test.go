package index_test

import (
	"bytes"
	"slices"
	"sync"
	"testing"

	"github.com/gmap/gmap/index"
	"github.com/gmap/gmap/internal/oracle"
)

// wantedPlaces applies Match's rules for strands and palindromes to brute force.
func wantedPlaces(reference oracle.Reference, pattern []byte, strand index.Strand) []oracle.Place {
	if strand == index.BothStrands && bytes.Equal(oracle.Normal(pattern), oracle.ReverseComplement(pattern)) {
		strand = index.Forward
	}
	return slices.DeleteFunc(reference.Places(pattern), func(p oracle.Place) bool {
		return strand != index.BothStrands && p.Reverse != (strand == index.Reverse)
	})
}

func TestMatchEqualsBruteForce(t *testing.T) {
	for seed := range 80 {
		r := oracle.NewRandom(seed)
		contigs := r.Contigs([]int{1, 40, 700, 5000}[seed%4])
		reference := oracle.NewReference(contigs)
		x := build(t, contigs, index.BuildOptions{Sample: []int{0, 1, 3, 16, 100}[r.IntN(5)]})
		patterns := make([][]byte, 40)
		for i := range patterns {
			patterns[i] = r.Pattern(contigs)
		}
		strand := index.Strand(r.IntN(3))

		var firstEngines []index.Place
		for i, engine := range x.Info().Engines {
			s := must(x.NewSearcher(index.SearchOptions{Engine: engine, Strand: strand}))
			matches := must(s.Match(nil, patterns))
			all := must(s.Locate(nil, matches...))
			if i == 0 {
				firstEngines = all
			} else if !slices.Equal(all, firstEngines) {
				t.Fatalf("seed %d: the %v engine has other places or another order", seed, engine)
			}
			for j, m := range matches {
				places := all[:m.Count()]
				all = all[m.Count():]
				if got, want := inOrder(places), wantedPlaces(reference, patterns[j], strand); !slices.Equal(got, want) {
					t.Fatalf("seed %d, %v engine, %v, pattern %s:\n got %v\nwant %v", seed, engine, strand, patterns[j], got, want)
				}
				from := r.IntN(m.Count() + 1)
				to := from + r.IntN(m.Count()-from+1)
				if got := must(s.Locate(nil, m.Slice(from, m.Count()).Slice(0, to-from))); !slices.Equal(got, places[from:to]) {
					t.Fatalf("seed %d, pattern %s: places %d to %d are not those of the whole", seed, patterns[j], from, to)
				}
			}
		}
	}
}

func TestExtractGivesBackTheLetters(t *testing.T) {
	for seed := range 40 {
		r := oracle.NewRandom(seed)
		contigs := append(r.Contigs(600), []byte("NNNN"), []byte("nAn"))
		x := build(t, contigs, index.BuildOptions{})
		for i, contig := range oracle.NewReference(contigs) {
			start := r.IntN(len(contig) + 1)
			for _, region := range [][2]int{{0, len(contig)}, {start, start + r.IntN(len(contig)-start+1)}} {
				if got, want := must(x.Extract(nil, i, region[0], region[1])), contig[region[0]:region[1]]; !bytes.Equal(got, want) {
					t.Fatalf("seed %d, contig %d, %v: got %s, want %s", seed, i, region, got, want)
				}
			}
		}
	}
}

func TestSearchersShareAnIndex(t *testing.T) {
	r := oracle.NewRandom(1)
	contigs := [][]byte{r.Bases(20000)}
	x := must(index.Open(save(t, fileOf(contigs, index.BuildOptions{}))))
	defer x.Close()
	patterns := [][]byte{[]byte("AC"), contigs[0][500:600]}
	var want []oracle.Place
	for _, pattern := range patterns {
		want = append(want, wantedPlaces(contigs, pattern, index.Forward)...)
	}
	slices.SortFunc(want, oracle.Compare)
	var searches sync.WaitGroup
	for range 4 {
		searches.Go(func() {
			s := must(x.NewSearcher(index.SearchOptions{Strand: index.Forward}))
			if got := inOrder(must(s.Locate(nil, must(s.Match(nil, patterns))...))); !slices.Equal(got, want) {
				t.Errorf("got %d places, want %d", len(got), len(want))
			}
		})
	}
	searches.Wait()
}

func TestSearchingAllocatesNothing(t *testing.T) {
	r := oracle.NewRandom(2)
	contigs := r.Contigs(5000)
	s := must(build(t, contigs, index.BuildOptions{}).NewSearcher(index.SearchOptions{}))
	patterns := make([][]byte, 100)
	for i := range patterns {
		patterns[i] = r.Pattern(contigs)
	}
	var (
		matches []index.Match
		places  []index.Place
		seeds   []index.Seed
	)
	if n := testing.AllocsPerRun(3, func() {
		matches = must(s.Match(matches[:0], patterns))
		places = must(s.Locate(places[:0], matches...))
		seeds = must(s.Seeds(seeds[:0], patterns, index.SeedOptions{}))
	}); n > 0 {
		t.Errorf("%v allocations per batch", n)
	}
}

func TestMisuseIsAnError(t *testing.T) {
	x := build(t, [][]byte{[]byte("ACGTTGA")}, index.BuildOptions{})
	s := must(x.NewSearcher(index.SearchOptions{}))
	failures := map[string]error{}
	_, failures["region past the end"] = x.Extract(nil, 0, 2, 8)
	_, failures["missing contig"] = x.Extract(nil, 1, 0, 1)
	_, failures["missing engine"] = x.NewSearcher(index.SearchOptions{Engine: index.EngineHeavyPath})
	_, failures["negative seed length"] = s.Seeds(nil, nil, index.SeedOptions{MinLength: -1})
	_, failures["huge sample"] = index.NewBuilder(index.BuildOptions{Sample: index.MaxSample + 1})
	_, failures["letters without a contig"] = builderOf(nil, index.BuildOptions{}).Write([]byte("A"))
	_, failures["a digit"] = builderOf([][]byte{nil}, index.BuildOptions{}).Write([]byte("AC7"))
	_, failures["only N"] = builderOf([][]byte{[]byte("NNN")}, index.BuildOptions{}).Build()
	x.Close()
	_, failures["match after Close"] = s.Match(nil, [][]byte{[]byte("A")})
	_, failures["extract after Close"] = x.Extract(nil, 0, 0, 1)
	for misuse, err := range failures {
		if err == nil {
			t.Errorf("%s: no error", misuse)
		}
	}
}
