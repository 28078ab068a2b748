package index_test

import (
	"bytes"
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/gmap/gmap/index"
	"github.com/gmap/gmap/index/internal/texttest"
	"github.com/gmap/gmap/internal/oracle"
)

var kinds = []index.Kind{index.KindCompact, index.KindCompressed, index.KindHeavyPath}

// agreement checks that every kind and engine gives what the first one gave.
type agreement struct{ first any }

func (a *agreement) check(t *testing.T, what string, got any) {
	t.Helper()
	if a.first == nil {
		a.first = got
	} else if !reflect.DeepEqual(got, a.first) {
		t.Fatalf("%s differs from the first:\n got %v\nwant %v", what, got, a.first)
	}
}

func checkContigs(t *testing.T, what string, x *index.Index, contigs [][]byte, r oracle.Random) {
	t.Helper()
	for i, contig := range contigs {
		start := r.IntN(len(contig) + 1)
		for _, region := range [][2]int{{0, len(contig)}, {start, start + r.IntN(len(contig)-start+1)}} {
			if got, want := must(x.Extract(nil, i, region[0], region[1])), contig[region[0]:region[1]]; !bytes.Equal(got, want) {
				t.Fatalf("%s, contig %d, %v: got %s, want %s", what, i, region, got, want)
			}
		}
	}
}

// The default kind is held to brute force elsewhere, and the others to it here.
func TestEveryKindOfDNAIndexAgrees(t *testing.T) {
	for seed := range 24 {
		r := oracle.NewRandom(seed)
		contigs := r.Contigs([]int{1, 300, 3000}[seed%3])
		strain := r.Bases(300)
		for range seed { // a family, for heavy paths
			contigs = append(contigs, r.Mutated(strain, 100))
		}
		patterns := make([][]byte, 40)
		for i := range patterns {
			if patterns[i] = r.Pattern(contigs); i%2 == 0 {
				patterns[i] = r.Mutated(r.Stretch(strain, r.IntN(300)), 200)
			}
		}
		strand, seedOptions := index.Strand(r.IntN(3)), index.SeedOptions{MinLength: 8 + r.IntN(20), MinCount: 1 + r.IntN(1+r.IntN(15))}
		var all agreement
		for _, kind := range kinds {
			x := build(t, contigs, index.BuildOptions{Kind: kind, Sample: []int{0, 1, 3, 7, 50}[r.IntN(5)]})
			checkContigs(t, fmt.Sprintf("seed %d, %v kind", seed, kind), x, oracle.NewReference(contigs), r)
			for _, engine := range x.Info().Engines {
				s := must(x.NewSearcher(index.SearchOptions{Engine: engine, Strand: strand}))
				var results []any
				for _, m := range must(s.Match(nil, patterns)) {
					results = append(results, must(s.Locate(nil, m)))
				}
				for _, found := range must(s.Seeds(nil, patterns, seedOptions)) {
					results = append(results, found.Query, found.Start, found.End, must(s.Locate(nil, found.Match)))
				}
				all.check(t, fmt.Sprintf("seed %d, %v kind, %v engine", seed, kind, engine), results)
			}
		}
	}
}

