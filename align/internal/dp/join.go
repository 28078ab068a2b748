package dp

import (
	"slices"

	"github.com/gmap/gmap/align/internal/cigar"
)

const (
	// flankMatches is the score, in matches, from which a stretch between two gaps is no accident.
	flankMatches = 12
	// chanceMatches is what further gaps gain by chance among the letters of a long one: in 99.9% of replaced stretches, no more.
	chanceMatches = 12
	// structuralLength is where structural variants begin, by custom. Two gaps that add up to less are as likely two small variants.
	structuralLength = 50
	// joinRadius is how many letters may be taken for replaced, beside the gap that the lengths force.
	joinRadius = 100
)

// A Joiner keeps chance matches from breaking up a long gap. Where new letters replace a stretch,
// the best alignment often strings a few of them together, with a short gap for each.
type Joiner struct {
	scores Scores
	strict *Aligner // charges each gap for what chance could gain by it
	joined []uint32
	trace  []uint32
}

// NewJoiner returns a joiner for one goroutine.
func NewJoiner(scores Scores) *Joiner {
	strict := scores
	strict.GapOpen += chanceMatches * scores.Match
	return &Joiner{scores: scores, strict: New(strict)}
}

// Join returns an alignment with fewer gaps around each long one, where that loses no more than chance explains.
// The operations begin and end with a match. The result is valid until the next call.
func (j *Joiner) Join(ops []uint32, read, text []byte) []uint32 {
	if !slices.ContainsFunc(ops, j.isLongGap) {
		return ops
	}
	j.joined = j.joined[:0]
	first, inRead, inText := 0, 0, 0 // the operations since the last flank, and their letters
	for i, op := range ops {
		readLength, textLength := cigar.Spans(op)
		if i == 0 || i == len(ops)-1 || j.scores.Of(ops[i:i+1], read[inRead:], text[inText:]) >= flankMatches*j.scores.Match {
			j.joined = cigar.Extend(j.joined, j.withFewerGaps(ops[first:i], read[:inRead], text[:inText]))
			j.joined = cigar.Extend(j.joined, ops[i:i+1])
			read, text = read[inRead+readLength:], text[inText+textLength:]
			first, inRead, inText = i+1, 0, 0
			continue
		}
		inRead += readLength
		inText += textLength
	}
	return j.joined
}

func (j *Joiner) isLongGap(op uint32) bool {
	kind, length := cigar.Split(op)
	return kind != cigar.Match && j.scores.IsLong(length)
}

// withFewerGaps returns the operations between two flanks, or simpler ones for the same letters.
func (j *Joiner) withFewerGaps(ops []uint32, read, text []byte) []uint32 {
	shorter, net := min(len(read), len(text)), max(len(read)-len(text), len(text)-len(read))
	if shorter >= max(net, structuralLength) { // noise, which a long insertion and deletion would turn into two false variants
		return ops
	}
	isStructural := net >= structuralLength
	if gaps := cigar.Gaps(ops); gaps < 2 || gaps == 2 && !isStructural || !slices.ContainsFunc(ops, j.isLongGap) {
		return ops
	}
	p := Problem{Read: read, Text: text, StartClip: Pinned, EndClip: Pinned}
	if len(read) > len(text) { // the shorter side makes the smaller matrix
		p.Read, p.Text = text, read
	}
	radius := min(len(p.Read), joinRadius)
	p.Low, p.High = -radius, len(p.Text)-len(p.Read)+radius
	if _, ok := j.strict.Align(p); !ok {
		return ops
	}
	j.trace, _ = j.strict.Trace(j.trace)
	if len(read) > len(text) {
		cigar.Transpose(j.trace)
	}
	loss := j.scores.Of(ops, read, text) - j.scores.Of(j.trace, read, text)
	if cigar.Gaps(j.trace) >= cigar.Gaps(ops) || loss > 2*chanceMatches*j.scores.Match { // more is a noisy stretch, with many true gaps
		return ops
	}
	return j.trace
}
