package hit

import "github.com/gmap/gmap/align/internal/dp"

// Rules are the options of package align by which hits are scored and accepted.
type Rules struct {
	dp.Scores
	ClipCost      int
	EndToEnd      bool
	MinScore      int
	MinSeedLength int
}

// rivalMismatches is how far behind the best a hit may be and still be worth work. Further back it hardly lowers MAPQ.
const rivalMismatches = 2

// MismatchLoss is how much less a mismatch scores than a match. Thresholds are multiples of it, so they suit any scores.
func (u *Rules) MismatchLoss() int { return u.Match + u.Mismatch }

// RivalLoss is by how much a hit may trail the best and still matter as its rival.
func (u *Rules) RivalLoss() int { return rivalMismatches * u.MismatchLoss() }

// EndCost returns the cost of clipping an end of a read, which may lie beyond its contig.
func (u *Rules) EndCost(overhangs bool) int {
	if u.EndToEnd && !overhangs {
		return dp.NoClip
	}
	return u.ClipCost
}

// ClipCosts returns what it costs to align only a stretch of a strand.
func (u *Rules) ClipCosts(r *Read, aligned Span) int {
	return u.ClipCost * (min(aligned.Start, 1) + min(r.Length()-aligned.End, 1))
}
