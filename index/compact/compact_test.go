package compact

import (
	"bytes"
	"slices"
	"strings"
	"testing"

	"github.com/gmap/gmap/index/bwtrev"
	"github.com/gmap/gmap/index/internal/bwtsort"
	"github.com/gmap/gmap/index/internal/container"
	"github.com/gmap/gmap/index/internal/layout"
	"github.com/gmap/gmap/index/internal/search"
	"github.com/gmap/gmap/index/internal/texttest"
	"github.com/gmap/gmap/internal/oracle"
)

func dnaIndex(t *testing.T, contigs [][]byte, p Parameters) *Index {
	t.Helper()
	p.Width = 2
	l := texttest.Layout(contigs)
	var buffer container.Buffer
	w := container.NewWriter(&buffer)
	l.Write(w)
	l.WriteSymbols(w)
	opts := bwtsort.Options{Sample: p.Sample, Period: bwtsort.Period(l.Len(), p.Sample, 70), Threads: 2, Progress: func(string, int64, int64) {}}
	Write(w, bwtrev.WriteDNA(w, bwtsort.Sort(l.Text, opts), 1<<30, opts), p, 2, func(int64, int64) {})
	if err := w.Close(); err != nil {
		t.Fatal(err)
	}
	f, err := buffer.Open("test")
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { f.Close() })
	x := Load(f, bwtrev.LoadDNA(f), layout.Load(f, 2, true).Text)
	if x == nil {
		t.Fatal(f.Err())
	}
	return x
}

// An answer is a result with its rows located.
type answer struct {
	length int
	ends   []int
}

// ask runs patterns, which hold only bases, through an engine.
func ask(engine search.Engine, patterns [][]byte, minCount int) []answer {
	engine.Reset(texttest.PackBases(slices.Concat(patterns...)), len(patterns), minCount)
	start := 0
	for id, pattern := range patterns {
		engine.Submit(id, search.Query{Start: start, Length: len(pattern)})
		start += len(pattern)
	}
	var results []search.Result
	for len(results) < len(patterns) {
		for _, r := range engine.Advance() {
			r.Ends = slices.Clone(r.Ends)
			results = append(results, r)
		}
	}
	answers := make([]answer, len(patterns))
	for _, r := range results {
		if r.Ends == nil && r.Length > 0 {
			for row := range r.Count {
				r.Ends = append(r.Ends, r.Row+row)
			}
			engine.Locate(r.Ends)
		}
		answers[r.ID] = answer{r.Length, r.Ends}
	}
	return answers
}

func bruteForce(text []byte, positions []int, pattern []byte, minCount int) (want answer) {
	lengths := make([]int, len(text))
	for start := range text {
		for n := &lengths[start]; *n < len(pattern) && text[start+*n] == pattern[*n]; {
			*n++
		}
	}
	want.length = slices.Sorted(slices.Values(lengths))[len(text)-minCount]
	for _, end := range positions {
		if want.length > 0 && end >= want.length && lengths[end-want.length] >= want.length {
			want.ends = append(want.ends, end)
		}
	}
	return want
}

func TestDNASearchesEqualBruteForce(t *testing.T) {
	var plainCounts, batchCounts []Counts
	for seed := range 80 {
		r := oracle.NewRandom(seed)
		contigs := r.Contigs(20 << r.IntN(8))
		p := Parameters{
			RootLength: r.IntN(6), ChunkLength: []int{1, 3, 16, 32}[r.IntN(4)], Heavy: 1 << r.IntN(6),
			Sample: 1 + r.IntN(8), MaxEntries: []int{0, 10, 300, 20000}[r.IntN(4)],
		}
		x, text, minCount := dnaIndex(t, contigs, p), texttest.Spell(contigs), []int{1, 1, 2, 5}[r.IntN(4)]
		positions := texttest.PositionsByRow(text)
		var patterns [][]byte
		for len(patterns) < 30 {
			if pattern := bytes.ReplaceAll(oracle.ReverseComplement(r.Pattern(contigs)), []byte("N"), []byte("A")); len(pattern) > 0 {
				patterns = append(patterns, pattern[:min(len(pattern), 300)])
			}
		}
		plain, batch := x.NewPlain(), x.NewBatch()
		answers := map[string][]answer{
			"plain":    ask(search.OneByOne(plain), patterns, minCount),
			"batch":    ask(batch, patterns, minCount),
			"backward": ask(NewBackwardBatch(x.bwt.(*bwtrev.DNA)), patterns, minCount),
		}
		for i, pattern := range patterns {
			want := bruteForce(text, positions, pattern, minCount)
			for name, got := range answers {
				if got[i].length != want.length || !slices.Equal(got[i].ends, want.ends) {
					t.Fatalf("seed %d, %+v, %s search for %s: got %v, want %v", seed, p, name, pattern, got[i], want)
				}
			}
		}
		plainCounts, batchCounts = append(plainCounts, plain.Counts), append(batchCounts, batch.Counts)
	}
	for _, counts := range [][]Counts{plainCounts, batchCounts} {
		if !slices.ContainsFunc(counts, func(c Counts) bool { return c.Jumps > c.Chains && c.Chains > 0 && c.Steps > 0 && c.Rows > 0 }) {
			t.Error("no case reached every stage")
		}
	}
}

