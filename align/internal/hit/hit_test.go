package hit_test

import (
	"math/bits"
	"slices"
	"testing"

	"github.com/gmap/gmap/align/internal/cigar"
	"github.com/gmap/gmap/align/internal/hit"
	"github.com/gmap/gmap/align/internal/stagetest"
	"github.com/gmap/gmap/internal/oracle"
)

var bases = oracle.NewRandom(1).Bases(100)

func forward(offset int) hit.Diagonal { return hit.DiagonalOf(0, false, offset) }

// deleted returns a whole hit that goes from one diagonal to a later one.
func deleted(r *hit.Set, from, to, total int) hit.Hit {
	h := r.NewHit(forward(from), 0, []uint32{cigar.Op(cigar.Match, 50), cigar.Op(cigar.Deletion, to-from), cigar.Op(cigar.Match, 50)})
	h.Score, h.Total = total, total
	return h
}

func totalsOf(hits []hit.Hit) (totals []int) {
	for _, h := range hits {
		totals = append(totals, h.Total)
	}
	return totals
}

func TestADiagonalKeepsItsParts(t *testing.T) {
	for _, contig := range []int{0, 1, 1 << 24} {
		for _, offset := range []int{-1_000_000, 0, 1<<32 - 1} {
			for _, reverse := range []bool{false, true} {
				if d := hit.DiagonalOf(contig, reverse, offset); d.Contig() != contig || d.Reverse() != reverse || d.Offset() != offset {
					t.Errorf("%d, %v and %d became %d, %v and %d", contig, reverse, offset, d.Contig(), d.Reverse(), d.Offset())
				}
			}
		}
	}
}

func TestNewHitFollowsItsGaps(t *testing.T) {
	ops := []uint32{cigar.Op(cigar.Match, 30), cigar.Op(cigar.Insertion, 4), cigar.Op(cigar.Match, 20), cigar.Op(cigar.Deletion, 10), cigar.Op(cigar.Match, 30)}
	for reverse, fivePrime := range map[bool]int{false: 1005, true: 1095} {
		r, first := stagetest.Set(bases), hit.DiagonalOf(0, reverse, 1000)
		h := r.NewHit(first, 5, ops)
		if h.InRead != hit.Between(5, 89) || h.InContig() != hit.Between(1005, 1095) || h.Low != first-4 || h.High != first+6 || !slices.Equal(r.Ops(&h), ops) {
			t.Errorf("got %+v", h)
		}
		if got := h.FivePrime() - int(forward(0)); got != fivePrime {
			t.Errorf("the 5′ end lies at %d, want %d", got, fivePrime)
		}
	}
}

func TestAddKeepsTheBestVersionOfEachPlace(t *testing.T) {
	r := stagetest.Set(bases)
	for i, step := range []struct {
		added hit.Hit
		want  []int
	}{
		{stagetest.Hit(forward(0), 0, 50, 50), []int{50}},
		{stagetest.Hit(forward(5), 50, 100, 49), []int{50, 49}},
		{stagetest.Hit(forward(6), 0, 100, 60), []int{50, 49, 60}},
		{deleted(r, 0, 5, 89), []int{60, 89}},
		{stagetest.Hit(forward(3), 0, 100, 70), []int{60, 89}},
		{stagetest.Hit(forward(3), 0, 100, 89), []int{60, 89}},
		{deleted(r, 0, 5, 89), []int{60, 89}},
	} {
		if r.Add(&step.added); !slices.Equal(totalsOf(r.Hits), step.want) {
			t.Fatalf("step %d: got %v, want %v", i, totalsOf(r.Hits), step.want)
		}
	}
	if r.Hits[1].HasGaps() {
		t.Error("a gap won a tie")
	}
}

func TestAdoptCopiesAHitsOperations(t *testing.T) {
	from, to := stagetest.Set(bases), stagetest.Set(bases)
	own, other := deleted(to, 500, 507, 87), deleted(from, 0, 5, 89)
	to.Add(&own)
	to.Adopt(from, &other)
	if !slices.Equal(to.Ops(&to.Hits[1]), from.Ops(&other)) || slices.Equal(to.Ops(&to.Hits[0]), from.Ops(&other)) {
		t.Errorf("got %v and %v", to.Ops(&to.Hits[0]), to.Ops(&to.Hits[1]))
	}
}

func TestRivalsShareHalfOfTheShorterHitOnEitherStrand(t *testing.T) {
	r := stagetest.Set(bases,
		stagetest.Hit(forward(0), 0, 60, 60),
		stagetest.Hit(forward(1000), 40, 80, 40),
		stagetest.Hit(forward(2000), 41, 81, 40),
		stagetest.Hit(hit.DiagonalOf(0, true, 3000), 0, 40, 40),
		stagetest.Hit(hit.DiagonalOf(0, true, 4000), 60, 100, 40))
	var rivals []int
	for i := range r.Rivals(&r.Hits[0]) {
		rivals = append(rivals, i)
	}
	if !slices.Equal(rivals, []int{1, 4}) {
		t.Errorf("got %v", rivals)
	}
}

func TestOnlyANearlyFlawlessReadIsExemptFromTheLeastScore(t *testing.T) {
	for _, c := range []struct {
		length, total int
		want          bool
	}{{100, 30, true}, {100, 29, false}, {35, 25, true}, {35, 24, false}, {32, 22, true}, {31, 26, false}, {19, 19, true}, {18, 18, false}} {
		r := stagetest.Set(bases[:c.length], stagetest.Hit(forward(0), 0, c.length, c.total))
		if got := r.Best(stagetest.Rules()) != nil; got != c.want {
			t.Errorf("%+v: got %v", c, got)
		}
	}
}

