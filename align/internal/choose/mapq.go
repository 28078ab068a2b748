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
	Unseen float64 // the places that no seed led to
	Chance float64 // the read has no true place, and fits this one by chance
}

// mapq converts the sum of the odds. A tie gives 0.
func (d *Doubt) mapq() int {
	odds := d.Rivals + (d.Unseen + d.Chance)
	if odds < 1e-6 {
		return MaxMAPQ
	}
	return max(int(math.Round(-10*math.Log10(odds))), 0)
}

// A support is the mate that lies properly beside a hit, in the best of their pairings.
type support struct {
	mate     *hit.Set
	side     int // of the hit
	pairings *pair.Pairings
}

func (s *support) beside() *hit.Hit { return s.pairings.Best.Hits[1-s.side] }

// bonus returns how much more another place has to make up, if it lies apart from the mate's best hit.
func (s *support) bonus(h *hit.Hit) int {
	if s == nil {
		return 0
	}
	return s.pairings.Best.Total - h.Total - s.mate.Hits[0].Total + s.pairings.ApartCost
}

// leadOver returns by how much the best pairing beats the best proper one of a rival.
func (s *support) leadOver(rival *hit.Hit) int {
	lead := hit.NoDoubt
	for i := 0; s != nil && i < len(s.pairings.Proper); i++ {
		if p := &s.pairings.Proper[i]; p.Hits[s.side] == rival {
			lead = min(lead, s.pairings.Best.Total-p.Total)
		}
	}
	return lead
}

// Weigh returns any hit of a read as a part, without regard to a mate.
func (c *Chooser) Weigh(r *hit.Set, h *hit.Hit) Part { return c.weigh(r, h, nil) }

// weigh decides the MAPQ of a hit, which may have a mate's support.
func (c *Chooser) weigh(r *hit.Set, h *hit.Hit, s *support) Part {
	var doubt Doubt
	bonus := s.bonus(h)
	for rival := range r.Rivals(h) {
		doubt.Rivals += c.odds.of(min(h.Total-rival.Total+bonus, s.leadOver(rival)))
	}
	if doubt.Rivals > 0 {
		factor := c.rivalFactor(r, h)
		if s != nil { // a rival must suit both mates
			factor = math.Sqrt(min(factor, c.rivalFactor(s.mate, s.beside())))
		}
		doubt.Rivals *= factor
	}
	unseen := r.LeadOverUnseen(h, c.rules)
	doubt.Unseen = c.odds.of(unseen + bonus)
	if s != nil {
		doubt.Unseen += c.odds.of(unseen + s.mate.LeadOverUnseen(s.beside(), c.rules))
	}
	overChance := h.Score - (c.rules.MinSeedLength-1)*c.rules.Match // which gives a place just too poor to have a seed
	if h.IsChained {
		overChance = int(h.OverChance)
	}
	doubt.Chance = c.odds.of(overChance + bonus)

	mapq := doubt.mapq()
	if s == nil && h.Mismatches <= hit.GuaranteedMismatches && r.PlacesWithin(h.Mismatches) > 1 {
		mapq = min(mapq, tiedMAPQ)
	}
	return Part{h, doubt, mapq}
}

// rivalFactor returns by how much the odds of a hit's rivals are too low. In a noisy read one more
// mismatch is no surprise, and where many copies were seen, more were not. Both are fitted to simulated reads.
func (c *Chooser) rivalFactor(r *hit.Set, h *hit.Hit) float64 {
	// A short clip is likely noise, and a long one an adapter or another part.
	const decadesPerLoss, noisyClip = 4, 20
	length := min(h.InRead.Length()+noisyClip, r.Length())
	loss := 1 - float64(max(h.Score, 0))/float64(length*c.rules.Match)
	return math.Sqrt(float64(len(r.Hits))) * math.Pow(10, decadesPerLoss*loss)
}

// An oddsTable has the odds that a place is the true one against a place that leads it by so much.
type oddsTable []float64

func newOddsTable(mismatchLoss int) (table oddsTable) {
	const negligible = MaxMAPQ + 20 // even for a hundred places
	for lead := 0; lead*hit.PhredPerMismatch <= negligible*mismatchLoss; lead++ {
		table = append(table, math.Pow(10, -float64(lead*hit.PhredPerMismatch)/float64(10*mismatchLoss)))
	}
	return table
}

func (t oddsTable) of(lead int) float64 {
	if lead >= len(t) {
		return 0
	}
	return t[max(lead, 0)]
}
