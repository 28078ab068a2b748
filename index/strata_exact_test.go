package index_test

import (
	"bytes"
	"slices"
	"testing"

	"github.com/gmap/gmap/index"
	"github.com/gmap/gmap/internal/oracle"
)

func TestSettledPatternsHaveTheirBruteForcePlaces(t *testing.T) {
	t.Parallel()
	places := 0
	for seed := range 6 {
		random := oracle.NewRandom(seed)
		contigs := [][]byte{random.Bases(400), random.Awkward(700), random.Bases(60)}
		indexes := inEveryKind(t, contigs, index.DNA)
		for _, enough := range []int{0, 1, 3} {
			c := strataCase{contigs: contigs, strand: index.Strand(random.IntN(3))}
			c.opts = index.MismatchOptions{Max: random.IntN(3), AllStrata: seed%3 == 0, EnoughPlaces: enough, MaxPenalty: 40}
			c.opts.SeedLength = []int{0, 8, 14, 33}[random.IntN(4)]
			for range 30 {
				// Some run over a contig's end, where a seed's only place has no room for the tail.
				pattern := withChanges(random, random.Stretch(slices.Concat(contigs...), 6+random.IntN(70)), "ACGTN", 1)
				c.patterns = append(c.patterns, pattern)
				c.opts.Penalties = append(c.opts.Penalties, random.From("\x00\x0a\x1e\x1e", len(pattern)))
			}
			places += c.check(t, indexes...)
		}
	}
	if places < 500 {
		t.Errorf("only %d places were compared", places)
	}
}

func TestSettledPatternsSpareTheTree(t *testing.T) {
	t.Parallel()
	random := oracle.NewRandom(4)
	genome := random.Bases(5000)
	repeat := random.Bases(40)
	x := build(t, [][]byte{genome, bytes.Repeat(repeat, 6)}, index.BuildOptions{})
	for name, c := range map[string]struct {
		read []byte
		opts index.MismatchOptions
	}{
		"a seed with one place":        {genome[100:140], index.MismatchOptions{Max: 2, SeedLength: 18}},
		"enough places after the seed": {repeat, index.MismatchOptions{SeedLength: 18, EnoughPlaces: 6}},
		"enough places in all strata":  {repeat, index.MismatchOptions{Max: 2, AllStrata: true, EnoughPlaces: 6}},
	} {
		s := must(x.NewSearcher(index.SearchOptions{}))
		strata := must(s.Strata(nil, [][]byte{c.read}, c.opts))
		if n := s.MismatchCounts(); len(strata) != 1 || n.Roots+n.Nodes+n.Compared > 0 {
			t.Errorf("%s: %d strata, from %+v", name, len(strata), n)
		}
	}
}
