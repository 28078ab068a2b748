// Package extend turns the places of a short read's seeds into hits. The read is compared without gaps on each
// diagonal (ungapped.go). Where gaps could make a hit the best or a close rival (bound.go), scans narrow down where they
// may lie (region.go), and dynamic programming follows (gapped.go).
// A mate is also looked for in a range of diagonals, without a seed (scan.go).
package extend

import (
	"slices"

	"github.com/gmap/gmap/align/internal/diagonal"
	"github.com/gmap/gmap/align/internal/dp"
	"github.com/gmap/gmap/align/internal/hit"
	"github.com/gmap/gmap/align/internal/reference"
	"github.com/gmap/gmap/align/internal/seed"
	"github.com/gmap/gmap/index"
)

// An Extender holds the working memory of one goroutine.
type Extender struct {
	rules    *hit.Rules
	ref      *reference.Reader
	comparer diagonal.Comparer
	dp       *dp.Aligner
	ranker   hit.Ranker

	scoreWeights, crowdWeights *diagonal.Weights

	trials []trial
	starts []index.Place // of the trials' texts
	texts  []byte
	fresh  []hit.Hit // of one read, not yet ranked
	trace  []uint32  // the operations of the last problem of dynamic programming
	ops    []uint32  // those of the whole hit
}

// New returns an extender for one goroutine.
func New(rules *hit.Rules, ref *reference.Reader) *Extender {
	e := &Extender{rules: rules, ref: ref, dp: dp.New(rules.Scores)}
	e.scoreWeights = diagonal.NewWeights(rules.Match, -rules.Mismatch, -dp.AmbiguousCost)
	e.crowdWeights = newCrowdWeights(rules)
	return e
}

// A trial is a read and the diagonals on which it is to be compared.
type trial struct {
	read      *hit.Set
	diagonals []hit.Diagonal
	effort    Effort
}

// Effort bounds the alignments with gaps of one read.
type Effort struct {
	Gapped int // their number
	Behind int // by how much a hit may be expected to trail the best
	kept   int // hits that are kept however far behind they are, beyond the usual
}

// Extend gives reads the hits that their located seeds lead to. The seeds of one read stand together.
func (e *Extender) Extend(located []seed.Located, effort Effort) {
	e.trials = e.trials[:0]
	for len(located) > 0 {
		r := located[0].Read
		known := len(r.Tried)
		for ; len(located) > 0 && located[0].Read == r; located = located[1:] {
			addDiagonals(r, located[0].Diagonals)
		}
		e.addTrials(r, keepNewDiagonals(r, known), effort)
	}
	texts, stride, ok := e.fetchTexts()
	if !ok {
		return
	}
	for _, t := range e.trials {
		r := t.read
		e.fresh = append(e.fresh[:0], r.Hits...)
		for _, d := range t.diagonals {
			var text []byte
			if e.isFetched(r, d, stride) {
				text, texts = texts[:stride], texts[stride:]
			} else {
				text = e.ref.Text(d.Contig(), hit.Between(d.Offset(), d.Offset()+r.Length()))
			}
			e.compare(r, d, text)
		}
		if len(t.diagonals) > 0 {
			e.keepBest(r, t.effort)
		}
	}
}

// addTrials gives the diagonals on ALT contigs to a trial of their own, whose hits are all worth listing.
func (e *Extender) addTrials(r *hit.Set, diagonals []hit.Diagonal, effort Effort) {
	own := len(diagonals)
	for i := own - 1; i >= 0 && r.Alternate != nil; i-- {
		if e.ref.IsAlternate(diagonals[i].Contig()) {
			own--
			diagonals[i], diagonals[own] = diagonals[own], diagonals[i]
		}
	}
	e.trials = append(e.trials, trial{r, diagonals[:own], effort})
	if own < len(diagonals) {
		listing := Effort{Gapped: alternatesGapped, Behind: r.Length() * e.rules.Match / 5, kept: hit.MaxAlternates}
		e.trials = append(e.trials, trial{r.Alternate, diagonals[own:], listing})
	}
}

// alternatesGapped covers the seven ALT haplotypes of GRCh38's MHC, each found on both sides of a gap.
const alternatesGapped = 16

func addDiagonals(r *hit.Set, diagonals []hit.Diagonal) {
	r.ReserveDiagonals(len(diagonals))
	for _, d := range diagonals {
		if len(r.Tried) == 0 || d != r.Tried[len(r.Tried)-1] {
			r.Tried = append(r.Tried, d)
		}
	}
}

// keepNewDiagonals drops the repeats from those after the known ones, and returns the rest.
func keepNewDiagonals(r *hit.Set, known int) []hit.Diagonal {
	if len(r.Tried) == 1 {
		return r.Tried[known:]
	}
	old, added := r.Tried[:known], r.Tried[known:]
	slices.Sort(old)
	slices.Sort(added)
	added = slices.DeleteFunc(slices.Compact(added), func(d hit.Diagonal) bool {
		_, found := slices.BinarySearch(old, d)
		return found
	})
	r.Tried = r.Tried[:known+len(added)]
	return added
}

// longestFetched keeps one long read from multiplying the texts of all others.
const longestFetched = 512

// fetchTexts extracts the text of most trials at once, which hides the memory's latency. Each has the length of the longest.
func (e *Extender) fetchTexts() (texts []byte, stride int, ok bool) {
	for _, t := range e.trials {
		if t.read.Length() <= longestFetched {
			stride = max(stride, t.read.Length())
		}
	}
	e.starts = e.starts[:0]
	for _, t := range e.trials {
		for _, d := range t.diagonals {
			if e.isFetched(t.read, d, stride) {
				e.starts = append(e.starts, index.Place{Contig: d.Contig(), Start: d.Offset()})
			}
		}
	}
	var err error
	e.texts, err = e.ref.Index.ExtractPlaces(e.texts[:0], e.starts, stride)
	return e.texts, stride, e.ref.Keep(err)
}

func (e *Extender) isFetched(r *hit.Set, d hit.Diagonal, stride int) bool {
	return r.Length() <= stride && d.Offset() >= 0 && d.Offset()+stride <= e.ref.Contigs[d.Contig()].Length
}

// compare adds to the fresh hits the best one on a diagonal, whose text begins with the read's first base.
func (e *Extender) compare(r *hit.Set, d hit.Diagonal, text []byte) {
	h := e.addUngapped(&r.Read, d, text)
	if h.Mismatches <= hit.GuaranteedMismatches {
		r.ByMismatches[h.Mismatches]++
	}
	if h.Total > r.BestText.Total && r.Length() <= longestFetched {
		r.KeepText(h, text)
	}
}
