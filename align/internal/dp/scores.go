package dp

import "github.com/gmap/gmap/align/internal/cigar"

// Scores are positive, but for GapOpen and LongGap, which may be 0.
type Scores struct {
	Match, Mismatch, GapOpen, GapExtend int
	// LongGap is how many letters of a gap cost GapExtend in full, or 0 for all.
	LongGap int
}

const (
	// AmbiguousCost is the cost of a pair in which either letter is not A, C, G or T.
	AmbiguousCost = 1
	// LongGapDiscount divides the cost of a gap's letters after the first LongGap. A long gap is
	// one event, whatever its length. By default, flanks of 550 bases pay for a gap of 10,000.
	LongGapDiscount = 20
)

// Gap returns the cost of a gap, rounded up.
func (s *Scores) Gap(length int) int {
	switch {
	case length == 0:
		return 0
	case !s.IsLong(length):
		return s.GapOpen + length*s.GapExtend
	}
	further := (length - s.LongGap) * s.GapExtend
	return s.GapOpen + s.LongGap*s.GapExtend + (further+LongGapDiscount-1)/LongGapDiscount
}

// LongestGap returns the most letters that a gap may have for a cost.
func (s *Scores) LongestGap(cost int) int {
	if further := cost - s.Gap(s.LongGap); s.LongGap > 0 && further > 0 {
		return s.LongGap + further*LongGapDiscount/s.GapExtend
	}
	return max(cost-s.GapOpen, 0) / s.GapExtend
}

// IsLong reports whether a gap has letters that are discounted.
func (s *Scores) IsLong(length int) bool { return s.LongGap > 0 && length > s.LongGap }

// MismatchCost returns the cost of two upper-case letters that are not one base.
func (s *Scores) MismatchCost(a, b byte) int {
	if codes[a]|codes[b] >= ambiguous {
		return AmbiguousCost
	}
	return s.Mismatch
}

// Of returns the score of operations without clips, which begin at the starts of a read and a text.
func (s *Scores) Of(ops []uint32, read, text []byte) (score int) {
	for _, op := range ops {
		inRead, inText := cigar.Spans(op)
		if inRead != inText {
			score -= s.Gap(inRead + inText)
		}
		for i, letter := range read[:min(inRead, inText)] {
			if letter == text[i] && codes[letter] != ambiguous {
				score += s.Match
			} else {
				score -= s.MismatchCost(letter, text[i])
			}
		}
		read, text = read[inRead:], text[inText:]
	}
	return score
}
