package index_test

import (
	"iter"
	"os"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/gmap/gmap/index"
	"github.com/gmap/gmap/internal/oracle"
)

func collectMEMs(mems iter.Seq2[index.MEM, error]) (all []oracle.MEM, _ error) {
	for m, err := range mems {
		if err != nil {
			return all, err
		}
		all = append(all, oracle.MEM{Start: m.Start, End: m.End, Place: oracle.Place(m.Place)})
	}
	return all, nil
}

func TestMEMsEqualBruteForce(t *testing.T) {
	kinds := []index.Kind{index.KindCompact, index.KindCompressed, index.KindHeavyPath}
	for seed := range 72 {
		r := oracle.NewRandom(seed)
		size := []int{3, 60, 300, 1200}[seed%4]
		contigs := r.Contigs(size)
		query := r.Relative(contigs, size)
		minLength := []int{1, 2, 3, 5, 8, 12, 20, 33, 70}[r.IntN(9)]
		if size > 300 {
			minLength += 5
		}
		reference := oracle.NewReference(contigs)
		all := reference.MEMs(query, minLength)
		unique := reference.Once(query, all)
		mums := oracle.NewReference([][]byte{query}).Once(query, unique)

		x := build(t, contigs, index.BuildOptions{Kind: kinds[seed%3], Sample: []int{0, 1, 4}[r.IntN(3)]})
		for _, engine := range x.Info().Engines {
			strand := []index.Strand{index.BothStrands, index.BothStrands, index.Forward, index.Reverse}[r.IntN(4)]
			s := must(x.NewSearcher(index.SearchOptions{Engine: engine, Strand: strand}))
			for uniqueness, want := range [][]oracle.MEM{index.AllMEMs: all, index.UniqueInReference: unique, index.UniqueInBoth: mums} {
				want = slices.DeleteFunc(slices.Clone(want), func(m oracle.MEM) bool {
					return strand != index.BothStrands && m.Place.Reverse != (strand == index.Reverse)
				})
				opts := index.MEMOptions{MinLength: minLength, Unique: index.Uniqueness(uniqueness)}
				if got := must(collectMEMs(s.MEMs(query, opts))); !slices.Equal(got, want) {
					t.Fatalf("seed %d, %v, %v engine, %v, %+v: %d MEMs, want %d", seed, kinds[seed%3], engine, strand, opts, len(got), len(want))
				}
			}
		}
	}
}

func TestPartsOnManyGoroutinesGiveTheSameMEMs(t *testing.T) {
	r := oracle.NewRandom(1)
	contigs := [][]byte{r.Bases(50_000)}
	query := slices.Concat(r.Mutated(contigs[0][:40_000], 50), r.Bases(60_000), r.Mutated(oracle.ReverseComplement(contigs[0]), 50))
	x := build(t, contigs, index.BuildOptions{})
	for _, unique := range []index.Uniqueness{index.AllMEMs, index.UniqueInReference, index.UniqueInBoth} {
		opts := index.MEMOptions{Unique: unique}
		want := must(collectMEMs(must(x.NewSearcher(index.SearchOptions{})).MEMs(query, opts)))
		c := must(x.NewComparison(query, opts))
		parts := make([][]oracle.MEM, c.Parts())
		var running sync.WaitGroup
		for part := range parts {
			running.Go(func() { parts[part] = must(collectMEMs(c.MEMs(must(x.NewSearcher(index.SearchOptions{})), part))) })
		}
		running.Wait()
		if got := slices.Concat(parts...); len(parts) < 6 || len(want) < 500 || !slices.Equal(got, want) {
			t.Errorf("%v: %d MEMs from %d parts, want %d", unique, len(got), len(parts), len(want))
		}
	}
}

func TestMEMsRefuseMisuse(t *testing.T) {
	query := oracle.NewRandom(1).Bases(100)
	x := build(t, [][]byte{query}, index.BuildOptions{})
	s := must(x.NewSearcher(index.SearchOptions{}))
	c := must(x.NewComparison(query, index.MEMOptions{}))
	proteins := must(build(t, [][]byte{[]byte("PEPTIDE")}, index.BuildOptions{Alphabet: index.Protein}).NewSearcher(index.SearchOptions{}))
	refuses := func(want string, mems iter.Seq2[index.MEM, error]) {
		t.Helper()
		if _, err := collectMEMs(mems); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	refuses("negative", s.MEMs(query, index.MEMOptions{MinLength: -1}))
	refuses("unknown uniqueness", s.MEMs(query, index.MEMOptions{Unique: 3}))
	refuses("need a DNA index", proteins.MEMs(query, index.MEMOptions{}))
	refuses("another index", c.MEMs(proteins, 0))
	refuses("another index", c.MEMs(new(index.Searcher), 0))
	refuses("needs a searcher", c.MEMs(nil, 0))
	refuses("no part 2", c.MEMs(s, 2))
	for range s.MEMs(query, index.MEMOptions{}) {
		refuses("while it was streaming", c.MEMs(s, 0))
		break
	}
	if got := must(collectMEMs(c.MEMs(s, 0))); len(got) != 1 {
		t.Errorf("after a break: %v", got)
	}
	if got := must(collectMEMs(s.MEMs(query, index.MEMOptions{MinLength: 1 << 40}))); got != nil {
		t.Errorf("with a huge least length: %v", got)
	}
	x.Close()
	refuses("closed", c.MEMs(s, 0))
}

func TestAPanicInTheLoopOverMEMsIsTheCallers(t *testing.T) {
	query := oracle.NewRandom(1).Bases(100)
	s := must(build(t, [][]byte{query}, index.BuildOptions{}).NewSearcher(index.SearchOptions{}))
	defer func() {
		if cause, _ := recover().(error); cause == nil || !strings.Contains(cause.Error(), "out of range") {
			t.Errorf("recovered %v", cause)
		}
	}()
	for m := range s.MEMs(query, index.MEMOptions{}) {
		_ = query[m.End]
	}
}

func TestMEMsOfADamagedIndexFail(t *testing.T) {
	contigs := [][]byte{oracle.NewRandom(1).Bases(200_000)}
	file := fileOf(contigs, index.BuildOptions{})
	file[len(file)/2] ^= 1
	x := must(index.Open(save(t, file)))
	defer x.Close()
	if _, err := collectMEMs(must(x.NewSearcher(index.SearchOptions{})).MEMs(contigs[0], index.MEMOptions{})); err == nil {
		t.Error("no error")
	}
}

// A file that shrinks faults in whichever goroutine reads it, while others wait for that one's share of the survey.
func TestAFaultEndsEveryPartOfAComparison(t *testing.T) {
	contigs := [][]byte{oracle.NewRandom(1).Bases(100_000)}
	path := save(t, fileOf(contigs, index.BuildOptions{}))
	x := must(index.Open(path))
	defer x.Close()
	c := must(x.NewComparison(contigs[0], index.MEMOptions{Unique: index.UniqueInBoth}))
	searchers := make([]*index.Searcher, c.Parts())
	for i := range searchers {
		searchers[i] = must(x.NewSearcher(index.SearchOptions{}))
	}
	if err := x.Verify(); err != nil {
		t.Fatal(err)
	}
	if err := os.Truncate(path, 0); err != nil {
		t.Fatal(err)
	}
	var running sync.WaitGroup
	for part, s := range searchers {
		running.Go(func() {
			if _, err := collectMEMs(c.MEMs(s, part)); err == nil {
				t.Errorf("part %d: no error", part)
			}
		})
	}
	running.Wait()
}
