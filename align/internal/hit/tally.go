package hit

import "math"

// A Tally has a read's seeds, from which the unseen places are judged: those that no seed has led to.
// A seed is listed if all its places were tried, so an unseen place differs from the read within every listed seed.
type Tally struct {
	Listed   []Span  // by end
	Places   []Place // of the listed seeds
	Unlisted []Repeat
	// LongestMatch is the most bases that may match exactly anywhere, if the maximal matches are known, and 0 otherwise.
	LongestMatch int
}

// A Place is a diagonal on which a seed matches.
type Place struct {
	Seed     Span
	Diagonal Diagonal
}

// A Repeat is a seed that had too many places to list.
type Repeat struct {
	Span
	Copies int
}

// UnseenDifferences returns how many differences an unseen place must have: the most listed seeds that lie side by side.
func (t *Tally) UnseenDifferences() (count int) {
	end := 0
	for _, seed := range t.Listed {
		if seed.Start >= end {
			count++
			end = seed.End
		}
	}
	return count
}

// matchedBy returns the most listed seeds that lie side by side and match a hit.
func (t *Tally) matchedBy(h *Hit) (count int) {
	for end := 0; ; count++ {
		nextEnd := math.MaxInt
		for i := range t.Places {
			if p := &t.Places[i]; h.Low <= p.Diagonal && p.Diagonal <= h.High && p.Seed.Start >= end {
				nextEnd = min(nextEnd, p.Seed.End)
			}
		}
		if nextEnd == math.MaxInt {
			return count
		}
		end = nextEnd
	}
}

// Copies returns the count of the longest unlisted seed that lies mostly within a stretch of the read, or 0.
// Of equally long ones it takes the rarest. So many places are close to that stretch, and unseen.
func (t *Tally) Copies(within Span) int {
	var closest Repeat
	for _, seed := range t.Unlisted {
		isCloser := seed.Length() > closest.Length() || seed.Length() == closest.Length() && seed.Copies < closest.Copies
		if isCloser && 2*seed.Overlap(within) > seed.Length() {
			closest = seed
		}
	}
	return closest.Copies
}

// MostUnseen returns the most that an unseen place can score.
func (s *Set) MostUnseen(rules *Rules) int {
	return s.Length()*rules.Match - s.Seeds.UnseenDifferences()*rules.MismatchLoss()
}

// NoDoubt is a lead that leaves MAPQ at its greatest. A hit's lead is by how much it beats another place.
const NoDoubt = 1 << 24

// Unseen describes the unseen places as rivals of one hit.
type Unseen struct {
	// Lead is the hit's over the closest of them. They differ in each listed seed that it matches, and share its errors.
	// It takes only one error to turn a common seed into a rare one of the wrong copy, so a long seed counts no more than a short one.
	Lead int
	// Copies is how many are that close. Outside repeats it is 0, and such a place is too rare to lower MAPQ.
	Copies float64
}

// CloseShare of a repeat's copies differ from a rare seed in just one base, or match a mate as well as its hit does.
// It is fitted to reads from centromeres and young repeats.
const CloseShare = 0.25

// Unseen returns what the seeds say of a hit's unseen rivals.
func (s *Set) Unseen(h *Hit, rules *Rules) Unseen {
	if h.IsChained {
		return Unseen{int(h.OverUnseen), 1}
	}
	if isLong := s.Seeds.LongestMatch > 0; isLong { // and found by no chain, so its seeds say nothing for it
		return Unseen{0, 1}
	}
	count := s.Seeds.Copies(s.Sequenced(h)) - 1 // One is the hit itself.
	if s.Alternate != nil {
		count -= len(s.Alternate.Hits) // They are no rivals.
	}
	matched, copies := s.Seeds.matchedBy(h), float64(max(count, 0))
	for range matched {
		copies *= CloseShare
	}
	return Unseen{matched * rules.MismatchLoss(), copies}
}
