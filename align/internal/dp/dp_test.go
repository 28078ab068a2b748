package dp

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/gmap/gmap/align/internal/cigar"
	"github.com/gmap/gmap/internal/oracle"
)

var defaults = Scores{1, 4, 6, 1, 20}

func drawProblem(rng *rand.Rand, longest int) (Problem, Scores) {
	letters := []string{"ACGT", "ACGT", "AC", "ACGTNR"}[rng.IntN(4)]
	draw := func(n int) []byte {
		s := make([]byte, n)
		for i := range s {
			s[i] = letters[rng.IntN(len(letters))]
		}
		return s
	}
	p := Problem{Text: draw(1 + rng.IntN(longest))}
	p.Read = slices.Clone(p.Text[rng.IntN(len(p.Text)):])
	for range rng.IntN(5) {
		at := rng.IntN(len(p.Read))
		most := []int{8, 8, 40}[rng.IntN(3)]
		p.Read = slices.Replace(p.Read, at, min(at+rng.IntN(most), len(p.Read)-1), draw(rng.IntN(most))...)
	}
	clips := []int{Pinned, NoClip, 0, 5, 5, 20}
	p.StartClip, p.EndClip = clips[rng.IntN(len(clips))], clips[rng.IntN(len(clips))]
	p.OnlyOverhang, p.FullCost = rng.IntN(4) == 0, rng.IntN(8) == 0
	if rng.IntN(2) == 0 {
		return p, defaults
	}
	return p, Scores{1 + rng.IntN(25), 1 + rng.IntN(60), rng.IntN(40), 1 + rng.IntN(12), rng.IntN(25)}
}

// withEachTwin calls a function with the loops that ship, and then with those in Go.
func withEachTwin(f func()) {
	shippedFill, shippedLong := fill, addLongGaps
	defer func() { fill, addLongGaps = shippedFill, shippedLong }()
	f()
	fill, addLongGaps = fillGo, addLongGapsGo
	f()
}

// checkTrace fails unless the traced operations are a legal alignment that scores so much, or more if long gaps were overpriced.
func checkTrace(t *testing.T, a *Aligner, p Problem, s Scores, want int) {
	t.Helper()
	ops, span := a.Trace(nil)
	score, inRead, inText := 0, span.ReadStart, span.TextStart
	for i, op := range ops {
		kind, length := cigar.Split(op)
		if kind != cigar.Match && (i == 0 && p.StartClip != Pinned || i == len(ops)-1 && p.EndClip != Pinned) {
			t.Fatalf("%+v: a gap at a free end of %x", p, ops)
		}
		if kind != cigar.Match && i > 0 && ops[i-1]&15 != cigar.Match {
			t.Fatalf("%+v: two gaps touch in %x", p, ops)
		}
		switch kind {
		case cigar.Insertion:
			score -= s.Gap(length)
			inRead += length
		case cigar.Deletion:
			score -= s.Gap(length)
			inText += length
		default:
			for range length {
				score += oracle.Scores(s).Pair(p.Read[inRead], p.Text[inText])
				inRead++
				inText++
			}
		}
	}
	if got := s.Of(ops, p.Read[span.ReadStart:], p.Text[span.TextStart:]); got != score {
		t.Fatalf("%+v, %+v: Of gives %d for %x, want %d", p, s, got, ops, score)
	}
	if p.OnlyOverhang && (span.ReadStart > 0 && span.TextStart > 0 || span.ReadEnd < len(p.Read) && span.TextEnd < len(p.Text)) {
		t.Fatalf("%+v: more than the overhang is clipped from %+v", p, span)
	}
	if span.ReadStart > 0 {
		score -= p.StartClip
	}
	if span.ReadEnd < len(p.Read) {
		score -= p.EndClip
	}
	if score < want || score > want && !p.FullCost || inRead != span.ReadEnd || inText != span.TextEnd {
		t.Fatalf("%+v, %+v: %x over %+v scores %d, want %d", p, s, ops, span, score, want)
	}
}

