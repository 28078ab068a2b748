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

// choosable returns the hits among which a read's primary is chosen, without regard to its mate.
func (a *Aligner) choosable(r *read) *hit.Set {
	if a.fitsOnlyAlternates(r) {
		return a.everyHit(r)
	}
	return &r.Set
}

// choosableMates is choosable for a pair. A mate follows the other to an ALT contig if that makes them proper.
func (a *Aligner) choosableMates(reads []read) pair.Mates {
	first, second := &reads[0], &reads[1]
	if !a.fitsOnlyAlternates(first) && !a.fitsOnlyAlternates(second) {
		return matesOf(reads)
	}
	own := pair.Mates{a.choosable(first), a.choosable(second)}
	all := pair.Mates{a.everyHit(first), a.everyHit(second)}
	if a.pairer.Rescue(all, rounds[len(rounds)-1].rescues).IsProper {
		return all
	}
	return own
}

// everyHit adds a read's other hits to those on ALT contigs, and returns them all.
func (a *Aligner) everyHit(r *read) *hit.Set {
	r.Alternate.Seeds = r.Seeds
	for i := range r.Hits {
		r.Alternate.Adopt(&r.Set, &r.Hits[i])
	}
	a.ranker.Rank(&r.Read, r.Alternate.Hits)
	return r.Alternate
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

// betterAlternate returns the best of all a read's hits on an ALT contig, if no other contig fits those bases as well.
func (a *Aligner) betterAlternate(all *hit.Set) (part choose.Part, ok bool) {
	best := slices.IndexFunc(all.Hits, func(h hit.Hit) bool { return a.ref.IsAlternate(h.Contig()) })
	if best < 0 || !all.IsReportable(&all.Hits[best], a.rules) {
		return part, false
	}
	h := &all.Hits[best]
	for _, rival := range all.Rivals(h) {
		if rival.Total >= h.Total && !a.ref.IsAlternate(rival.Contig()) {
			return part, false
		}
	}
	return a.chooser.Weigh(all, h), true
}
