package seed

import (
	"bytes"
	"slices"
	"testing"

	"github.com/gmap/gmap/align/internal/hit"
	"github.com/gmap/gmap/align/internal/stagetest"
	"github.com/gmap/gmap/index"
	"github.com/gmap/gmap/internal/oracle"
)

const minLength = 11

// A fixture has an awkward reference with a family of repeats, and reads from it.
type fixture struct {
	*Finder
	*Locator
	oracle oracle.Reference
	reads  []*hit.Set
}

func newFixture(t *testing.T, seed int) (f fixture) {
	rng := oracle.NewRandom(seed)
	contigs, unit := rng.Contigs(600), rng.Bases(90)
	for range 20 {
		contigs = append(contigs, rng.Mutated(unit, 30))
	}
	half := rng.Bases(12)
	palindrome := slices.Concat(half, oracle.ReverseComplement(half))
	contigs = append(contigs, palindrome, bytes.Repeat([]byte("AT"), 8))
	for _, bases := range [][]byte{palindrome, slices.Concat(palindrome[6:], rng.Bases(20)), bytes.Repeat([]byte("AT"), 24)} {
		f.reads = append(f.reads, stagetest.Set(bases))
	}
	for range 12 {
		source := [][]byte{unit, slices.Concat(contigs...)}[rng.IntN(2)]
		if bases := rng.Mutated(rng.Stretch(source, 24+rng.IntN(120)), 50); len(bases) >= 24 {
			f.reads = append(f.reads, stagetest.Set(bases))
		}
	}
	ref := stagetest.Reference(t, contigs...)
	searcher, err := ref.Index.NewSearcher(index.SearchOptions{})
	if err != nil {
		t.Fatal(err)
	}
	f.Finder, f.Locator, f.oracle = NewFinder(searcher, ref, minLength), NewLocator(searcher, ref), oracle.NewReference(contigs)
	return f
}

// diagonals returns those on which a stretch of a read matches, in order.
func (f *fixture) diagonals(r *hit.Set, s hit.Span) (all []hit.Diagonal) {
	for _, p := range f.oracle.Places(s.Of(r.Forward)) {
		offset := p.Start - s.Start
		if p.Reverse {
			offset = p.Start - (r.Length() - s.End)
		}
		all = append(all, hit.DiagonalOf(p.Contig, p.Reverse, offset))
	}
	slices.Sort(all)
	return all
}

// spansOf returns the seeds of each read, and fails unless each leads to all its places.
func (f *fixture) spansOf(t *testing.T, seeds []index.Seed) [][]hit.Span {
	t.Helper()
	spans := make([][]hit.Span, len(f.reads))
	for _, seed := range seeds {
		r, s := f.reads[seed.Query], SpanOf(&seed)
		spans[seed.Query] = append(spans[seed.Query], s)
		f.Queue(r, &seed, seed.Count())
		var got []hit.Diagonal
		for _, located := range f.Locate() {
			got = append(got, located.Diagonals...)
		}
		if slices.Sort(got); !slices.Equal(got, f.diagonals(r, s)) {
			t.Errorf("%v of %s lies on %v, want %v", s, r.Forward, got, f.diagonals(r, s))
		}
	}
	return spans
}

func TestPiecesAreDisjointAndLeadToAllTheirPlaces(t *testing.T) {
	for seed := range 5 {
		f := newFixture(t, seed)
		for _, c := range []struct{ length, fewest int }{{50, 1}, {24, 3}, {4, 1}} {
			for i, pieces := range f.spansOf(t, f.Pieces(f.reads, c.length, c.fewest)) {
				n := f.reads[i].Length()
				if len(pieces) < max(n/max(c.length, minLength), min(c.fewest, n/minLength), 1) {
					t.Errorf("%+v: %d bases have only %v", c, n, pieces)
				}
				for j, piece := range pieces {
					if piece.Length() < minLength || j > 0 && piece.Start < pieces[j-1].End {
						t.Errorf("%+v: %d bases have %v", c, n, pieces)
					}
				}
			}
		}
	}
}

func TestRarePiecesAreTheShortestWithFewPlaces(t *testing.T) {
	for seed := range 5 {
		f := newFixture(t, seed)
		for _, most := range []int{1, 4, 16} {
			for i, got := range f.spansOf(t, f.Rare(f.reads, most)) {
				read := f.reads[i].Forward
				isCommon := func(s hit.Span) bool { return len(f.oracle.Places(s.Of(read))) > most }
				isPalindrome := func(s hit.Span) bool { return bytes.Equal(s.Of(read), oracle.ReverseComplement(s.Of(read))) }
				var want []hit.Span
				var longestCommon hit.Span
				for s := hit.Between(0, minLength); s.End <= len(read); {
					switch {
					case isCommon(s) && !isPalindrome(s) && s.Length() > longestCommon.Length():
						longestCommon = s
						s.End++
					case isCommon(s) || isPalindrome(s) && s.End == len(read):
						s.End++
					case isPalindrome(s):
						s.End++
						fallthrough
					default:
						want, s = append(want, s), hit.Between(s.End, s.End+minLength)
					}
				}
				if longestCommon.Length() > 0 {
					want = append(want, longestCommon)
				}
				if !slices.Equal(got, want) {
					t.Errorf("%s, %d places: got %v, want %v", read, most, got, want)
				}
			}
		}
	}
}

