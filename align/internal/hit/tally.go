package hit

import "slices"

// A Tally has a read's seeds, from which the unseen places are judged: those that no seed has led to.
// A seed is listed if all its places were tried, so an unseen place differs from the read within every listed seed.
type Tally struct {
	Listed    []Span // by end
	Occurring []Span // those of them that have a place
	Unlisted  []Span // seeds that had too many
	// LongestMatch is the most bases that may match exactly anywhere, if the maximal matches are known, and 0 otherwise.
	LongestMatch int
}

func (t *Tally) reset() {
	t.Listed, t.Occurring, t.Unlisted = t.Listed[:0], t.Occurring[:0], t.Unlisted[:0]
	t.LongestMatch = 0
}

// disjoint returns the most of some seeds, sorted by end, that lie side by side within a stretch of their read.
func disjoint(seeds []Span, within Span) (count int) {
	end := within.Start
	for _, seed := range seeds {
		if seed.Start >= end && seed.End <= within.End {
			count++
			end = seed.End
		}
	}
	return count
}

// UnseenDifferences returns how many differences an unseen place must have.
func (s *Set) UnseenDifferences() int { return disjoint(s.Seeds.Listed, s.Whole()) }

// UnseenTotal returns the most that an unseen place can score.
func (s *Set) UnseenTotal(rules *Rules) int {
	return s.Length()*rules.Match - s.UnseenDifferences()*rules.MismatchLoss()
}

// NoDoubt is a lead that leaves MAPQ at its greatest. A hit's lead is by how much it beats another place.
const NoDoubt = 1 << 24

// LikelyLead estimates by how much a hit beats the unseen places.
// They differ in each listed seed, and about half of the hit's own differences are errors that they share.
func (s *Set) LikelyLead(h *Hit, rules *Rules) int {
	loss := h.InRead.Length()*rules.Match - h.Score
	return disjoint(s.Seeds.Listed, s.Sequenced(h))*rules.MismatchLoss() - loss/2
}

// SafeLead is LikelyLead without credit for the seeds that occur nowhere. In a large family of
// repeats an error may break the last whole seed, and make of it a rare one of another copy.
func (s *Set) SafeLead(h *Hit, rules *Rules) int {
	aligned := s.Sequenced(h)
	occurring := disjoint(s.Seeds.Occurring, aligned)
	broken := disjoint(s.Seeds.Listed, aligned) - occurring
	return min(s.LikelyLead(h, rules)-broken*rules.MismatchLoss()/2, occurring*rules.MismatchLoss())
}

// LeadOverUnseen is LikelyLead for a hit in a repeat. Elsewhere an unseen place is too rare to lower MAPQ.
func (s *Set) LeadOverUnseen(h *Hit, rules *Rules) int {
	if h.IsChained {
		return max(int(h.OverUnseen), 0)
	}
	aligned := s.Sequenced(h)
	if !slices.ContainsFunc(s.Seeds.Unlisted, func(seed Span) bool { return 2*seed.Overlap(aligned) > seed.Length() }) {
		return NoDoubt
	}
	return max(s.LikelyLead(h, rules), 0)
}
