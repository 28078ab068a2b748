package choose

import (
	"github.com/gmap/gmap/align/internal/hit"
	"github.com/gmap/gmap/align/internal/pair"
)

const (
	// negligibleOdds of an unseen place end the search, at a MAPQ of 35. A tenth of that places no more reads rightly.
	negligibleOdds = 3e-4
	// enoughSeeds, listed side by side, end the search for a pair whatever it has found. Errors that break them
	// all are rarer than reads with no true place, which would otherwise cost the most. With 10, one noisy pair in 3,000 loses MAPQ 30.
	enoughSeeds = 12
	// leastCopies are taken to be unseen even where no seed is common, so that it takes two matched seeds to end the search.
	leastCopies = 0.25
)

// A tieRule says whether a tie that no unseen place can beat ends the search.
type tieRule int

const (
	tieSettles tieRule = iota
	tieStaysOpen
)

// IsSettled reports whether more seeds are unlikely to change a read's parts or their MAPQ.
// Once it has had its maximal seeds, a stretch without a hit has none to give.
func (c *Chooser) IsSettled(r *hit.Set, hadMaximal bool) bool {
	return c.isSettled(r, r.Best(c.rules), nil, tieSettles, hadMaximal)
}

// IsMateSettled is IsSettled for one side of a pair.
func (c *Chooser) IsMateSettled(mates pair.Mates, side int, pairings *pair.Pairings, hadMaximal bool) bool {
	if hadMaximal && mates[0].Seeds.UnseenDifferences()+mates[1].Seeds.UnseenDifferences() >= enoughSeeds {
		return true
	}
	r, h := mates[side], pairings.Best.Hits[side]
	if !pairings.IsProper {
		return c.isSettled(r, h, nil, tieStaysOpen, hadMaximal) // Any of its rivals may yet turn out to be paired.
	}
	// A mate that was found beside the other may be the wrong copy of a repeat.
	isPoor := r.MostUnseen(c.rules)-h.Total > 2*pairings.ApartCost
	return !isPoor && c.isSettled(r, h, &support{mates, side, pairings}, tieSettles, hadMaximal)
}

// isSettled takes the first part, which may be nil or have a mate's support.
func (c *Chooser) isSettled(r *hit.Set, first *hit.Hit, s *support, ties tieRule, hadMaximal bool) bool {
	if first == nil {
		// Even a wrong copy of its repeat would have scored by now, unless copies on ALT contigs filled the sample.
		return hadMaximal && (r.Alternate == nil || r.Alternate.Best(c.rules) == nil)
	}
	unexplained := r.Length()
	for _, h := range c.cover(r, first) {
		doubt := c.doubt(r, h, s, leastCopies)
		isTied := ties == tieSettles && doubt.Rivals >= 1 && !c.mayBeBeaten(r, h, s)
		if doubt.Unseen > negligibleOdds && !isTied {
			return false
		}
		unexplained -= h.InRead.Length()
		s = nil
	}
	return unexplained < c.rules.MinSeedLength || hadMaximal
}

// mayBeBeaten reports whether an unseen place could score more than a hit, or than its pairing.
func (c *Chooser) mayBeBeaten(r *hit.Set, h *hit.Hit, s *support) bool {
	if s == nil {
		return r.MostUnseen(c.rules) > h.Total
	}
	hits := s.pairings.Best.Hits
	return s.mates[0].MostUnseen(c.rules) > hits[0].Total || s.mates[1].MostUnseen(c.rules) > hits[1].Total
}
