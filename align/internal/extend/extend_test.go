package extend

import (
	"slices"
	"testing"

	"github.com/gmap/gmap/align/internal/hit"
	"github.com/gmap/gmap/align/internal/seed"
	"github.com/gmap/gmap/align/internal/stagetest"
	"github.com/gmap/gmap/internal/oracle"
)

var changed = stagetest.Changed

// atStarts returns a seed that puts a read at the start of so many contigs.
func atStarts(r *hit.Set, contigs int) []seed.Located {
	located := seed.Located{Read: r}
	for contig := range contigs {
		located.Diagonals = append(located.Diagonals, hit.DiagonalOf(contig, false, 0))
	}
	return []seed.Located{located}
}

// extendedAtStarts returns a read with its hits from the start of each contig.
func extendedAtStarts(t *testing.T, read []byte, effort Effort, contigs ...[]byte) *hit.Set {
	r := stagetest.Set(read)
	New(stagetest.Rules(), stagetest.Reference(t, contigs...)).Extend(atStarts(r, len(contigs)), effort)
	return r
}

func totalsOf(r *hit.Set) (totals []int) {
	for _, h := range r.Hits {
		totals = append(totals, h.Total)
	}
	return totals
}

// plainTotal tries every stretch of a strand that faces a text from an offset on.
func plainTotal(rules *hit.Rules, strand, text []byte, offset int) int {
	best, scores := hit.NoScore, oracle.Scores(rules.Scores)
	for start := max(-offset, 0); start < len(strand); start++ {
		score := -rules.ClipCost * min(start, 1)
		for end := start + 1; end <= min(len(strand), len(text)-offset); end++ {
			score += scores.Pair(strand[end-1], text[offset+end-1])
			best = max(best, score-rules.ClipCost*min(len(strand)-end, 1))
		}
	}
	return best
}

func TestEachReadOfABatchGetsTheBestStretchOfItsDiagonal(t *testing.T) {
	rng, rules := oracle.NewRandom(1), stagetest.Rules()
	padded := rng.Bases(1200)
	copy(padded[500:], "NNN")
	text := padded[20:1180]
	var located []seed.Located
	for i := range 90 {
		n := []int{60, 75, 100, 100, 151, 151, 520}[i%7]
		start := []int{rng.IntN(21), len(padded) - n - rng.IntN(21), rng.IntN(len(padded) - n)}[i%3]
		read, reverse := rng.Mutated(padded[start:start+n], 15), i%2 == 1
		if reverse {
			read = oracle.ReverseComplement(read)
		}
		located = append(located, seed.Located{Read: stagetest.Set(read), Diagonals: []hit.Diagonal{hit.DiagonalOf(0, reverse, start-20)}})
	}
	New(rules, stagetest.Reference(t, text)).Extend(located, Effort{})
	for _, l := range located {
		d := l.Diagonals[0]
		if want := plainTotal(rules, l.Read.Strand(d.Reverse()), text, d.Offset()); !slices.Equal(totalsOf(l.Read), []int{want}) {
			t.Errorf("%d bases at %d total %v, want %d", l.Read.Length(), d.Offset(), totalsOf(l.Read), want)
		}
	}
}

func TestADiagonalIsTriedOnceHoweverManySeedsLeadToIt(t *testing.T) {
	read := oracle.NewRandom(2).Bases(100)
	e := New(stagetest.Rules(), stagetest.Reference(t, changed(read, 30, 60), read, changed(read, 50), changed(read, 20, 50, 80)))
	r := stagetest.Set(read)
	e.Extend(slices.Concat(atStarts(r, 2), atStarts(r, 2)), Effort{})
	e.Extend(slices.Concat(atStarts(r, 4), atStarts(r, 1)), Effort{})
	e.Extend(atStarts(r, 4), Effort{})
	if !slices.Equal(totalsOf(r), []int{100, 95, 90, 85}) || r.PlacesWithin(0) != 1 || r.PlacesWithin(2) != 3 {
		t.Errorf("got %v, and %v by mismatches", totalsOf(r), r.ByMismatches)
	}
}

func TestBothSidesOfAGapMakeOneHit(t *testing.T) {
	text := oracle.NewRandom(3).Bases(200)
	r := stagetest.Set(slices.Concat(text[:70], text[75:155]))
	sides := []hit.Diagonal{hit.DiagonalOf(0, false, 0), hit.DiagonalOf(0, false, 5)}
	New(stagetest.Rules(), stagetest.Reference(t, text)).Extend([]seed.Located{{Read: r, Diagonals: sides}}, Effort{Gapped: 1})
	if !slices.Equal(totalsOf(r), []int{150 - 11}) {
		t.Errorf("got %v", totalsOf(r))
	}
}

func TestEffortBoundsTheAlignmentsWithGaps(t *testing.T) {
	rng := oracle.NewRandom(4)
	read := rng.Bases(100)
	gapped := slices.Concat(read[:60], rng.Bases(2), read[60:])
	for effort, want := range map[Effort]int{{Gapped: 0, Behind: 10}: 0, {Gapped: 2, Behind: 10}: 2, {Gapped: 9, Behind: 10}: 3, {Gapped: 9}: 0} {
		r := extendedAtStarts(t, read, effort, read, gapped, gapped, gapped)
		if got := len(slices.DeleteFunc(r.Hits, func(h hit.Hit) bool { return !h.HasGaps() })); got != want {
			t.Errorf("%+v: %d hits have gaps, want %d", effort, got, want)
		}
	}
}

