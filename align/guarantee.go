package align

import (
	"slices"

	"github.com/gmap/gmap/align/internal/extend"
	"github.com/gmap/gmap/align/internal/hit"
	"github.com/gmap/gmap/index"
)

// guaranteePlaces of the best are enough to show a tie and to fill Result.Others.
const guaranteePlaces = 8

// guaranteed returns the most mismatches at which the guarantee covers the places of a single read, or -1.
func (a *Aligner) guaranteed(r *hit.Read) int {
	switch {
	case !a.hasGuarantee:
		return -1
	case r.Length() >= hit.GuaranteedLength:
		return hit.GuaranteedMismatches
	case r.Length() >= a.rules.MinSeedLength:
		return 0
	}
	return -1
}

// keepGuarantee searches without loss for the reads whose seeds do not prove that their best places were seen.
func (a *Aligner) keepGuarantee(b *batch) {
	for _, mismatches := range []int{0, hit.GuaranteedMismatches} {
		reads := b.where(func(r *read) bool { return a.guaranteed(&r.Read) == mismatches && mayHidePlace(&r.Set, mismatches) })
		// Places on ALT contigs do not count, so more are taken until enough others are among them.
		for places := guaranteePlaces; len(reads) > 0; places *= guaranteePlaces {
			reads = a.tryStrata(reads, mismatches, places)
		}
	}
}

// tryStrata extends reads at so many of their best places. It returns those that may need more.
func (a *Aligner) tryStrata(reads []*hit.Set, mismatches, places int) (unfinished []*hit.Set) {
	strata := a.finder.Strata(reads, mismatches)
	for i := range strata {
		s := &strata[i]
		r := reads[s.Pattern]
		a.locator.Queue(r, &index.Seed{End: r.Length(), Match: s.Match}, places)
	}
	a.extender.Extend(a.locator.Locate(), extend.Effort{Gapped: 2, Behind: a.rules.RivalLoss()})
	for _, s := range strata {
		if r := reads[s.Pattern]; s.Count() > places && mattersAt(r, s.Mismatches) && !slices.Contains(unfinished, r) {
			unfinished = append(unfinished, r)
		}
	}
	return unfinished
}

// mayHidePlace reports whether a place within so many mismatches may be unseen, and would matter.
func mayHidePlace(r *hit.Set, mismatches int) bool {
	// With two mismatches, such a place has an exact stretch of a third of the read.
	if longest := r.Seeds.LongestMatch; longest > 0 && longest < (r.Length()-mismatches)/(mismatches+1) {
		return false
	}
	differences := r.Seeds.UnseenDifferences()
	return differences <= mismatches && mattersAt(r, differences)
}

// mattersAt reports whether a further place with so many mismatches could be the best, or a tie with it. Two are as good as all.
func mattersAt(r *hit.Set, mismatches int) bool {
	return r.PlacesWithin(mismatches-1) == 0 && r.PlacesWithin(mismatches) < 2
}
