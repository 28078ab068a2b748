package align

import (
	"github.com/gmap/gmap/align/internal/hit"
	"github.com/gmap/gmap/align/internal/seed"
	"github.com/gmap/gmap/index"
)

// A round is one kind of seed, and how much work a read may cost with it. Each is for the reads that those before left open.
type round struct {
	number  int
	name    string
	find    func(f *seed.Finder, reads []*hit.Set, round *round) []index.Seed
	suits   func(*hit.Set, *hit.Rules) bool
	places  seed.Limits
	gapped  int // hits that are aligned with gaps
	rescues int // hits beside which the mate is looked for
}

// The limits were tuned on simulated reads from centromeres and young repeats. With 60 places in the fifth round, wrong confident reads nearly double.
var (
	// Two mates have enough halves or thirds between them, and most real reads have no error. Single reads skip this.
	longPieceRound = round{
		number: 1, name: "long pieces", find: pieces(50, 2), suits: always,
		places: seed.Limits{Listed: 4}, gapped: 4, rescues: 4,
	}
	// 25 bases are mostly unique in a human genome. Three pieces spare most reads the search that keeps the guarantee.
	shortPieceRound = round{
		number: 2, name: "short pieces", find: pieces(25, hit.GuaranteedMismatches+1), suits: always,
		places: seed.Limits{Listed: 4}, gapped: 4, rescues: 4,
	}
	// These grow until they reach out of a repeat. The sample is enough to show that XA cannot list all places.
	rarePieceRound = round{
		number: 3, name: "rare pieces", find: rarePieces, suits: always,
		places: seed.Limits{Listed: 16, Sampled: 8}, gapped: 8, rescues: 8,
	}
	// These lie between the errors wherever those fall, so after them a stretch without a hit has no seed.
	// The sample places a read whose only seed lies in a repeat.
	maximalRound = round{
		number: 4, name: "maximal matches", find: maximalMatches, suits: fitsPoorly,
		places: seed.Limits{Listed: 32, Sampled: 2}, gapped: 8, rescues: 8,
	}
	// Shorter pieces are more, so errors break all of them less often.
	repeatRound = round{
		number: 5, name: "less rare pieces", find: rarePieces, suits: isInRepeat,
		places: seed.Limits{Listed: 100, Sampled: 16}, gapped: 16, rescues: 32,
	}
	// GRCh38 has hundreds of alleles of some HLA genes as contigs, which hide the gene itself.
	alleleRound = round{
		number: 6, name: "pieces common among ALT contigs", find: rarePieces, suits: isInAlternateRepeat,
		places: seed.Limits{Listed: 1000}, gapped: 16, rescues: 32,
	}
	// This is for a read so short that a gap near its middle leaves it no seed. Beside a gap of up to 3 bases,
	// one end of a 32-base read has 15 bases. A human genome has those about six times.
	endRound = round{
		number: 7, name: "ends shorter than a seed", find: readEnds(3),
		places: seed.Limits{Listed: 32}, gapped: 8,
	}
)

var (
	pairRounds   = []*round{&longPieceRound, &shortPieceRound, &rarePieceRound, &maximalRound, &repeatRound, &alleleRound}
	singleRounds = pairRounds[1:]
)

func readEnds(gap int) func(*seed.Finder, []*hit.Set, *round) []index.Seed {
	return func(f *seed.Finder, reads []*hit.Set, _ *round) []index.Seed { return f.Ends(reads, gap) }
}

func pieces(length, fewest int) func(*seed.Finder, []*hit.Set, *round) []index.Seed {
	return func(f *seed.Finder, reads []*hit.Set, _ *round) []index.Seed { return f.Pieces(reads, length, fewest) }
}

func rarePieces(f *seed.Finder, reads []*hit.Set, round *round) []index.Seed {
	return f.Rare(reads, round.places.Listed)
}

func maximalMatches(f *seed.Finder, reads []*hit.Set, _ *round) []index.Seed { return f.Maximal(reads) }

func always(*hit.Set, *hit.Rules) bool { return true }

// fitsPoorly leaves out the reads whose best hit has under four mismatches, to which maximal matches add nothing.
func fitsPoorly(r *hit.Set, rules *hit.Rules) bool {
	return len(r.Hits) == 0 || r.Length()*rules.Match-r.Hits[0].Total >= 4*rules.MismatchLoss()
}

func isInRepeat(r *hit.Set, _ *hit.Rules) bool { return len(r.Seeds.Unlisted) > 0 }

func isInAlternateRepeat(r *hit.Set, rules *hit.Rules) bool {
	return isInRepeat(r, rules) && r.Alternate != nil && len(r.Alternate.Hits) > len(r.Hits)
}
