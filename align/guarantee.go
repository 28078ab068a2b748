package align

import (
	"github.com/gmap/gmap/align/internal/extend"
	"github.com/gmap/gmap/align/internal/hit"
)

const (
	// guaranteedLength is the shortest read whose places with mismatches the guarantee covers.
	guaranteedLength = 32
	// guaranteePlaces of the best are enough to show a tie and to fill Result.Others.
	guaranteePlaces = 8
)

// guaranteed returns the most mismatches at which the guarantee covers the places of a single read, or -1.
func (a *Aligner) guaranteed(r *hit.Read) int {
	defaults := DefaultOptions()
	defaults.LongGap = a.rules.LongGap // the places that it covers have no gap
	switch {
	case a.rules.Scores != defaults.scores():
		return -1
	case r.Length() >= guaranteedLength:
		return hit.GuaranteedMismatches
	case r.Length() >= a.rules.MinSeedLength:
		return 0
	}
	return -1
}

// keepGuarantee searches without loss for the reads whose seeds do not prove that their best places were seen.
func (a *Aligner) keepGuarantee(b *batch) {
	for _, mismatches := range []int{0, hit.GuaranteedMismatches} {
		reads := b.where(func(r *read) bool { return r.Guaranteed == mismatches && mayHidePlace(&r.Set) })
		strata := a.finder.BestStrata(reads, mismatches)
		for i := range strata {
			a.locator.Queue(reads[strata[i].Query], &strata[i], guaranteePlaces)
		}
		a.extender.Extend(a.locator.Locate(), extend.Effort{Gapped: 2, Behind: a.rules.RivalLoss()})
	}
}

// mayHidePlace reports whether a place that the guarantee covers may be unseen, and would matter.
func mayHidePlace(r *hit.Set) bool {
	// With two mismatches, such a place has an exact stretch of a third of the read.
	if longest := r.Seeds.LongestMatch; longest > 0 && longest < (r.Length()-r.Guaranteed)/(r.Guaranteed+1) {
		return false
	}
	differences := r.UnseenDifferences()
	if differences > r.Guaranteed {
		return false
	}
	// All places with fewer differences were seen. With that many, two are as good as all.
	return r.PlacesWithin(differences-1) == 0 && r.PlacesWithin(differences) < 2
}