// Theorem 2: the steps of a search grow as |P|/ℓ, not as |P|.
func TestStepsGrowAsLengthOverChunk(t *testing.T) {
	r := oracle.NewRandom(1)
	p := Parameters{RootLength: 6, ChunkLength: 16, Heavy: 8, Sample: 4, MaxEntries: 1 << 17}
	unit := r.Bases(2200)
	var variants [][]byte
	for range 4 {
		variants = append(variants, slices.Repeat([][]byte{bytes.ReplaceAll(r.Mutated(unit, 20), []byte("N"), []byte("A"))}, p.Heavy)...)
	}
	for name, contigs := range map[string][][]byte{
		"unique":      {unit},
		"light":       slices.Repeat([][]byte{unit}, p.Heavy-1),
		"chain":       slices.Repeat([][]byte{unit}, 3*p.Heavy),
		"branching":   variants,
		"homopolymer": {bytes.Repeat([]byte("A"), 20000)},
	} {
		x := dnaIndex(t, contigs, p)
		for _, length := range []int{256, 1024, 2048} {
			pattern := [][]byte{contigs[0][100:][:length]}
			plain, batch := x.NewPlain(), x.NewBatch()
			for engine, counts := range map[search.Engine]*Counts{search.OneByOne(plain): &plain.Counts, batch: &batch.Counts} {
				if got := ask(engine, pattern, 1)[0].length; got != length {
					t.Fatalf("%s: matched %d of %d", name, got, length)
				}
				const longStep = labelBits / 2
				if counts.Jumps > length/p.ChunkLength || counts.Steps > longStep+p.Heavy*p.Sample || counts.Rows >= p.Heavy {
					t.Errorf("%s, %d bases: %+v", name, length, *counts)
				}
				if name == "chain" && counts.Jumps > length/longStep+1 {
					t.Errorf("%d bases of a chain do not take the longer step: %+v", length, *counts)
				}
			}
		}
	}
}

func TestTheLastSearchOfABatchComparesSooner(t *testing.T) {
	unit := oracle.NewRandom(1).Bases(150)
	x := dnaIndex(t, slices.Repeat([][]byte{unit}, 24), Parameters{RootLength: 4, ChunkLength: 16, Heavy: 32, Sample: 10})
	alone, busy := x.NewBatch(), x.NewBatch()
	ask(alone, [][]byte{unit}, 1)
	ask(busy, slices.Repeat([][]byte{unit}, 2*stepsPerMiss), 1)
	if alone.Rows != 24 || alone.Steps > x.ChunkLength || busy.Rows != 0 {
		t.Errorf("alone: %+v; in a busy engine: %+v", alone.Counts, busy.Counts)
	}
}

// The paper's edge skip would answer "absent" here: the first and last row of C go on with A.
func TestMiddleRowsAreCompared(t *testing.T) {
	tail := oracle.NewRandom(1).From("AT", 100)
	contigs := [][]byte{slices.Concat([]byte("AGCA"), tail), slices.Concat([]byte("CGCT"), tail), slices.Concat([]byte("TGCA"), tail)}
	x := dnaIndex(t, contigs, Parameters{RootLength: 2, ChunkLength: 16, Heavy: 32, Sample: 1})
	if got := ask(search.OneByOne(x.NewPlain()), [][]byte{contigs[1][1:]}, 1)[0]; got.length != 103 || len(got.ends) != 1 {
		t.Errorf("got %v", got)
	}
}

func TestEntriesKeepToTheirBudget(t *testing.T) {
	unit := oracle.NewRandom(1).Bases(2000)
	p := Parameters{Width: 2, RootLength: 6, ChunkLength: 16, Heavy: 4, Sample: 4, MaxEntries: 100}
	x := dnaIndex(t, slices.Repeat([][]byte{unit}, 10), p)
	size := 0
	for _, section := range x.chunks.file.Sections() {
		if strings.HasPrefix(section.Name, "compact.") {
			size += section.Size
		}
	}
	if size > Size(x.bwt.Rows(), p)+16 || x.Heavy <= 10 {
		t.Errorf("%d bytes with d = %d", size, x.Heavy)
	}
}
