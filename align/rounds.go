package align

import (
	"github.com/gmap/gmap/align/internal/extend"
	"github.com/gmap/gmap/align/internal/hit"
	"github.com/gmap/gmap/align/internal/seed"
	"github.com/gmap/gmap/index"
)

// A round is one kind of seed, and how much work a read may cost with it. Each is for the reads that those before left open.
type round struct {
	name    string
	piece   int // the length of its seeds, or 0 for super-maximal exact matches
	fewest  int // pieces, which are shorter if need be
	places  seed.Limits
	gapped  int // hits that are aligned with gaps
	rescues int // hits beside which the mate is looked for
}

var rounds = [...]round{
	// Two mates have enough halves or thirds between them, and most real reads have no error.
	pairRound: {name: "long pieces", piece: 50, fewest: 2, places: seed.Limits{Listed: 4}, gapped: 4, rescues: 4},
	// 25 bases are mostly unique in a human genome. Three pieces spare most reads the search that keeps the guarantee.
	pieceRound: {name: "pieces", piece: 25, fewest: hit.GuaranteedMismatches + 1, places: seed.Limits{Listed: 4}, gapped: 4, rescues: 4},
	// These lie between the errors wherever those fall, and reach out of repeats.
	maximalRound: {name: "maximal matches", places: seed.Limits{Listed: 32, Sampled: 8}, gapped: 8, rescues: 8},
	// Inside a young repeat, only long pieces are rare.
	{name: "long pieces", piece: 49, places: seed.Limits{Listed: 100, Sampled: 32}, gapped: 16, rescues: 16},
	// The true place may share only a short piece, hidden within a longer match elsewhere.
	{name: "short pieces", piece: 19, places: seed.Limits{Listed: 200, Sampled: 64}, gapped: 32, rescues: 32},
}

const (
	pairRound = iota
	pieceRound
	maximalRound
)

// longestShort is the longest read that is compared whole. In a longer one a gap is likely, and chains are faster.
const longestShort = 500

// search finds the hits of a batch, in a range of the rounds.
func (a *Aligner) search(b *batch, first, last int) {
	long := b.where(func(r *read) bool { return r.Length() > longestShort })
	a.chainer.Search(long)
	for _, r := range long {
		a.separateAlternates(r)
	}
	for i := range b.reads {
		r := &b.reads[i]
		r.isOpen = r.Length() <= longestShort && r.Length() >= a.rules.MinSeedLength
	}
	for number := first; number <= last; number++ {
		round := &rounds[number]
		open := b.where(func(r *read) bool { return r.isOpen })
		for i := range b.reads {
			if r := &b.reads[i]; r.isOpen {
				r.round = number + 1
			}
		}
		seeds := a.findSeeds(open, round)
		a.explainSeeds(b, open, seeds, round)
		a.extendSeeds(open, seeds, round, b.isPaired)
		hadMaximal := number >= maximalRound
		for i := 0; i < len(b.reads) && b.isPaired; i += 2 {
			a.rescuePair(b.reads[i:i+2], round, hadMaximal)
		}
		for i := range b.reads {
			if r := &b.reads[i]; r.isOpen && a.chooser.IsSettled(&r.Set, b.isPaired, hadMaximal) {
				r.isOpen, r.isSettled = false, true
			}
		}
		a.explainRound(b, number+1)
	}
}

func (a *Aligner) findSeeds(reads []*hit.Set, round *round) []index.Seed {
	if round.piece == 0 {
		return a.finder.Maximal(reads)
	}
	return a.finder.Pieces(reads, round.piece, round.fewest)
}

// placesAtOnce are enough to hide the memory's latency, and their texts stay in the cache.
const placesAtOnce = 1024

// extendSeeds gives reads the hits that their seeds lead to.
func (a *Aligner) extendSeeds(reads []*hit.Set, seeds []index.Seed, round *round, isPaired bool) {
	effort := extend.Effort{Gapped: round.gapped}
	if !isPaired { // A mate's rival matters if it is paired, and then rescue aligns it.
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

// rescuePair looks for each mate of an open pair beside the other, and closes those that their pairing settles.
func (a *Aligner) rescuePair(reads []read, round *round, hadMaximal bool) {
	if reads[0].isSettled && reads[1].isSettled {
		return
	}
	mates := matesOf(reads)
	pairings, isComplete := a.pairer.Rescue(mates, round.rescues)
	for side := range mates {
		if isComplete && a.chooser.IsSettledByMate(mates, side, &pairings, hadMaximal) {
			reads[side].isOpen, reads[side].isSettled = false, true
		}
	}
}
