package align

import (
	"cmp"
	"fmt"

	"github.com/gmap/gmap/align/internal/dp"
	"github.com/gmap/gmap/align/internal/hit"
	"github.com/gmap/gmap/align/internal/pair"
	"github.com/gmap/gmap/index"
)

// Options steer an Aligner. Begin with DefaultOptions.
type Options struct {
	// A pair of letters in which either is not A, C, G or T costs 1.
	MatchScore, MismatchCost int
	// A gap of n bases costs GapOpen + n·GapExtend.
	GapOpen, GapExtend int
	// LongGap is how many of a gap's bases cost that much. Further ones cost a twentieth. With 0, all cost the same.
	LongGap int
	// ClipCost is for each clipped end. The best alignment has the highest score after it, and on a tie the end is clipped.
	ClipCost int
	// EndToEnd clips only what runs off a contig.
	EndToEnd bool
	// MinScore is the least that an alignment scores, unless the guarantee of Aligner.Reads
	// covers it, or it is of a whole mate beside one that reaches MinScore.
	MinScore int
	// MinSeedLength is the shortest exact seed.
	MinSeedLength int
	// MaxOthers bounds the places in Alignment.Others that are not on ALT contigs.
	MaxOthers int
	// FivePrimeFirst makes the part of a split read that is nearest its 5′ end the primary, as Hi-C needs.
	FivePrimeFirst bool
	// Alternates may name ALT contigs. With nil, all contigs are alike.
	Alternates *Alternates

	// UnpairedCost is what it costs mates not to lie as a proper pair. With 0 it is 17 matches, as in bwa mem.
	UnpairedCost int
	// NoRescue never looks for a mate beside the other's places. NoPairing chooses each mate's place by its score alone.
	NoRescue, NoPairing bool

	Engine index.Engine
}

// DefaultOptions returns bwa mem's scores and thresholds, with a lower cost for long gaps.
func DefaultOptions() Options {
	return Options{MatchScore: 1, MismatchCost: 4, GapOpen: 6, GapExtend: 1, LongGap: 20, ClipCost: 5, MinScore: 30, MinSeedLength: 19, MaxOthers: 5}
}

// Check returns an error for the first value that makes no sense.
func (o Options) Check() error {
	// The limits on scores keep a short read's within the 16 bits of package dp.
	for _, limit := range []struct {
		name               string
		value, least, most int
	}{
		{"match score", o.MatchScore, 1, 25},
		{"mismatch cost", o.MismatchCost, 1, 100},
		{"cost of opening a gap", o.GapOpen, 0, 200},
		{"cost of extending a gap", o.GapExtend, 1, 50},
		{"length from which a gap is long", o.LongGap, 0, MaxReadLength},
		{"clip cost", o.ClipCost, 0, 10_000},
		{"cost of an unpaired mate", o.UnpairedCost, 0, 10_000},
		{"minimum score", o.MinScore, 0, 25 * MaxReadLength},
		{"minimum seed length", o.MinSeedLength, 1, MaxReadLength},
	} {
		if limit.value < limit.least || limit.value > limit.most {
			return fmt.Errorf("the %s must be from %d to %d, not %d", limit.name, limit.least, limit.most, limit.value)
		}
	}
	if o.MaxOthers < 0 {
		return fmt.Errorf("the number of other places must not be negative: %d", o.MaxOthers)
	}
	return nil
}

func (o Options) scores() dp.Scores {
	return dp.Scores{Match: o.MatchScore, Mismatch: o.MismatchCost, GapOpen: o.GapOpen, GapExtend: o.GapExtend, LongGap: o.LongGap}
}

// hasGuarantee reports whether the scores are those that the guarantee is for. The places that it covers have no gap, so LongGap may be any.
func (o Options) hasGuarantee() bool {
	defaults := DefaultOptions()
	defaults.LongGap = o.LongGap
	return o.scores() == defaults.scores()
}

func (o Options) rules() *hit.Rules {
	return &hit.Rules{Scores: o.scores(), ClipCost: o.ClipCost, EndToEnd: o.EndToEnd, MinScore: o.MinScore, MinSeedLength: o.MinSeedLength}
}

func (o Options) pairing() pair.Policy {
	const apartMatches = 17
	return pair.Policy{ApartCost: cmp.Or(o.UnpairedCost, apartMatches*o.MatchScore), NoRescue: o.NoRescue, NoPairing: o.NoPairing}
}
