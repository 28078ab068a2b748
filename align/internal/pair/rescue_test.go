package pair

import (
	"slices"
	"testing"

	"github.com/gmap/gmap/align/internal/extend"
	"github.com/gmap/gmap/align/internal/hit"
	"github.com/gmap/gmap/align/internal/stagetest"
	"github.com/gmap/gmap/internal/oracle"
)

// fragment is read from both ends.
var fragment = oracle.NewRandom(1).Bases(400)

func rescuerOf(t *testing.T, contigs ...[]byte) *Pairer {
	return pairerOf(Library{Min: 300, Max: 500}, extend.New(stagetest.Rules(), stagetest.Reference(t, contigs...)))
}

// left returns the fragment's first mate, with a hit of each score at the start of a contig.
func left(scores ...int) *hit.Set {
	r := stagetest.Set(fragment[:mateLength])
	for contig, score := range scores {
		r.Hits = append(r.Hits, whole(contig, false, 0, score))
	}
	return r
}

// right returns its other mate, so many of whose seeds were listed and lead to its first hit.
func right(listed int, hits ...hit.Hit) *hit.Set {
	r := stagetest.Set(oracle.ReverseComplement(fragment[300:]), hits...)
	for i := range listed {
		seed := hit.Between(10*i, 10*i+10)
		r.Seeds.Listed = append(r.Seeds.Listed, seed)
		if len(hits) > 0 {
			r.Seeds.Places = append(r.Seeds.Places, hit.Place{Seed: seed, Diagonal: hits[0].First})
		}
	}
	return r
}

// scanned returns the contigs of the hits beside which the mate was looked for.
func scanned(r *hit.Set) (contigs []int) {
	for _, h := range r.Hits {
		if h.IsScanned {
			contigs = append(contigs, h.Contig())
		}
	}
	return contigs
}

func TestRescueFindsEitherMateAtBothLimitsOfEachOrientation(t *testing.T) {
	text := oracle.NewRandom(2).Bases(2000)
	p := rescuerOf(t, text)
	for _, p.Library.Orientation = range []Orientation{FR, RF, FF} {
		for start := 0; start <= 1900; start += 100 {
			for strands := range 8 {
				side, hits := strands/4, [2]hit.Hit{whole(0, strands&1 > 0, 900, 100), whole(0, strands&2 > 0, start, 100)}
				var mates Mates
				for i, h := range hits {
					bases := h.InContig().Of(text)
					if h.Reverse() {
						bases = oracle.ReverseComplement(bases)
					}
					mates[i] = stagetest.Set(bases)
				}
				mates[side].Hits = []hit.Hit{hits[side]}
				if got, want := p.Rescue(mates, 1), liesProperly(p.Library, &hits[0], &hits[1]); got.IsProper != want {
					t.Errorf("%+v, from mate %d: %+v are proper: want %v", p.Library, side, hits, want)
				}
			}
		}
	}
}

func TestRescueKeepsToItsBudgetAndNeverScansTwice(t *testing.T) {
	p := rescuerOf(t, slices.Repeat([][]byte{fragment[:200]}, 9)...)
	mates := Mates{left(slices.Repeat([]int{100}, 9)...), right(0)}
	for _, c := range []struct{ budget, width, want int }{{2, 200, 2}, {3, 200, 5}, {4, 2000, 7}, {4, 50_000, 8}} {
		p.Library.Max = p.Library.Min + c.width
		if p.Rescue(mates, c.budget); len(scanned(mates[0])) != c.want {
			t.Errorf("%+v: scanned %v", c, scanned(mates[0]))
		}
	}
}

func TestRescueScansWhereAnUnseenMateCouldMatter(t *testing.T) {
	dropped, repeated := right(3, whole(0, true, 300, 100)), right(1, whole(0, true, 300, 100))
	dropped.Dropped = 100
	repeated.Seeds.Unlisted = []hit.Repeat{{Span: hit.Between(20, 100), Copies: 50}}
	unfinished, scrap := whole(0, true, 300, 80), left()
	unfinished.Bound = 95
	scrap.Hits = []hit.Hit{stagetest.Hit(hit.DiagonalOf(1, false, 0), 0, 25, 25)}
	p := rescuerOf(t, fragment, fragment[:200], fragment[:200])
	for name, c := range map[string]struct {
		first, second *hit.Set
		want          []int
	}{
		"a unique pair":                       {left(100), right(1, whole(0, true, 300, 100)), nil},
		"a close rival, but no poor one":      {left(100, 100, 90), right(1, whole(0, true, 300, 100)), []int{1}},
		"seeds that rule out a good mate":     {left(100, 100), right(3, whole(0, true, 300, 100)), nil},
		"seeds that a noisy mate matches":     {left(100, 100), right(3, whole(0, true, 300, 80)), nil},
		"a good hit of the mate was dropped":  {left(100, 100), dropped, []int{1}},
		"a copy may lie next to the mate":     {left(100), repeated, []int{0}},
		"the mate's gaps were not tried":      {left(100), right(0, unfinished), []int{0}},
		"the mate is half aligned":            {left(100), right(0, stagetest.Hit(hit.DiagonalOf(0, true, 300), 60, 100, 40)), []int{0}},
		"a scrap":                             {scrap, right(0), nil},
		"a good pairing that a scan has made": {left(100, 85), right(0), []int{0}},
	} {
		if p.Rescue(Mates{c.first, c.second}, 8); !slices.Equal(scanned(c.first), c.want) {
			t.Errorf("%s: scanned %v, want %v", name, scanned(c.first), c.want)
		}
	}
}

func TestAPairingThatAScanMakesSparesThePoorerHitsOfEitherMate(t *testing.T) {
	p := rescuerOf(t, fragment, fragment[:200])
	p.Library.Orientation = FF // the one in which it matters which mate is the first
	for side := range 2 {
		mates := Mates{stagetest.Set(fragment[:mateLength]), stagetest.Set(fragment[300:])}
		mates[side].Hits = []hit.Hit{whole(0, false, 300*side, 100), whole(1, false, 0, 85)}
		if got := p.Rescue(mates, 8); !got.IsProper || !slices.Equal(scanned(mates[side]), []int{0}) {
			t.Errorf("mate %d: scanned %v", side, scanned(mates[side]))
		}
	}
}

func TestAMateWithSeveralHitsMayHaveOneWhoseGapsWereNotTried(t *testing.T) {
	// Its seeds leave no room for a good unseen place, and yet it has one beside its partner.
	p := rescuerOf(t, slices.Delete(slices.Clone(fragment), 350, 351), fragment[300:], fragment[340:])
	second := right(8, whole(1, true, 0, 100), stagetest.Hit(hit.DiagonalOf(2, true, -40), 40, 100, 60))
	if got := p.Rescue(Mates{left(100), second}, 8); !got.IsProper || got.Best.Hits[1] != &second.Hits[1] || !second.Hits[1].HasGaps() {
		t.Errorf("got %+v", got)
	}
}