func TestOneOfTheEndsIsWholeBesideAGap(t *testing.T) {
	const gap = 3
	f := newFixture(t, 1)
	for i, ends := range f.spansOf(t, f.Ends(f.reads, gap)) {
		n := f.reads[i].Length()
		for at := range n - gap + 1 {
			if inserted := hit.Between(at, at+gap); ends[0].Overlap(inserted) > 0 && ends[1].Overlap(inserted) > 0 {
				t.Errorf("%v breaks both of %v", inserted, ends)
			}
		}
		if ends[0].Length() < (n-gap)/2 || ends[1].Length() < (n-gap)/2 {
			t.Errorf("%v of %d bases are shorter than they need be", ends, n)
		}
	}
}

func TestQueueRareListsTheRareSeedsAndSamplesTheRarestOther(t *testing.T) {
	limits := Limits{Listed: 4, Sampled: 3}
	for seed := range 5 {
		f := newFixture(t, seed)
		seeds := f.Pieces(f.reads, 15, 1)
		spans := f.spansOf(t, seeds)
		for own := range ByRead(seeds) {
			f.QueueRare(f.reads[own[0].Query], own, limits)
		}
		located := f.Locate()
		for i, r := range f.reads {
			var want hit.Tally
			var rarest []hit.Diagonal
			for _, s := range spans[i] {
				diagonals := f.diagonals(r, s)
				if len(diagonals) > limits.Listed {
					want.Unlisted = append(want.Unlisted, hit.Repeat{Span: s, Copies: len(diagonals)})
					if rarest == nil || len(diagonals) < len(rarest) {
						rarest = diagonals
					}
					continue
				}
				want.Listed = append(want.Listed, s)
				for _, d := range diagonals {
					want.Places = append(want.Places, hit.Place{Seed: s, Diagonal: d})
				}
			}
			isMissing := func(p hit.Place) bool { return !slices.Contains(r.Seeds.Places, p) }
			if !slices.Equal(r.Seeds.Listed, want.Listed) || !slices.Equal(r.Seeds.Unlisted, want.Unlisted) || slices.ContainsFunc(want.Places, isMissing) || len(r.Seeds.Places) != len(want.Places) {
				t.Errorf("%s: got %+v, want %+v", r.Forward, r.Seeds, want)
			}
			var sample []hit.Diagonal
			for _, l := range located {
				if l.Read == r && !slices.Contains(want.Listed, l.Seed) {
					sample = append(sample, l.Diagonals...)
				}
			}
			if others := slices.DeleteFunc(slices.Clone(rarest), func(d hit.Diagonal) bool { return slices.Contains(sample, d) }); len(sample) != min(limits.Sampled, len(rarest)) || len(others)+len(sample) != len(rarest) {
				t.Errorf("%s: sampled %v of %v", r.Forward, sample, rarest)
			}
		}
	}
}

func TestALaterRoundSkipsTheSeedsThatHoldAListedOne(t *testing.T) {
	f := newFixture(t, 1)
	r := stagetest.Set(oracle.NewRandom(99).Bases(100))
	for _, pieces := range []int{1, 4, 1, 2} {
		f.QueueRare(r, f.Pieces([]*hit.Set{r}, 100/pieces, 1), Limits{Listed: 4})
	}
	if len(r.Seeds.Listed) != 5 || r.Seeds.UnseenDifferences() != 4 || !slices.IsSortedFunc(r.Seeds.Listed, func(s, t hit.Span) int { return s.End - t.End }) {
		t.Errorf("got %v", r.Seeds.Listed)
	}
}

func TestAnErrorOfTheIndexIsKeptAndGivesNoSeeds(t *testing.T) {
	f := newFixture(t, 1)
	ref := f.Finder.ref
	ref.Index.Close()
	if n := len(f.Pieces(f.reads, 25, 1)) + len(f.Rare(f.reads, 4)) + len(f.Maximal(f.reads)) + len(f.Strata(f.reads, 2)); n > 0 || ref.Err == nil {
		t.Errorf("got %d seeds, and %v", n, ref.Err)
	}
}
