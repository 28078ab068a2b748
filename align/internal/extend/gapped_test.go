package extend

import (
	"bytes"
	"slices"
	"testing"

	"github.com/gmap/gmap/align/internal/dp"
	"github.com/gmap/gmap/align/internal/hit"
	"github.com/gmap/gmap/align/internal/stagetest"
	"github.com/gmap/gmap/internal/oracle"
)

var (
	clipping = hit.Rules{Scores: dp.Scores{Match: 1, Mismatch: 4, GapOpen: 6, GapExtend: 1, LongGap: 20}, ClipCost: 5}
	endToEnd = hit.Rules{Scores: clipping.Scores, ClipCost: 5, EndToEnd: true}
)

// extended returns a read's best hit from the diagonal at an offset in a text, and that from the reverse complement of the text.
// They matter only if they total least.
func extended(t *testing.T, rules hit.Rules, read, text []byte, offset, least int) (hits []hit.Hit) {
	t.Helper()
	e := New(&rules, stagetest.Reference(t, text, oracle.ReverseComplement(text)))
	for _, d := range []hit.Diagonal{hit.DiagonalOf(0, false, offset), hit.DiagonalOf(1, true, len(text)-offset-len(read))} {
		var r hit.Set
		r.Read, _ = hit.NewRead(nil, nil, read)
		h := *e.addUngapped(&r.Read, d, e.ref.Text(d.Contig(), r.Whole().Shifted(d.Offset())))
		if h.Bound > h.Total && h.Bound >= least {
			if g, ok := e.gapped(&r, &h, max(least, h.Total+1)); ok && g.Total > h.Total {
				h = g
			}
		}
		hits = append(hits, h)
	}
	return hits
}

// wantBest fails unless a read totals what the oracle finds. As a rival, it is aligned only if it might total that much.
func wantBest(t *testing.T, rules hit.Rules, read, text []byte, offset int, isRival bool) {
	t.Helper()
	ends := oracle.Ends{StartClip: rules.ClipCost, EndClip: rules.ClipCost, OnlyOverhang: rules.EndToEnd}
	best, _ := oracle.Gotoh(read, text, oracle.Scores(rules.Scores), ends)
	least := hit.NoScore
	if isRival {
		least = best
	}
	for _, h := range extended(t, rules, read, text, offset, least) {
		if h.Total != best {
			t.Errorf("%s in %s totals %d, want %d", read, text, h.Total, best)
		}
	}
}

// unlike returns another base for each.
func unlike(bases []byte) []byte {
	return bytes.Map(func(base rune) rune { return map[rune]rune{'A': 'C', 'C': 'G', 'G': 'T', 'T': 'A'}[base] }, bases)
}

func TestEachKindOfSuspectGetsItsBestAlignment(t *testing.T) {
	rng := oracle.NewRandom(1)
	text := rng.Bases(300)
	repeat := slices.Concat(text[:60], []byte("CACAGA"), bytes.Repeat([]byte("CA"), 20), text[60:100])
	for name, c := range map[string]struct {
		read, text []byte
		offset     int
	}{
		"a short end beyond a short gap":     {slices.Concat(text[:100], text[102:110]), text, 0},
		"a short end beyond a long gap":      {slices.Concat(text[:100], text[160:187]), text, 0},
		"both ends":                          {slices.Concat(text[:40], text[45:125], text[135:175]), text, 5},
		"a gap far from its suspect":         {slices.Concat(repeat[:62], repeat[66:]), repeat, 0},
		"a clipped end on the same diagonal": {slices.Concat(text[:100], unlike(text[100:116]), text[116:160]), text, 0},
		"two gaps that cancel":               {slices.Concat(text[:90], text[91:121], unlike(text[121:122]), text[121:220]), text, 0},
		"foreign bases in the middle":        {slices.Concat(text[:130], unlike(text[130:160]), text[160:]), text, 0},
		"a mismatch beside the overhang":     {slices.Concat(text[200:298], unlike(text[298:299]), text[299:], rng.Bases(9)), text, 200},
	} {
		t.Run(name, func(t *testing.T) { wantBest(t, clipping, c.read, c.text, c.offset, false) })
	}
}

func TestAnEqualCopyWithGapsIsNotTakenForALesserOne(t *testing.T) {
	text := oracle.NewRandom(2).Bases(220)
	for _, read := range [][]byte{
		slices.Concat(text[:90], text[93:150]),
		slices.Concat(text[:90], text[91:115], unlike(text[115:116]), text[115:]),
	} {
		wantBest(t, clipping, read, text, 0, true)
	}
}

func TestEndToEndClipsWhatOverhangsAfterAGap(t *testing.T) {
	rng := oracle.NewRandom(3)
	for range 30 {
		text, at := rng.Bases(150), 80+rng.IntN(50)
		read := slices.Concat(text[30:at], rng.Bases(rng.IntN(2)*rng.IntN(5)), text[at+rng.IntN(2)*rng.IntN(5):], rng.Bases(rng.IntN(30)))
		wantBest(t, endToEnd, read, text, 30, false)
	}
	text := rng.Bases(250)
	wantBest(t, endToEnd, slices.Concat(text[:100], unlike(text[100:150])), text, 0, false)
}

func TestEndToEndBuysNoClipWithADeletion(t *testing.T) {
	rng := oracle.NewRandom(4)
	text := rng.Bases(200)
	for _, foreign := range []int{12, 20, 50} {
		for _, overhang := range []int{1, 30} {
			read := slices.Concat(text[48:80], text[82:200-foreign], unlike(text[200-foreign:]), rng.Bases(overhang))
			for _, h := range extended(t, endToEnd, read, text, 50, hit.NoScore) {
				if len(read)-h.InRead.Length() > overhang {
					t.Errorf("%d foreign bases and an overhang of %d: aligned %v", foreign, overhang, h.InRead)
				}
			}
		}
	}
}
