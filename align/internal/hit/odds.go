package hit

import "math"

// PhredPerMismatch is how much less likely a place is for each further mismatch: 1 in 200, between the rates of errors and of variants.
const PhredPerMismatch = 23

// Odds has the odds that a place is the true one against a place that leads it by so much.
type Odds []float64

// NewOdds returns the table for some rules.
func NewOdds(rules *Rules) (table Odds) {
	const negligible = 100 // in Phred: even 10,000 such places leave a MAPQ of 60
	for lead := 0; lead*PhredPerMismatch <= negligible*rules.MismatchLoss(); lead++ {
		table = append(table, math.Pow(10, -float64(lead*PhredPerMismatch)/float64(10*rules.MismatchLoss())))
	}
	return table
}

// Of takes a negative lead for a tie.
func (t Odds) Of(lead int) float64 {
	if lead >= len(t) {
		return 0
	}
	return t[max(lead, 0)]
}