func TestRankSortsByTotalAndDrawsTiesByTheReadAlone(t *testing.T) {
	rng := oracle.NewRandom(2)
	var ranker hit.Ranker
	var hits []hit.Hit
	for i, total := range []int{hit.NoScore, -5, 0, 90, 90, 90, 25_000_000} {
		hits = append(hits, stagetest.Hit(forward(1000*i), 0, 100, total))
	}
	wins := map[hit.Diagonal]int{}
	for range 300 {
		r, shuffled := stagetest.Set(rng.Bases(100)), slices.Clone(hits)
		rng.Shuffle(len(hits), func(i, j int) { shuffled[i], shuffled[j] = shuffled[j], shuffled[i] })
		ranker.Rank(&r.Read, hits)
		ranker.Rank(&r.Read, shuffled)
		if !slices.Equal(hits, shuffled) || !slices.Equal(totalsOf(hits), []int{25_000_000, 90, 90, 90, 0, -5, hit.NoScore}) {
			t.Fatalf("got %v and %v", hits, shuffled)
		}
		wins[hits[1].First]++
	}
	if min(wins[forward(3000)], wins[forward(4000)], wins[forward(5000)]) < 70 {
		t.Errorf("the ties won %v times", wins)
	}
}

func TestListsInOneMemoryDoNotOverwriteEachOther(t *testing.T) {
	rng := oracle.NewRandom(3)
	var memory hit.Memory
	sets := make([]hit.Set, 10)
	for range 3 {
		memory.Reset()
		for i := range sets {
			sets[i].Reset(stagetest.Set(bases).Read, &memory)
		}
		want := make([][]hit.Diagonal, len(sets))
		for offset := range 500 {
			i := rng.IntN(len(sets))
			h := stagetest.Hit(forward(offset), 0, 100, 100)
			sets[i].Add(&h)
			sets[i].ReserveDiagonals(rng.IntN(3)) // It may append more than that.
			sets[i].Tried, want[i] = append(sets[i].Tried, h.First), append(want[i], h.First)
		}
		for i, s := range sets {
			if !slices.Equal(s.Tried, want[i]) || !slices.EqualFunc(s.Hits, want[i], func(h hit.Hit, d hit.Diagonal) bool { return h.First == d }) {
				t.Fatalf("set %d has %v, want %v", i, s.Tried, want[i])
			}
		}
	}
}

// mostDisjoint tries every choice of spans.
func mostDisjoint(spans []hit.Span) (most int) {
	for chosen := range uint(1) << len(spans) {
		isDisjoint := true
		for i, s := range spans {
			for j, t := range spans[:i] {
				isDisjoint = isDisjoint && (chosen>>i&(chosen>>j)&1 == 0 || s.Overlap(t) <= 0)
			}
		}
		if isDisjoint {
			most = max(most, bits.OnesCount(chosen))
		}
	}
	return most
}

func TestAnUnseenPlaceDiffersInEachOfTheMostDisjointSeeds(t *testing.T) {
	rng, rules := oracle.NewRandom(4), stagetest.Rules()
	for range 200 {
		r := stagetest.Set(bases, stagetest.Hit(forward(0), 0, 100, 100))
		var matched []hit.Span
		for range rng.IntN(8) {
			start, d := 10*rng.IntN(8), forward(rng.IntN(3)/2)
			seed := hit.Between(start, start+10+10*rng.IntN(3))
			r.Seeds.Listed, r.Seeds.Places = append(r.Seeds.Listed, seed), append(r.Seeds.Places, hit.Place{Seed: seed, Diagonal: d})
			if d == forward(0) {
				matched = append(matched, seed)
			}
		}
		slices.SortFunc(r.Seeds.Listed, func(s, t hit.Span) int { return s.End - t.End })
		if got, want := r.MostUnseen(rules), 100-5*mostDisjoint(r.Seeds.Listed); got != want {
			t.Fatalf("%v: an unseen place totals %d, want %d", r.Seeds.Listed, got, want)
		}
		if got, want := r.Unseen(&r.Hits[0], rules), (hit.Unseen{Lead: 5 * mostDisjoint(matched)}); got != want {
			t.Fatalf("%v: got %+v, want %+v", r.Seeds.Places, got, want)
		}
	}
}

func TestUnseenCopiesAreThoseOfTheLongestCommonSeedWithinAHit(t *testing.T) {
	rules := stagetest.Rules()
	r := stagetest.Set(bases, stagetest.Hit(forward(0), 0, 50, 50))
	r.Seeds.Unlisted = []hit.Repeat{{Span: hit.Between(0, 20), Copies: 30}, {Span: hit.Between(0, 40), Copies: 900}, {Span: hit.Between(5, 45), Copies: 101}, {Span: hit.Between(30, 100), Copies: 50}}
	if got := r.Unseen(&r.Hits[0], rules).Copies; got != 100 {
		t.Errorf("got %v copies beside the hit", got)
	}
	r.Alternate = stagetest.Set(bases, make([]hit.Hit, 40)...)
	if got := r.Unseen(&r.Hits[0], rules).Copies; got != 60 {
		t.Errorf("got %v copies beside the hit and those on ALT contigs", got)
	}
	r.Seeds.Places = []hit.Place{{Seed: hit.Between(20, 50), Diagonal: forward(0)}}
	if got := r.Unseen(&r.Hits[0], rules).Copies; got <= 0 || got >= 60 {
		t.Errorf("got %v copies that are close to a rare seed", got)
	}
}
