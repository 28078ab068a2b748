package align

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/gmap/gmap/internal/oracle"
)

// writes keeps the text of each Write.
type writes []string

func (w *writes) Write(text []byte) (int, error) {
	*w = append(*w, string(text))
	return len(text), nil
}

func TestExplainAltersNoResultAndWritesOnceForEachReadOrPair(t *testing.T) {
	rng := oracle.NewRandom(1)
	text := slices.Concat(family(rng, rng.Bases(200), 60, 30), rng.Bases(3000))
	haplotype := slices.Concat(rng.Mutated(text[len(text)-2000:], 50), rng.Bases(1000))
	var reads []Read
	for i := range 120 {
		source := [][]byte{text, haplotype, rng.Bases(1000)}[rng.IntN(3)]
		bases := rng.Mutated(rng.Stretch(source, []int{0, 20, 40, 150, 700}[rng.IntN(5)]), 30)
		reads = append(reads, Read{fmt.Append(nil, min(i/2%3, 1)), bases})
	}
	const explainedReads = 80
	for want, call := range map[int]func(*Aligner) ([]Result, error){
		explainedReads:     func(a *Aligner) ([]Result, error) { return a.Reads(reads) },
		explainedReads / 2: func(a *Aligner) ([]Result, error) { return a.Pairs(reads, InsertsAround(1000, 300)) },
	} {
		a := alignerWithAlternates(t, text, haplotype)
		silent := fmt.Sprint(must(call(a)))
		var got writes
		a.Explain([]byte("1"), &got)
		if explained := fmt.Sprint(must(call(a))); explained != silent || len(got) != want {
			t.Errorf("got %d writes, want %d; the results are equal: %v", len(got), want, explained == silent)
		}
	}
}

func TestExplainSaysWhatBecameOfARead(t *testing.T) {
	rng := oracle.NewRandom(2)
	text := rng.Bases(1000)
	a := alignerOf(t, text, text[:200])
	for want, bases := range map[string][]byte{
		"2 places":                text[:100],
		"chosen: c0:501 reverse":  revcomp(text[500:600]),
		"reaches the least score": slices.Concat(rng.Bases(80), text[980:]),
		"no seed":                 rng.Bases(100),
	} {
		var got writes
		a.Explain([]byte("r0"), &got)
		must(a.Reads(named(bases)))
		if len(got) != 1 || !strings.Contains(got[0], want) {
			t.Errorf("%q lacks %q", got, want)
		}
	}
}
