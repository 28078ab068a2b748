package oracle

import "strings"

// Scores are those of a gapped alignment. A gap of n letters costs GapOpen + n·GapExtend.
// Unless LongGap is 0, the letters after that many cost a twentieth, and their sum is rounded up.
type Scores struct{ Match, Mismatch, GapOpen, GapExtend, LongGap int }

// Pair returns the score of two upper-case letters.
func (s Scores) Pair(a, b byte) int {
	switch {
	case strings.IndexByte("ACGT", a) < 0 || strings.IndexByte("ACGT", b) < 0:
		return -1
	case a == b:
		return s.Match
	}
	return -s.Mismatch
}

// Gap returns the cost of a gap.
func (s Scores) Gap(length int) int {
	if s.LongGap == 0 || length <= s.LongGap {
		return s.GapOpen + length*s.GapExtend
	}
	return s.Gap(s.LongGap) + ((length-s.LongGap)*s.GapExtend+19)/20
}

// Ends has the costs of leaving out letters at each end of a read. A pair of letters is then first or last.
// A negative cost pins the end of the read to that of the text.
type Ends struct {
	StartClip, EndClip int
	OnlyOverhang       bool // letters are left out only beyond the text
}

// Gotoh returns the best score of a read in a text, from whole matrices and by trying gaps of every length.
// No two gaps touch. Scores below -2²⁰ count as no alignment.
func Gotoh(read, text []byte, s Scores, ends Ends) (best int, ok bool) {
	const none = -1 << 40
	gaps := make([]int, len(read)+len(text)+1)
	for length := range gaps {
		gaps[length] = s.Gap(length)
	}
	best = none
	// The best paths through i letters of the read and j of the text: those that end in a pair, and all.
	paired, anyWay := make([][]int, len(read)+1), make([][]int, len(read)+1)
	for i := range paired {
		paired[i], anyWay[i] = make([]int, len(text)+1), make([]int, len(text)+1)
		for j := range paired[i] {
			score := none
			if i == 0 && j == 0 && ends.StartClip < 0 {
				score = 0
			}
			if i > 0 && j > 0 {
				before := anyWay[i-1][j-1]
				if ends.StartClip >= 0 && (i == 1 || j == 1 || !ends.OnlyOverhang) {
					before = max(before, -ends.StartClip*min(i-1, 1))
				}
				score = before + s.Pair(read[i-1], text[j-1])
			}
			paired[i][j] = score
			if ends.EndClip >= 0 && i > 0 && (i == len(read) || j == len(text) || !ends.OnlyOverhang) {
				best = max(best, score-ends.EndClip*min(len(read)-i, 1))
			}
			for from := range i {
				score = max(score, paired[from][j]-gaps[i-from])
			}
			for from := range j {
				score = max(score, paired[i][from]-gaps[j-from])
			}
			anyWay[i][j] = score
		}
	}
	if ends.EndClip < 0 {
		best = anyWay[len(read)][len(text)]
	}
	return best, best >= -1<<20
}