func TestWholeBandEqualsGotoh(t *testing.T) {
	withEachTwin(func() {
		rng := rand.New(rand.NewPCG(1, 2))
		for range 1000 {
			p, s := drawProblem(rng, 120)
			p.Low, p.High = -len(p.Read), len(p.Text)
			priced := oracle.Scores(s)
			if p.FullCost {
				priced.LongGap = 0
			}
			want, possible := oracle.Gotoh(p.Read, p.Text, priced, oracle.Ends{StartClip: p.StartClip, EndClip: p.EndClip, OnlyOverhang: p.OnlyOverhang})
			a := New(s)
			got, ok := a.Align(p)
			if ok != possible || ok && got != want {
				t.Fatalf("%+v, %+v: got %d, %v, want %d, %v", p, s, got, ok, want, possible)
			}
			if ok {
				checkTrace(t, a, p, s, want)
			}
		}
	})
}

func TestNarrowBandsAgreeWithTheGoTwin(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	for range 2000 {
		p, s := drawProblem(rng, 200)
		last := len(p.Text) - len(p.Read)
		p.Low, p.High = min(0, last)-rng.IntN(4), max(0, last)+rng.IntN(4)
		var scores [2]int
		var traces [2][]uint32
		i := 0
		withEachTwin(func() {
			a := New(s)
			if score, ok := a.Align(p); ok {
				checkTrace(t, a, p, s, score)
				scores[i] = score
				traces[i], _ = a.Trace(nil)
			}
			i++
		})
		if scores[0] != scores[1] || !slices.Equal(traces[0], traces[1]) {
			t.Fatalf("%+v, %+v: scores %v, operations %x", p, s, scores, traces)
		}
	}
}

func TestRefusesWhatOverflowsItsCells(t *testing.T) {
	long := slices.Repeat([]byte("A"), MaxGain+1)
	for name, p := range map[string]Problem{
		"gain":  {Read: long, Text: long},
		"loss":  {Read: long[:1], Text: long, High: MaxGain, StartClip: Pinned, EndClip: Pinned},
		"cells": {Read: long[:3000], Text: long, High: 3000},
	} {
		if score, ok := New(Scores{1, 4, 6, 1, 0}).Align(p); ok {
			t.Errorf("%s: scored %d", name, score)
		}
	}
}

func TestGapCosts(t *testing.T) {
	released := Scores{1, 4, 6, 1, 0}
	for length, want := range map[int]int{1: 7, 20: 26, 21: 27, 40: 27, 41: 28, 10_000: 525} {
		if got := defaults.Gap(length); got != want || released.Gap(length) != 6+length {
			t.Errorf("%d letters cost %d, want %d; and %d without a discount", length, got, want, released.Gap(length))
		}
	}
}

func TestLongestGapInvertsGap(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 6))
	for range 2000 {
		_, s := drawProblem(rng, 1)
		cost := rng.IntN(500)
		if n := s.LongestGap(cost); s.Gap(n) > cost || s.Gap(n+1) <= cost {
			t.Fatalf("%+v: %d letters for a cost of %d", s, n, cost)
		}
	}
}

func TestATieIsClipped(t *testing.T) {
	text := oracle.NewRandom(1).Bases(100)
	read := slices.Concat(text[:50], text[52:])
	for _, at := range []int{2, 4, 93, 95} {
		read[at] = "CAGT"[read[at]>>1&3]
	}
	withEachTwin(func() {
		a := New(defaults)
		a.Align(Problem{Read: read, Text: text, Low: -4, High: 4, StartClip: 5, EndClip: 5})
		if _, span := a.Trace(nil); span != (Span{5, 93, 5, 95}) {
			t.Errorf("aligned %+v", span)
		}
	})
}

func BenchmarkAlign(b *testing.B) {
	text := slices.Repeat([]byte("ACGGTCATTG"), 30)
	a := New(defaults)
	for _, width := range []int{16, 48, 128} {
		for _, fullCost := range []bool{true, false} {
			b.Run(fmt.Sprint(width, fullCost), func(b *testing.B) {
				for b.Loop() {
					a.Align(Problem{Read: text[10:160], Text: text, Low: 5, High: 4 + width, StartClip: 5, EndClip: 5, FullCost: fullCost})
				}
			})
		}
	}
}
