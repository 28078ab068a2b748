package align

import (
	"slices"

	"github.com/gmap/gmap/align/internal/extend"
	"github.com/gmap/gmap/align/internal/hit"
	"github.com/gmap/gmap/align/internal/seed"
)

// longestShort is the longest read that is compared whole. In a longer one a gap is likely, and chains are faster.
const longestShort = 500

// search finds the hits of a batch, in some of the rounds.
func (a *Aligner) search(b *batch, rounds []*round) {
	long := b.where(func(r *read) bool { return r.Length() > longestShort })
	a.chainer.Search(long)
	for _, r := range long {
		a.separateAlternates(r)
	}
	for i := range b.reads {
		r := &b.reads[i]
		r.isOpen = r.Length() <= longestShort && r.Length() >= a.rules.MinSeedLength
	}
	for _, round := range rounds {
		a.seedAndExtend(b, round, b.enter(round.number, func(r *read) bool { return r.isOpen && round.suits(&r.Set, a.rules) }))
		hadMaximal := round.number >= maximalRound.number
		if b.isPaired {
			a.closePairs(b, round, hadMaximal)
		} else {
			a.closeSingles(b, hadMaximal)
		}
		a.explainRound(b, round.number)
	}
}

// placesAtOnce are enough to hide the memory's latency, and their texts stay in the cache.
const placesAtOnce = 1024

// seedAndExtend gives some of a batch's reads the hits that a round's seeds lead to.
func (a *Aligner) seedAndExtend(b *batch, round *round, reads []*hit.Set) {
	seeds := round.find(a.finder, reads, round)
	a.explainSeeds(b, reads, seeds, round)
	effort := extend.Effort{Gapped: round.gapped}
	if !b.isPaired { // A mate's rival matters if it is paired, and then rescue aligns it.
		effort.Behind = a.rules.RivalLoss()
	}
	for own := range seed.ByRead(seeds) {
		a.locator.QueueRare(reads[own[0].Query], own, round.places)
		if a.locator.Waiting() >= placesAtOnce {
			a.extender.Extend(a.locator.Locate(), effort)
		}
	}
	a.extender.Extend(a.locator.Locate(), effort)
}

func (a *Aligner) closeSingles(b *batch, hadMaximal bool) {
	for i := range b.reads {
		r := &b.reads[i]
		r.isOpen = r.isOpen && !a.chooser.IsSettled(&r.Set, hadMaximal)
	}
}

// closePairs looks for each mate beside the other in the pairs that are open, and closes the mates that are then settled.
func (a *Aligner) closePairs(b *batch, round *round, hadMaximal bool) {
	for reads := range slices.Chunk(b.reads, 2) {
		latest := max(reads[0].round, reads[1].round, 1) // Long mates take part in no round, and are rescued in the first.
		if latest != round.number {
			continue
		}
		mates := matesOf(reads)
		pairings := a.pairer.Rescue(mates, round.rescues)
		for side := range reads {
			r := &reads[side]
			r.isOpen = r.isOpen && !a.chooser.IsMateSettled(mates, side, &pairings, hadMaximal)
		}
	}
}

// searchEnds searches on for the short single reads that are still unmapped.
func (a *Aligner) searchEnds(b *batch) {
	const longest = 50 // beyond it, one side scores enough by itself
	isUnmapped := func(r *read) bool {
		return r.Length() >= hit.GuaranteedLength && r.Length() <= longest && r.Best(a.rules) == nil
	}
	a.seedAndExtend(b, &endRound, b.enter(endRound.number, isUnmapped))
	a.explainRound(b, endRound.number)
}
