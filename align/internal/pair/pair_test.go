package pair

import (
	"slices"
	"testing"

	"github.com/gmap/gmap/align/internal/extend"
	"github.com/gmap/gmap/align/internal/hit"
	"github.com/gmap/gmap/align/internal/stagetest"
	"github.com/gmap/gmap/internal/oracle"
)

const (
	mateLength = 100
	apartCost  = 17
)

// whole returns a hit of all a mate's bases.
func whole(contig int, reverse bool, start, score int) hit.Hit {
	return stagetest.Hit(hit.DiagonalOf(contig, reverse, start), 0, mateLength, score)
}

func pairerOf(library Library, extender *extend.Extender) *Pairer {
	p := New(stagetest.Rules(), Policy{ApartCost: apartCost}, extender)
	p.Library = library
	return p
}

// liesProperly spells out each orientation, for whole hits.
func liesProperly(l Library, h, g *hit.Hit) bool {
	left, right := h.InContig(), g.InContig()
	if h.Reverse() {
		left, right = right, left
	}
	size := map[Orientation]int{FR: right.End - left.Start, RF: left.Start - right.End, FF: right.Start - left.Start}[l.Orientation]
	isLongEnough := size >= l.Min || l.Orientation == FR && size > 0 && size < mateLength
	return h.Contig() == g.Contig() && (h.Reverse() == g.Reverse()) == (l.Orientation == FF) && isLongEnough && size <= l.Max
}

func TestPairEqualsTryingEveryTwoHits(t *testing.T) {
	rng := oracle.NewRandom(1)
	p, proper := pairerOf(Library{}, nil), 0
	for range 1000 {
		p.Library = Library{Orientation: Orientation(rng.IntN(3)), Min: 50 + 50*rng.IntN(5), Max: 300 + 50*rng.IntN(5)}
		var mates Mates
		var partners [2][]int
		apart := -apartCost
		for side := range mates {
			r := stagetest.Set(rng.Bases(mateLength))
			for range rng.IntN(12) {
				r.Hits = append(r.Hits, whole(rng.IntN(2), rng.IntN(2) == 0, 50*rng.IntN(20)+rng.IntN(2), 100-5*rng.IntN(6)))
				partners[side] = append(partners[side], hit.NoScore)
			}
			if p.ranker.Rank(&r.Read, r.Hits); len(r.Hits) > 0 {
				apart += r.Hits[0].Total
			}
			mates[side] = r
		}
		best, count := hit.NoScore, 0
		for i, h := range mates[0].Hits {
			for j, g := range mates[1].Hits {
				if total := h.Total + g.Total; liesProperly(p.Library, &h, &g) {
					best, partners[0][i], partners[1][j] = max(best, total), max(partners[0][i], total), max(partners[1][j], total)
					count++
				}
			}
		}
		got := p.Pair(mates)
		if got.Count != count || got.IsProper != (best >= apart) || got.Best.Total != max(best, apart) {
			t.Fatalf("%+v: got %+v, want %d pairings, the best with %d against %d", p.Library, got, count, best, apart)
		}
		for side, want := range partners {
			if !slices.EqualFunc(got.Partners[side], want, func(p Pairing, total int) bool { return p.Total == total }) {
				t.Fatalf("%+v: got partners %v, want %v", p.Library, got.Partners[side], want)
			}
		}
		if hits := got.Best.Hits; got.IsProper {
			proper++
			if !liesProperly(p.Library, hits[0], hits[1]) || hits[0].Total+hits[1].Total != best {
				t.Fatalf("%+v: got %+v and %+v", p.Library, hits[0], hits[1])
			}
		}
	}
	if proper < 200 || proper > 800 {
		t.Errorf("%d pairs were proper", proper)
	}
}

func TestAnOddInsertCostsMoreButLessThanLyingApart(t *testing.T) {
	bases := oracle.NewRandom(2).Bases(mateLength)
	costOf := func(size int, sd float64) int {
		mates := Mates{stagetest.Set(bases, whole(0, false, 0, 100)), stagetest.Set(bases, whole(0, true, size-mateLength, 100))}
		return 200 - pairerOf(Library{Mean: 400, SD: sd, Min: 100, Max: 2000}, nil).Pair(mates).Best.Total
	}
	if usual, odd, oddest := costOf(400, 50), costOf(550, 50), costOf(2000, 50); usual != 0 || odd <= usual || oddest <= odd || oddest >= apartCost || costOf(250, 50) != odd {
		t.Errorf("the costs are %d, %d and %d", usual, odd, oddest)
	}
	if cost := costOf(403, 0); cost != 0 {
		t.Errorf("a small indel in an amplicon costs %d", cost)
	}
}

func TestAnInsertIsProperIfEitherMateOutrunsIt(t *testing.T) {
	bases := oracle.NewRandom(3).Bases(150)
	for size, want := range map[int]bool{120: true, 149: true, 150: false} {
		short := stagetest.Set(bases[:mateLength], whole(0, false, 0, 100))
		long := stagetest.Set(bases, stagetest.Hit(hit.DiagonalOf(0, true, size-150), 150-size, 150, size))
		p := pairerOf(Library{Min: 300, Max: 500}, nil)
		if p.Pair(Mates{short, long}).IsProper != want || p.Pair(Mates{long, short}).IsProper != want {
			t.Errorf("an insert of %d is proper: want %v", size, want)
		}
	}
}

func TestAPoorHitPairsOnlyIfItIsWholeAndItsMateIsReportable(t *testing.T) {
	bases := oracle.NewRandom(4).Bases(mateLength)
	for _, c := range []struct {
		first, second, secondStart int
		want                       bool
	}{{100, 10, 0, true}, {100, 0, 0, false}, {100, 29, 50, false}, {100, 30, 50, true}, {29, 29, 0, false}} {
		first := stagetest.Set(bases, whole(0, false, 0, c.first))
		second := stagetest.Set(bases, stagetest.Hit(hit.DiagonalOf(0, true, 300), c.secondStart, mateLength, c.second))
		p := pairerOf(Library{Max: 500}, nil)
		if p.Pair(Mates{first, second}).IsProper != c.want || p.Pair(Mates{second, first}).IsProper != c.want {
			t.Errorf("%+v", c)
		}
	}
}

func TestTiedPairingsAreDrawnEvenly(t *testing.T) {
	rng, p := oracle.NewRandom(5), pairerOf(Library{Max: 500}, nil)
	var wins [2]int
	for range 200 {
		first := stagetest.Set(rng.Bases(mateLength), whole(0, false, 0, 100), whole(1, false, 0, 100))
		second := stagetest.Set(rng.Bases(mateLength), whole(0, true, 300, 100), whole(1, true, 300, 100))
		wins[p.Pair(Mates{first, second}).Best.Hits[0].Contig()]++
	}
	if min(wins[0], wins[1]) < 70 {
		t.Errorf("got %v", wins)
	}
}