func TestCloseRivalsAreKeptLongerAndTheBestDroppedIsNoted(t *testing.T) {
	read := oracle.NewRandom(5).Bases(100)
	for _, c := range []struct {
		rival         []byte
		copies        int
		kept, dropped int
	}{
		{changed(read, 20, 50, 80), keptHits - 1, keptHits, 0},
		{changed(read, 20, 50, 80), keptHits + 5, keptHits, 85},
		{changed(read, 20, 50), keptHits + 5, keptHits + 6, 0},
		{changed(read, 20, 50), keptRivals + 5, keptRivals, 90},
	} {
		r := extendedAtStarts(t, read, Effort{}, append(slices.Repeat([][]byte{c.rival}, c.copies), read)...)
		if len(r.Hits) != c.kept || r.Dropped != c.dropped || r.Hits[0].Total != 100 {
			t.Errorf("%d copies: kept %d, and dropped %d", c.copies, len(r.Hits), r.Dropped)
		}
	}
}

func TestAnotherPartOfTheReadIsKeptBehindManyRivals(t *testing.T) {
	rng := oracle.NewRandom(6)
	left, right := rng.Bases(100), rng.Bases(40)
	r := extendedAtStarts(t, slices.Concat(left, right), Effort{}, append(slices.Repeat([][]byte{left}, keptRivals+5), slices.Concat(unlike(left), right))...)
	if last := r.Hits[len(r.Hits)-1]; last.InRead != hit.Between(100, 140) {
		t.Errorf("got %+v", last)
	}
}

func TestHitsOnALTContigsHaveASetOfTheirOwn(t *testing.T) {
	read := oracle.NewRandom(7).Bases(100)
	ref := stagetest.Reference(t, read, changed(read, 50), changed(read, 30, 60), changed(read, 20, 50, 80))
	ref.Alternates = []bool{true, false, true, false}
	r := stagetest.Set(read)
	r.Alternate = stagetest.Set(read)
	New(stagetest.Rules(), ref).Extend(atStarts(r, 4), Effort{})
	if !slices.Equal(totalsOf(r), []int{95, 85}) || !slices.Equal(totalsOf(r.Alternate), []int{100, 90}) || r.PlacesWithin(2) != 1 {
		t.Errorf("got %v, and %v on ALT contigs", totalsOf(r), totalsOf(r.Alternate))
	}
}

func TestScanFindsAReadWithinItsRange(t *testing.T) {
	rng := oracle.NewRandom(8)
	text := rng.Bases(1000)
	e := New(stagetest.Rules(), stagetest.Reference(t, text))
	noisy := changed(text[500:600], 17, 34, 51, 68, 85)
	for name, c := range map[string]struct {
		strand             []byte
		first, end, needed int
		total              int
	}{
		"at the range's start":  {noisy, 500, 800, 0, 75},
		"at its end":            {noisy, 200, 501, 0, 75},
		"before it":             {noisy, 510, 800, 0, hit.NoScore},
		"after it":              {noisy, 200, 490, 0, hit.NoScore},
		"far below the need":    {text[500:600], 200, 800, 130, hit.NoScore},
		"with a gap":            {slices.Concat(text[500:550], text[553:603]), 200, 800, 0, 91},
		"over the start":        {slices.Concat(rng.Bases(30), text[:70]), -500, 100, 0, 65},
		"over the end":          {slices.Concat(text[930:], rng.Bases(30)), 800, 1500, 0, 65},
		"beyond the contig":     {noisy, 1000, 1500, 0, hit.NoScore},
		"far before the contig": {noisy, -900, -100, 0, hit.NoScore},
	} {
		for reverse, read := range map[bool][]byte{false: c.strand, true: oracle.ReverseComplement(c.strand)} {
			r := stagetest.Set(read)
			got := e.Scan(r, hit.DiagonalOf(0, reverse, c.first), hit.DiagonalOf(0, reverse, c.end), c.needed)
			if got.Total != c.total || (c.total != hit.NoScore) != slices.Equal(r.Hits, []hit.Hit{got}) {
				t.Errorf("%s: got %d of %v, want %d", name, got.Total, totalsOf(r), c.total)
			}
		}
	}
}

func TestScanShowsThatAReadLiesInATandemRepeat(t *testing.T) {
	text := slices.Repeat(oracle.NewRandom(9).Bases(40), 20)
	e, r := New(stagetest.Rules(), stagetest.Reference(t, text)), stagetest.Set(text[:100])
	for range 2 {
		e.Scan(r, hit.DiagonalOf(0, false, 0), hit.DiagonalOf(0, false, 600), 100)
		if got := totalsOf(r); len(got) < 2 || len(got) > peaksTried || slices.Min(got) != 100 {
			t.Errorf("got %v", got)
		}
	}
}
