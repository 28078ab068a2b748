package align

import (
	"fmt"
	"slices"

	"github.com/gmap/gmap/align/internal/choose"
	"github.com/gmap/gmap/align/internal/hit"
	"github.com/gmap/gmap/align/internal/pair"
)

// Alternates are the ALT contigs of a reference: other versions of regions that its chromosomes have too.
// A read's primary lies on one only if the read fits nothing else, and they do not lower the MAPQ of other places.
type Alternates struct{ contigs []int }

// NewAlternates takes indexes into Index.Contigs. Any number of aligners may share the result.
func NewAlternates(contigs []int) *Alternates { return &Alternates{slices.Clone(contigs)} }

// marks tells for each of so many contigs whether it is an alternate, or is nil if none is.
func (s *Alternates) marks(contigs int) (isAlternate []bool, err error) {
	if s == nil || len(s.contigs) == 0 {
		return nil, nil
	}
	isAlternate = make([]bool, contigs)
	for _, contig := range s.contigs {
		if contig < 0 || contig >= contigs {
			return nil, fmt.Errorf("the alternate contig %d is not among the index's %d", contig, contigs)
		}
		isAlternate[contig] = true
	}
	return isAlternate, nil
}

// fitsOnlyAlternates reports whether a read's primary must lie on an ALT contig.
func (a *Aligner) fitsOnlyAlternates(r *read) bool {
	return r.Alternate != nil && r.Best(a.rules) == nil && r.Alternate.Best(a.rules) != nil
}

// gather returns the hits among which a read's primary is chosen, without regard to its mate.
func (a *Aligner) gather(r *read, side int) *hit.Set {
	if a.fitsOnlyAlternates(r) {
		return a.merge(r, side)
	}
	return &r.Set
}

// gatherMates is gather for a pair. Beside a read that fits only ALT contigs, it looks for the mate, which follows if that makes them proper.
func (a *Aligner) gatherMates(reads []read) pair.Mates {
	first, second := &reads[0], &reads[1]
	if a.fitsOnlyAlternates(first) || a.fitsOnlyAlternates(second) {
		all := pair.Mates{a.merge(first, 0), a.merge(second, 1)}
		if a.pairer.Rescue(all, alleleRound.rescues).IsProper {
			return all
		}
	}
	return pair.Mates{a.gather(first, 0), a.gather(second, 1)}
}

// merge copies a read's hits on all contigs into one set. It is valid until the next call for that side of a pair.
func (a *Aligner) merge(r *read, side int) *hit.Set {
	all := &a.merged[side]
	all.Reset(r.Read, &a.batch.memory)
	all.Seeds = r.Seeds
	for _, from := range []*hit.Set{r.Alternate, &r.Set} {
		for i := range from.Hits {
			all.Adopt(from, &from.Hits[i])
		}
	}
	a.ranker.Rank(&r.Read, all.Hits)
	return all
}

// separateAlternates moves a read's hits on ALT contigs to their own set.
func (a *Aligner) separateAlternates(r *hit.Set) {
	isAlternate := func(h hit.Hit) bool { return a.ref.IsAlternate(h.Contig()) }
	for i := range r.Hits {
		if isAlternate(r.Hits[i]) {
			r.Alternate.Adopt(r, &r.Hits[i])
		}
	}
	r.Hits = slices.DeleteFunc(r.Hits, isAlternate)
}

// fitsAlternateBetter reports whether no other contig fits the bases of a read's best hit on an ALT contig as well.
func (a *Aligner) fitsAlternateBetter(r *read) bool {
	best := r.Alternate.Best(a.rules)
	if best == nil {
		return false
	}
	for _, rival := range r.Rivals(best) {
		if rival.Total >= best.Total {
			return false
		}
	}
	return true
}

// addAlternate spells out a read's best hit on an ALT contig, with a MAPQ that is judged among all places.
func (a *Aligner) addAlternate(r *read, side int) []Alignment {
	all := a.merge(r, side)
	best := slices.IndexFunc(all.Hits, func(h hit.Hit) bool { return a.ref.IsAlternate(h.Contig()) && all.IsReportable(&h, a.rules) })
	return a.addParts(all, []choose.Part{a.chooser.Weigh(all, &all.Hits[best])}, nil)
}
