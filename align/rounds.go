package align

import (
	"slices"

	"github.com/gmap/gmap/align/internal/extend"
	"github.com/gmap/gmap/align/internal/hit"
	"github.com/gmap/gmap/align/internal/seed"
	"github.com/gmap/gmap/index"
)

// A round is one kind of seed, and how much work a read may cost with it. Each is for the reads that those before left open.
type round struct {
	number  int
	name    string
	find    func(f *seed.Finder, reads []*hit.Set, round *round) []index.Seed
	suits   func(*hit.Set, *hit.Rules) bool // nil if it suits all
	places  seed.Limits
	gapped  int // hits that are aligned with gaps
	rescues int // hits beside which the mate is looked for
}

// The limits were tuned on simulated reads from centromeres and young repeats. With 60 places in the fifth round, wrong confident reads nearly double.
var rounds = []round{
	// Two mates have enough halves or thirds between them, and most real reads have no error. Single reads skip this.
	{number: 1, name: "long pieces", find: pieces(50, 2), places: seed.Limits{Listed: 4}, gapped: 4, rescues: 4},
	// 25 bases are mostly unique in a human genome. Three pieces spare most reads the search that keeps the guarantee.
	{number: 2, name: "short pieces", find: pieces(25, hit.GuaranteedMismatches+1), places: seed.Limits{Listed: 4}, gapped: 4, rescues: 4},
	// These grow until they reach out of a repeat. The sample is enough to show that XA cannot list all places.
	{number: 3, name: "rare pieces", find: rarePieces, places: seed.Limits{Listed: 16, Sampled: 8}, gapped: 8, rescues: 8},
	// These lie between the errors wherever those fall.
	{number: maximalRound, name: "maximal matches", find: maximalMatches, suits: fitsPoorly, places: seed.Limits{Listed: 32}, gapped: 8, rescues: 8},
	// Shorter pieces are more, so errors break all of them less often.
	{number: 5, name: "less rare pieces", find: rarePieces, suits: isInRepeat, places: seed.Limits{Listed: 100, Sampled: 16}, gapped: 16, rescues: 32},
	// GRCh38 has hundreds of alleles of some HLA genes as contigs, which hide the gene itself.
	{number: 6, name: "pieces common among ALT contigs", find: rarePieces, suits: isInAlternateRepeat, places: seed.Limits{Listed: 1000}, gapped: 16, rescues: 32},
}

const maximalRound = 4

func pieces(length, fewest int) func(*seed.Finder, []*hit.Set, *round) []index.Seed {
	return func(f *seed.Finder, reads []*hit.Set, _ *round) []index.Seed { return f.Pieces(reads, length, fewest) }
}

func rarePieces(f *seed.Finder, reads []*hit.Set, round *round) []index.Seed {
	return f.Rare(reads, round.places.Listed)
}

func maximalMatches(f *seed.Finder, reads []*hit.Set, _ *round) []index.Seed { return f.Maximal(reads) }

// fitsPoorly leaves out the reads whose best hit has under four mismatches, to which maximal matches add nothing.
func fitsPoorly(r *hit.Set, rules *hit.Rules) bool {
	return len(r.Hits) == 0 || r.Length()*rules.Match-r.Hits[0].Total >= 4*rules.MismatchLoss()
}

func isInRepeat(r *hit.Set, _ *hit.Rules) bool { return len(r.Seeds.Unlisted) > 0 }

func isInAlternateRepeat(r *hit.Set, rules *hit.Rules) bool {
	return isInRepeat(r, rules) && r.Alternate != nil && len(r.Alternate.Hits) > len(r.Hits)
}

// longestShort is the longest read that is compared whole. In a longer one a gap is likely, and chains are faster.
const longestShort = 500

// search finds the hits of a batch, in some of the rounds.
func (a *Aligner) search(b *batch, rounds []round) {
	long := b.where(func(r *read) bool { return r.Length() > longestShort })
	a.chainer.Search(long)
	for _, r := range long {
		a.separateAlternates(r)
	}
	for i := range b.reads {
		r := &b.reads[i]
		r.isOpen = r.Length() <= longestShort && r.Length() >= a.rules.MinSeedLength
	}
	for i := range rounds {
		round := &rounds[i]
		a.seedAndExtend(b, round, func(r *read) bool { return r.isOpen && (round.suits == nil || round.suits(&r.Set, a.rules)) })
		hadMaximal := round.number >= maximalRound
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

// seedAndExtend gives some of the reads the hits that a round's seeds lead to.
func (a *Aligner) seedAndExtend(b *batch, round *round, takesPart func(*read) bool) {
	reads := b.where(func(r *read) bool {
		if !takesPart(r) {
			return false
		}
		r.round = round.number
		return true
	})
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
		if max(reads[0].round, reads[1].round, 1) != round.number { // Long mates take part in none, and are rescued in the first.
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

// halvesRound is for a read so short that a gap near its middle leaves it no seed. One side of a gap of up to
// 3 bases, which loses less than two mismatches, has 15 bases of 32. A human genome has those about six times.
var halvesRound = round{
	number: 7, name: "ends shorter than a seed", places: seed.Limits{Listed: 32}, gapped: 8,
	find: func(f *seed.Finder, reads []*hit.Set, _ *round) []index.Seed { return f.Ends(reads, 3) },
}

// searchHalves searches on for the short single reads that are still unmapped.
func (a *Aligner) searchHalves(b *batch) {
	const longest = 50 // beyond it, one side scores enough by itself
	a.seedAndExtend(b, &halvesRound, func(r *read) bool {
		return r.Length() >= hit.GuaranteedLength && r.Length() <= longest && r.Best(a.rules) == nil
	})
}
