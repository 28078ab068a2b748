package choose

import (
	"github.com/gmap/gmap/align/internal/hit"
	"github.com/gmap/gmap/align/internal/pair"
)

// IsSettled reports whether more seeds are unlikely to change a read's parts or their MAPQ.
// Once it has had its maximal seeds, a stretch without a hit has none to give.
func (c *Chooser) IsSettled(r *hit.Set, isMate, hadMaximal bool) bool {
	parts := c.cover(r, r.Best(c.rules))
	if len(parts) == 0 {
		return hadMaximal // Even a wrong copy of its repeat would have scored by now.
	}
	unexplained := r.Length()
	for _, h := range parts {
		needed := c.rules.RivalLoss()
		if !isMate && len(r.Hits) > 1 && h == &r.Hits[0] && r.Compete(h, &r.Hits[1]) {
			needed = min(needed, h.Total-r.Hits[1].Total)
		}
		if r.SafeLead(h, c.rules) < needed {
			return false
		}
		unexplained -= h.InRead.Length()
	}
	return unexplained < c.rules.MinSeedLength || hadMaximal
}

// IsSettledByMate is IsSettled for one side of a pair, each of whose good hits has had its mate looked for.
// So a better pairing has two unseen hits.
func (c *Chooser) IsSettledByMate(mates pair.Mates, side int, pairings *pair.Pairings, hadMaximal bool) bool {
	if !pairings.IsProper {
		return false
	}
	hits := pairings.Best.Hits
	lead := 0
	for i, r := range mates {
		own := r.SafeLead(hits[i], c.rules)
		if hits[1-i].Mismatches == 0 { // A flawless mate is no less certain beside a poor one.
			own = max(own, 0)
		}
		lead += own
	}
	r, h := mates[side], hits[side]
	isExplained := r.Length()-h.InRead.Length() < c.rules.MinSeedLength || hadMaximal
	return lead >= c.rules.RivalLoss() && isExplained && r.LikelyLead(h, c.rules)+pairings.ApartCost >= 0
}