func TestProteinsEqualBruteForce(t *testing.T) {
	const letters = "ACDEFGHIKLMNOPQRSTUVWY"
	spell := func(codes []int) (residues []byte) {
		for _, code := range codes {
			residues = append(residues, ("X" + letters)[code+1])
		}
		return residues
	}
	for seed := range 12 {
		r := oracle.NewRandom(seed)
		codes := texttest.New(r.Rand, 1+r.IntN(6000), len(letters))
		contigs := slices.Collect(slices.Chunk(spell(codes), 1+len(codes)/(1+seed)))
		patterns, want := [][]byte{nil, []byte("X"), []byte("AXA")}, make([][]oracle.Place, 3)
		for range 60 {
			pattern := spell(texttest.Pattern(r.Rand, codes, len(letters), 200))
			var places []oracle.Place
			for i, contig := range contigs {
				for start := range contig {
					if bytes.HasPrefix(contig[start:], pattern) {
						places = append(places, oracle.Place{Contig: i, Start: start})
					}
				}
			}
			patterns, want = append(patterns, bytes.ToLower(pattern)), append(want, places)
		}
		var all agreement
		for _, kind := range kinds {
			x := build(t, contigs, index.BuildOptions{Kind: kind, Alphabet: index.Protein, Sample: r.IntN(12)})
			checkContigs(t, fmt.Sprintf("seed %d, %v kind", seed, kind), x, contigs, r)
			for _, engine := range x.Info().Engines {
				s := must(x.NewSearcher(index.SearchOptions{Engine: engine}))
				matches := must(s.Match(nil, patterns))
				for i, m := range matches {
					if got := inOrder(must(s.Locate(nil, m))); !slices.Equal(got, want[i]) {
						t.Fatalf("seed %d, %v kind, %v engine, %s: got %v, want %v", seed, kind, engine, patterns[i], got, want[i])
					}
				}
				all.check(t, fmt.Sprintf("seed %d, %v kind, %v engine", seed, kind, engine), must(s.Locate(nil, matches...)))
			}
		}
	}
}

// repetitive returns a reference that gives every structure something to hold.
func repetitive() [][]byte {
	r := oracle.NewRandom(1)
	unit := r.Bases(500)
	contigs := [][]byte{r.Bases(70_000)}
	for range 20 {
		contigs = append(contigs, r.Mutated(unit, 200))
	}
	return contigs
}

func forEachKindAndAlphabet(t *testing.T, test func(*testing.T, index.BuildOptions)) {
	for _, alphabet := range []index.Alphabet{index.DNA, index.Protein} {
		for _, kind := range kinds {
			t.Run(fmt.Sprint(alphabet, "/", kind), func(t *testing.T) { test(t, index.BuildOptions{Kind: kind, Alphabet: alphabet}) })
		}
	}
}

func TestEveryKindHasTheSameBytesAtAnyThreadCount(t *testing.T) {
	forEachKindAndAlphabet(t, func(t *testing.T, opts index.BuildOptions) {
		opts.Threads = 1
		want := fileOf(repetitive(), opts)
		if opts.Threads = 5; !bytes.Equal(fileOf(repetitive(), opts), want) {
			t.Error("5 threads give other bytes than 1")
		}
	})
}

// Extract reads many blocks without verifying the file, so each must be checked on use.
func TestDamageToTheCompressedKindIsNeverAWrongAnswer(t *testing.T) {
	bases := oracle.NewRandom(1).Bases(300_000)
	file := fileOf([][]byte{bases}, index.BuildOptions{Kind: index.KindCompressed, Sample: 4})
	caught := 0
	for at := 1000; at < len(file); at += 50_000 {
		file[at] ^= 0x10
		x, err := index.Open(save(t, file))
		var got []byte
		if err == nil {
			got, err = x.Extract(nil, 0, 0, len(bases))
			x.Close()
		}
		if err != nil {
			caught++
		} else if !bytes.Equal(got, bases) {
			t.Errorf("a flipped bit at %d gives other bases", at)
		}
		file[at] ^= 0x10
	}
	if caught < 5 {
		t.Errorf("only %d flips were caught", caught)
	}
}

func TestEveryKindRefusesTooLittleMemoryBeforeWriting(t *testing.T) {
	forEachKindAndAlphabet(t, func(t *testing.T, opts index.BuildOptions) {
		opts.Memory = 1 << 20
		var file bytes.Buffer
		if _, err := builderOf(repetitive(), opts).WriteTo(&file); err == nil || !strings.Contains(err.Error(), "needs at least") || file.Len() > 0 {
			t.Errorf("error %v after %d bytes", err, file.Len())
		}
	})
}
