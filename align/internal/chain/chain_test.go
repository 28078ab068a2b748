package chain

import (
	"fmt"
	"slices"
	"testing"

	"github.com/gmap/gmap/align/internal/hit"
	"github.com/gmap/gmap/align/internal/seed"
	"github.com/gmap/gmap/align/internal/stagetest"
	"github.com/gmap/gmap/index"
	"github.com/gmap/gmap/internal/oracle"
)

// search returns a read with the hits that a chainer gives it.
func search(t *testing.T, bases []byte, contigs ...[]byte) *hit.Set {
	rules, ref := stagetest.Rules(), stagetest.Reference(t, contigs...)
	searcher, err := ref.Index.NewSearcher(index.SearchOptions{})
	if err != nil {
		t.Fatal(err)
	}
	r := stagetest.Set(bases)
	New(rules, ref, seed.NewFinder(searcher, ref, rules.MinSeedLength), seed.NewLocator(searcher, ref)).Search([]*hit.Set{r})
	return r
}

func TestAReadWithErrorsAndOneLongGapScoresAsTheFullMatrix(t *testing.T) {
	rules := stagetest.Rules()
	for seed := range 4 {
		rng := oracle.NewRandom(seed)
		text, gap := rng.Bases(400), 30+rng.IntN(60)
		read := slices.Concat(text[20:170], text[170+gap:])
		if seed%2 == 0 {
			read = slices.Concat(text[20:170], rng.Bases(gap), text[170:320])
		}
		read = stagetest.Changed(read, 60, len(read)-50)
		want, _ := oracle.Gotoh(read, text, oracle.Scores(rules.Scores), oracle.Ends{StartClip: rules.ClipCost, EndClip: rules.ClipCost})
		hits := search(t, read, text).Hits
		// Chance matches within the gap may gain the full matrix a few points, and are left out on purpose.
		if len(hits) != 1 || hits[0].Total > want || hits[0].Total < want-rules.MismatchLoss() {
			t.Errorf("seed %d: got %+v, want a total of %d", seed, hits, want)
		}
	}
}

func TestEachPartIsAHit(t *testing.T) {
	rng := oracle.NewRandom(1)
	unique, repeat := rng.Bases(1000), rng.Bases(700)
	r := search(t, slices.Concat(unique, oracle.ReverseComplement(repeat)), unique, repeat, stagetest.Changed(repeat, 100), rng.Bases(500))
	var got []string
	for _, h := range r.Hits[:2] {
		got = append(got, fmt.Sprint(h.Contig(), h.Reverse(), r.Sequenced(&h), h.OverChance > 0))
	}
	if want := []string{"0 false {0 1000} true", "1 true {1000 1700} true"}; !slices.Equal(got, want) || r.Seeds.LongestMatch != 1000 {
		t.Errorf("got %q and a longest match of %d, want %q", got, r.Seeds.LongestMatch, want)
	}
}

func TestAScrapOfAForeignReadDoesNotBeatChance(t *testing.T) {
	rng := oracle.NewRandom(2)
	text := rng.Bases(2000)
	hits := search(t, slices.Concat(rng.Bases(3000), text[900:1050], rng.Bases(3000)), text).Hits
	if len(hits) != 1 || hits[0].OverChance > 0 {
		t.Errorf("got %+v", hits)
	}
}
