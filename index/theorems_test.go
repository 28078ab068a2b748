package index_test

import (
	"bytes"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/gmap/gmap/index"
	"github.com/gmap/gmap/internal/oracle"
)

// These tests count the operations of the indexes as they ship: through a Searcher, with default options.

// A testAlphabet has the lengths in symbols of a chunk, the longer step and an anchor.
type testAlphabet struct {
	index.Alphabet
	letters                 string
	chunk, longStep, anchor int
}

var (
	dnaAlphabet     = testAlphabet{index.DNA, "ACGT", 16, 60, 32}
	proteinAlphabet = testAlphabet{index.Protein, "ACDEFGHIKLMNPQRSTVWY", 6, 24, 12}
	textAlphabet    = testAlphabet{index.Symbols, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789 .,;:!?", 4, 17, 9}
)

func (a testAlphabet) build(t *testing.T, contigs [][]byte, kind index.Kind) *index.Index {
	if a.Alphabet != index.Symbols {
		return build(t, contigs, index.BuildOptions{Alphabet: a.Alphabet, Kind: kind})
	}
	x := must(index.BuildText(bytes.Join(contigs, []byte("\n")), index.BuildOptions{Kind: kind}))
	t.Cleanup(func() { x.Close() })
	return x
}

// copies returns copies of a unit, with some changes in every thousand letters.
func (a testAlphabet) copies(r oracle.Random, unit []byte, n, perThousand int) (contigs [][]byte) {
	for range n {
		contig := slices.Clone(unit)
		for at := range contig {
			if r.IntN(1000) < perThousand {
				contig[at] = r.From(strings.ReplaceAll(a.letters, string(unit[at]), ""), 1)[0]
			}
		}
		contigs = append(contigs, contig)
	}
	return contigs
}

// checkCount searches for a pattern, which is too long to overlap itself or its other strand by chance.
func checkCount(t *testing.T, s *index.Searcher, contigs [][]byte, pattern []byte) {
	t.Helper()
	want := 0
	for _, contig := range contigs {
		want += bytes.Count(contig, pattern)
	}
	if got := must(s.Match(nil, [][]byte{pattern}))[0].Count(); got != want {
		t.Fatalf("%d places of %d letters, want %d", got, len(pattern), want)
	}
}

// A few copies of a short unit fit the budget of the chunk dictionaries, and need no bundles.
func TestTheorem2JumpsThroughChunkDictionaries(t *testing.T) {
	for _, a := range []testAlphabet{dnaAlphabet, proteinAlphabet, textAlphabet} {
		r := oracle.NewRandom(1)
		unit := r.From(a.letters, 3*a.longStep+a.anchor)
		contigs := append(a.copies(r, unit, 40, 0), r.From(a.letters, 40_000))
		x := a.build(t, contigs, index.KindCompact)
		s, operations := x.NewCountingSearcher(index.SearchOptions{})
		checkCount(t, s, contigs, unit)
		if counts := operations(); counts.Jumps < 3 || counts.Steps >= a.longStep || hasBundles(x) {
			t.Errorf("%v: %+v, bundles: %v", a.Alphabet, counts, hasBundles(x))
		}
	}
}

func hasBundles(x *index.Index) bool {
	return slices.ContainsFunc(x.Info().Sections, func(s index.Section) bool { return s.Name == "compact.bundles" })
}

func TestTheorem2JumpsInCollectionsOfCopies(t *testing.T) {
	for _, c := range []struct {
		testAlphabet
		copies, unit int
	}{
		// The first is large enough for its budget to be the share that any larger index has.
		{dnaAlphabet, 50, 13_200}, {dnaAlphabet, 150, 2000}, {dnaAlphabet, 1000, 600},
		{proteinAlphabet, 50, 1100}, {proteinAlphabet, 150, 1100}, {proteinAlphabet, 1000, 300},
		{textAlphabet, 50, 1100}, {textAlphabet, 150, 1100},
	} {
		for _, perThousand := range []int{0, 1} {
			t.Run(fmt.Sprint(c.Alphabet, "/", c.copies, "/", perThousand), func(t *testing.T) {
				r := oracle.NewRandom(c.copies)
				unit := r.From(c.letters, c.unit)
				contigs := c.testAlphabet.copies(r, unit, c.copies, perThousand)
				x := c.build(t, contigs, index.KindCompact)
				if info := x.Info(); c.Alphabet == index.DNA && float64(info.Size) > 2.25*float64(info.Bases) {
					t.Errorf("%d bytes for %d bases", info.Size, info.Bases)
				}
				s, operations := x.NewCountingSearcher(index.SearchOptions{})
				// Steps lead to the first anchor, and follow the last bundle.
				unjumped := c.anchor + 3*c.longStep
				for trial := range 12 {
					length := min(256<<(trial%3), c.unit-20)
					start := r.IntN(c.unit - length)
					checkCount(t, s, contigs, unit[start:start+length])
					counts := operations()
					jumpedAllTheWay := counts.Jumps*c.longStep >= length-unjumped || counts.Rows == 1 // or until one copy was left
					if counts.Steps > unjumped || counts.Jumps > length/c.chunk || !jumpedAllTheWay {
						t.Errorf("%d letters of the unit: %+v", length, counts)
					}
					checkCount(t, s, contigs, contigs[trial][start:start+length])
					counts = operations()
					if counts.Steps+counts.Jumps > length/c.chunk+unjumped {
						t.Errorf("%d letters of a copy: %+v", length, counts)
					}
				}
			})
		}
	}
}

// Two strains that differ at 2% of their bases part and meet again all along the unit.
func TestTheorem2JumpsInEveryStrain(t *testing.T) {
	r, a := oracle.NewRandom(2), dnaAlphabet
	strains := a.copies(r, r.Bases(2000), 2, 10)
	contigs := append(a.copies(r, strains[0], 120, 1), a.copies(r, strains[1], 80, 1)...)
	s, operations := a.build(t, contigs, index.KindCompact).NewCountingSearcher(index.SearchOptions{})
	for _, strain := range strains {
		checkCount(t, s, contigs, strain[500:1500])
		if counts := operations(); counts.Steps > a.anchor+3*a.longStep {
			t.Errorf("%+v", counts)
		}
	}
}

// Theorem 3 compares one row with the text for a whole path, where Theorem 2 compares them all.
func TestTheorem3ComparesOneRowPerPath(t *testing.T) {
	const copies = 20
	for _, a := range []testAlphabet{dnaAlphabet, proteinAlphabet, textAlphabet} {
		r := oracle.NewRandom(3)
		unit := r.From(a.letters, 1000)
		contigs := a.copies(r, unit, copies, 0)
		x := a.build(t, contigs, index.KindHeavyPath)

		second, operations := x.NewCountingSearcher(index.SearchOptions{Engine: index.EngineCompact})
		checkCount(t, second, contigs, unit[50:950])
		if counts := operations(); counts.Paths != 0 || counts.Rows < copies {
			t.Errorf("%v: Theorem 2 took %+v", a.Alphabet, counts)
		}
		third, operations := x.NewCountingSearcher(index.SearchOptions{Engine: index.EngineHeavyPath})
		checkCount(t, third, contigs, unit[50:950])
		if counts := operations(); counts.Paths != 1 || counts.Rows != 0 || counts.Steps > 100 {
			t.Errorf("%v: Theorem 3 took %+v", a.Alphabet, counts)
		}
	}
}
