package dp

import (
	"slices"
	"testing"

	"github.com/gmap/gmap/align/internal/cigar"
	"github.com/gmap/gmap/internal/oracle"
)

// joined returns the best alignment of all of a read to all of a text, and what Join makes of it.
func joined(t *testing.T, read, text []byte) (best, got []uint32) {
	a := New(defaults)
	score, _ := a.Align(Problem{Read: read, Text: text, Low: -len(read), High: len(text), StartClip: Pinned, EndClip: Pinned})
	best, _ = a.Trace(nil)
	got = NewJoiner(defaults).Join(best, read, text)
	if loss := score - defaults.Of(got, read, text); loss < 0 || loss > 2*chanceMatches {
		t.Fatalf("%x became %x, which loses %d", best, got, loss)
	}
	return best, got
}

func TestAReplacedStretchHasAtMostTwoGaps(t *testing.T) {
	rng := oracle.NewRandom(1)
	const trials = 3000
	strung, left := 0, 0
	for i := range trials {
		start, end := rng.Bases(30), rng.Bases(30)
		read, text := slices.Concat(start, rng.Bases(4+rng.IntN(40)), end), slices.Concat(start, rng.Bases(70+rng.IntN(100)), end)
		if i%2 == 0 {
			read, text = text, read
		}
		best, got := joined(t, read, text)
		strung += min(cigar.Gaps(best)/3, 1)
		left += min(cigar.Gaps(got)/3, 1)
	}
	if strung < trials/50 || left > trials/1000 {
		t.Errorf("%d of %d best alignments have three gaps or more, and %d still do", strung, trials, left)
	}
}

func TestTwoGapsAreJoinedOnlyIfTheyMakeAStructuralVariant(t *testing.T) {
	text := oracle.NewRandom(3).Bases(300)
	for length, want := range map[int]int{30: 2, 150: 1} {
		text := slices.Concat(text[:50], []byte("TTGACCA"), text[50:50+length], []byte("CAGCA"), text[250:])
		best, got := joined(t, slices.Concat(text[:50], []byte("GACCA"), text[len(text)-50:]), text)
		if cigar.Gaps(best) != 2 || cigar.Gaps(got) != want {
			t.Errorf("%x became %x", best, got)
		}
	}
}

func TestAShortGapBeyondAFlankIsNotJoined(t *testing.T) {
	text := oracle.NewRandom(2).Bases(300)
	best, got := joined(t, slices.Concat(text[:50], text[150:165], text[167:]), text)
	if !slices.Equal(got, best) || cigar.Gaps(got) != 2 {
		t.Errorf("%x became %x", best, got)
	}
}
