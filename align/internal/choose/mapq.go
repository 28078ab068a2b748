package choose

import (
	"math"

	"github.com/gmap/gmap/align/internal/hit"
	"github.com/gmap/gmap/align/internal/pair"
)

const (
	// MaxMAPQ is that of bwa mem.
	MaxMAPQ = 60
	// tiedMAPQ is the most that the guarantee allows where another place has as few mismatches.
	tiedMAPQ = 3
)

// A Doubt has the odds, by cause, that a part's true place is another.
type Doubt struct {
	Rivals float64 // the other hits
	Unseen float64 // the places that were not looked at
	Chance float64 // the read has no true place, and fits this one by chance or as a relative
}

// A support is the mate that lies properly beside a hit, in the best of their pairings.
type support struct {
	mates    pair.Mates
	side     int // of the hit
	pairings *pair.Pairings
}

// bonus returns how much more than a hit another place must total, if it lies apart from the mate's best hit.
func (s *support) bonus(h *hit.Hit) int {
	mateBeside := s.pairings.Best.Total - h.Total
	mateApart := s.mates[1-s.side].Hits[0].Total - s.pairings.ApartCost
	return mateBeside - mateApart
}

// Weigh returns any hit of a read as a part, without regard to a mate.
func (c *Chooser) Weigh(r *hit.Set, h *hit.Hit) Part { return c.weigh(r, h, nil) }

// weigh decides the MAPQ of a hit, which may have a mate's support. It converts the sum of the odds, so a tie gives 0.
func (c *Chooser) weigh(r *hit.Set, h *hit.Hit, s *support) Part {
	part := Part{Hit: h, Doubt: c.doubt(r, h, s, 0), MAPQ: MaxMAPQ}
	if odds := part.Doubt.Rivals + part.Doubt.Unseen + part.Doubt.Chance; odds >= 1e-6 {
		part.MAPQ = max(int(math.Round(-10*math.Log10(odds))), 0)
	}
	if s == nil && h.Mismatches <= hit.GuaranteedMismatches && r.PlacesWithin(h.Mismatches) > 1 {
		part.MAPQ = min(part.MAPQ, tiedMAPQ)
	}
	return part
}

// doubt sums the odds against a hit. It takes at least so many unseen places to be close, whatever the seeds' counts say.
func (c *Chooser) doubt(r *hit.Set, h *hit.Hit, s *support, leastCopies float64) (d Doubt) {
	apart := 0
	var unseen hit.Unseen
	if s == nil {
		unseen = r.Unseen(h, c.rules)
	} else {
		apart = s.bonus(h)
		unseen = s.pairings.Unseen[s.side]
		d.Unseen = c.unseenPairings(s, leastCopies)
	}
	d.Unseen += max(unseen.Copies, leastCopies) * c.odds.Of(unseen.Lead+apart)

	hasRivals := false
	for i, rival := range r.Rivals(h) {
		hasRivals = true
		lead := h.Total - rival.Total + apart
		if s != nil {
			lead = min(lead, s.pairings.Best.Total-s.pairings.Partners[s.side][i].Total)
		}
		d.Rivals += c.odds.Of(lead)
	}
	if d.Rivals > 0 {
		d.Rivals *= c.rivalFactor(r, h)
	}

	if h.IsChained {
		d.Chance = c.odds.Of(int(h.OverChance) + apart)
		return d
	}
	// Chance gives a place that is just too poor to have a seed.
	d.Chance = c.odds.Of(h.Score - (c.rules.MinSeedLength-1)*c.rules.Match + apart)
	if isInRepeat := unseen.Copies > 0 || hasRivals; isInRepeat {
		d.Chance += c.relativeOdds(r, h, s)
	}
	return d
}

// relativeOdds returns the odds that a hit in a repeat is a mere relative of a copy that the reference lacks.
// Each difference counts for that and each base against it, and they balance at one difference in 10 bases.
func (c *Chooser) relativeOdds(r *hit.Set, h *hit.Hit, s *support) float64 {
	// Most such hits are true all the same, as in the MHC, where haplotypes differ that much. This leaves them a MAPQ of 23.
	const mostOdds = 0.005
	decades := c.relativeDecades(r, h)
	if s != nil {
		decades += c.relativeDecades(s.mates[1-s.side], s.pairings.Best.Hits[1-s.side])
	}
	return mostOdds * math.Pow(10, min(decades, 0))
}

func (c *Chooser) relativeDecades(r *hit.Set, h *hit.Hit) float64 {
	// A relative differs four times as often as the noisiest true place, and a clip hides a few differences.
	const decadesPerDifference, basesPerDifference, differencesPerClip = 0.6, 10.0, 3
	clips := min(h.InRead.Start, 1) + min(r.Length()-h.InRead.End, 1)
	differences := float64(h.InRead.Length()*c.rules.Match-h.Score)/float64(c.rules.MismatchLoss()) + float64(clips*differencesPerClip)
	return decadesPerDifference * (differences - float64(h.InRead.Length())/basesPerDifference)
}

// unseenPairings returns the odds of the proper pairings that were not looked at. Either both
// of their hits are unseen, or one is a hit beside which its mate was not looked for.
func (c *Chooser) unseenPairings(s *support, leastCopies float64) float64 {
	unseen := &s.pairings.Unseen
	copies := max(min(unseen[0].Copies, unseen[1].Copies)*hit.CloseShare, leastCopies)
	odds := copies * c.odds.Of(unseen[0].Lead+unseen[1].Lead)
	for side, r := range s.mates {
		h, mate := s.pairings.Best.Hits[side], unseen[1-side]
		if mate.Copies == 0 && leastCopies == 0 {
			continue
		}
		for i, rival := range r.Rivals(h) {
			if !rival.IsScanned && s.pairings.Partners[side][i].Total == hit.NoScore {
				odds += hit.CloseShare * c.odds.Of(h.Total-rival.Total+mate.Lead)
			}
		}
	}
	return odds
}

// rivalFactor returns by how much the odds of a hit's rivals are too low. In a noisy read one more
// mismatch is no surprise, and where several copies were seen, more were not. All is fitted to simulated reads.
func (c *Chooser) rivalFactor(r *hit.Set, h *hit.Hit) float64 {
	// A short clip is likely noise, and a long one an adapter or another part.
	const noisyClip, decadesPerLoss, mostForCopies = 20, 4, 2
	length := min(h.InRead.Length()+noisyClip, r.Length())
	loss := 1 - float64(max(h.Score, 0))/float64(length*c.rules.Match)
	return min(math.Sqrt(float64(len(r.Hits))), mostForCopies) * math.Pow(10, decadesPerLoss*loss)
}
