package chain

import (
	"slices"

	"github.com/gmap/gmap/align/internal/cigar"
	"github.com/gmap/gmap/align/internal/diagonal"
	"github.com/gmap/gmap/align/internal/dp"
	"github.com/gmap/gmap/align/internal/hit"
	"github.com/gmap/gmap/align/internal/reference"
)

const (
	// stepBases are aligned at a time. Fewer would not carry an extension across the bursts of errors in a nanopore read.
	stepBases = 128
	// radius is how far a step may stray from its diagonal. The band is then four vectors wide.
	radius = 31
	// maxDrop, in mismatches, is the most that a block loses between two anchors. An inversion of 100 bases loses more.
	maxDrop = 16
)

// A filler aligns the bases between and beyond anchors. The alignment that it is working on ends its matches.
type filler struct {
	rules    *hit.Rules
	ref      *reference.Reader
	comparer diagonal.Comparer
	dp       *dp.Aligner

	read       *hit.Read
	matches    path // of all the read's alignments
	ops, trace []uint32
	flipped    [2][]byte

	// The last text that was extracted.
	contig  int
	window  hit.Span
	letters []byte
}

func (f *filler) begin(r *hit.Read) {
	f.read, f.contig = r, -1
	// If the list outgrows this, the read's earlier alignments keep the old arrays alive.
	f.matches = slices.Grow(f.matches[:0], r.Length()/4)
}

// text returns what a stretch of a strand faces on a diagonal, as far as that lies on the contig.
func (f *filler) text(d hit.Diagonal, s hit.Span) []byte {
	const ahead = 128 // costs little more to extract, and often holds the next error
	s = f.ref.Clamp(d.Contig(), hit.Between(d.Offset()+s.Start, d.Offset()+s.End))
	if f.contig != d.Contig() || !f.window.Contains(s) {
		f.contig, f.window = d.Contig(), hit.Between(s.Start, s.End+ahead)
		f.letters = f.ref.Text(f.contig, f.window)
	}
	return f.letters[s.Start-f.window.Start:][:s.Length()]
}

// start begins an alignment, and returns the index of its first match.
func (f *filler) start(d hit.Diagonal, at int) int {
	f.matches = append(f.matches, match{Span: hit.Between(at, at), diagonal: d})
	return len(f.matches) - 1
}

// addMatches adds bases that are known to match.
func (f *filler) addMatches(length int) {
	last := f.matches.last()
	last.End += length
	last.score += length * f.rules.Match
}

// addDifference adds a mismatch or a gap, which takes so many bases of the read and of the text.
func (f *filler) addDifference(inRead, inText, cost int) {
	last := f.matches.last()
	at := last.End + inRead
	f.matches = append(f.matches, match{hit.Between(at, at), last.diagonal + hit.Diagonal(inText-inRead), last.score - cost})
}

// follow adds operations.
func (f *filler) follow(ops []uint32) {
	for _, op := range ops {
		inRead, inText := cigar.Spans(op)
		if inRead != inText {
			f.addDifference(inRead, inText, f.rules.Gap(inRead+inText))
			continue
		}
		last := f.matches.last()
		s := hit.Between(last.End, last.End+inRead)
		bases, text := s.Of(f.read.Strand(last.diagonal.Reverse())), f.text(last.diagonal, s)
		for _, offset := range f.comparer.Mismatches(bases, text) {
			f.addMatches(s.Start + int(offset) - f.matches.last().End)
			f.addDifference(1, 1, f.rules.MismatchCost(bases[offset], text[offset]))
		}
		f.addMatches(s.End - f.matches.last().End)
	}
}

// advanceTo aligns up to the end of an anchor, and reports whether it got there.
func (f *filler) advanceTo(next *match) bool {
	if !f.matches.last().precedes(next) || f.bridgeTo(next) {
		return true
	}
	f.extendTo(next.End)
	return f.matches.last().End > next.Start
}

// bridgeTo adds an anchor and what lies before it, if it is near and little is lost on the way.
func (f *filler) bridgeTo(next *match) bool {
	count, last := len(f.matches), *f.matches.last()
	gap, between := hit.Distance(last.diagonal, next.diagonal), last.between(next)
	if between > 2*stepBases || gap > radius || last.Length() == 0 {
		return false
	}
	// Most often there is one error, and nothing to search for.
	f.trace = appendShift(cigar.Append(f.trace[:0], cigar.Match, max(between, 0)), last.shift(next))
	f.follow(f.trace)
	loss := last.score + max(between, 0)*f.rules.Match - f.rules.Gap(gap) - f.matches.last().score
	if loss > 2*f.rules.Gap(1) || loss > 0 && gap > 0 {
		f.matches = append(f.matches[:count-1], last)
		if f.across(&last, next, min(3+between/4, radius), true) < -maxDrop*f.rules.MismatchLoss() {
			return false
		}
		f.follow(f.trace)
	}
	f.addMatches(next.End - f.matches.last().End)
	return true
}

// across makes the trace an alignment of all that lies between two matches, and returns its score or NoScore.
// That may stray so far from their diagonals. Unless gaps have their full cost, they would zigzag across any noise.
func (f *filler) across(last, next *match, stray int, isFullCost bool) int {
	shift := last.shift(next)
	p := dp.Problem{Low: -stray, High: max(shift, -shift) + min(stray, radius), StartClip: dp.Pinned, EndClip: dp.Pinned, FullCost: isFullCost}
	p.Read = f.read.Strand(last.diagonal.Reverse())[last.End:next.Start]
	p.Text = f.text(last.diagonal, hit.Between(last.End, next.Start+shift))
	if shift < 0 { // the rows of the matrix are the shorter side
		p.Read, p.Text = p.Text, p.Read
	}
	score, ok := f.dp.Align(p)
	if !ok {
		return hit.NoScore
	}
	f.trace, _ = f.dp.Trace(f.trace)
	if shift < 0 {
		cigar.Transpose(f.trace)
	}
	return score
}

// startBefore begins an alignment that reaches left from a match, at most to an offset, and returns the index of its first match.
func (f *filler) startBefore(m match, limit int) int {
	d, at := f.reach(m.diagonal, m.Start, limit)
	slices.Reverse(f.ops)
	first := f.start(d, at)
	f.follow(f.ops)
	f.addMatches(m.Length())
	return first
}

// extendTo extends the alignment to the right, at most to an offset.
func (f *filler) extendTo(limit int) {
	last := f.matches.last()
	f.reach(last.diagonal, last.End, limit)
	f.follow(f.ops)
}

// reach finds the operations that lead from an offset on a diagonal towards a limit on either side, and returns where they end.
// That is where they stop paying, unless clipping is forbidden.
func (f *filler) reach(d hit.Diagonal, at, limit int) (hit.Diagonal, int) {
	f.ops = f.ops[:0]
	for at != limit {
		to := at + min(max(limit-at, -stepBases), stepBases)
		aligned := f.step(f.problemOf(d, at, to))
		f.ops = cigar.Extend(f.ops, f.trace)
		direction := min(max(to-at, -1), 1)
		at += direction * aligned.ReadEnd
		d += hit.Diagonal(direction * (aligned.TextEnd - aligned.ReadEnd))
		if aligned.ReadEnd < stepBases/4 {
			break
		}
	}
	return d, at
}

// problemOf returns a step from one offset to another. One to the left has its letters backward.
func (f *filler) problemOf(d hit.Diagonal, from, to int) dp.Problem {
	p := dp.Problem{Low: -radius, High: radius, StartClip: dp.Pinned, FullCost: true}
	bases := f.read.Strand(d.Reverse())
	if from < to {
		p.Read, p.Text = bases[from:to], f.text(d, hit.Between(from, to+radius))
	} else {
		p.Read, p.Text = f.flip(0, bases[to:from]), f.flip(1, f.text(d, hit.Between(to-radius, from)))
	}
	switch {
	case f.rules.EndToEnd && len(p.Text) >= len(p.Read):
		p.EndClip = dp.NoClip
	case f.rules.EndToEnd || to == 0 || to == len(bases):
		p.EndClip, p.OnlyOverhang = f.rules.ClipCost, f.rules.EndToEnd
	}
	return p
}

// step makes the trace an alignment of the start of a problem, which may be empty.
func (f *filler) step(p dp.Problem) (aligned dp.Span) {
	equal := min(len(p.Read), len(p.Text))
	if mismatches := f.comparer.Mismatches(p.Read[:equal], p.Text); len(mismatches) > 0 {
		equal = int(mismatches[0])
	}
	f.trace = f.trace[:0]
	if equal >= min(stepBases/4, len(p.Read)) {
		f.trace = cigar.Append(f.trace, cigar.Match, equal)
		return dp.Span{ReadEnd: equal, TextEnd: equal}
	}
	if total, ok := f.dp.Align(p); ok && (total > -p.EndClip || p.OnlyOverhang) {
		f.trace, aligned = f.dp.Trace(f.trace)
	}
	return aligned
}

// flip returns letters backward, in one of two buffers.
func (f *filler) flip(buffer int, letters []byte) []byte {
	f.flipped[buffer] = append(f.flipped[buffer][:0], letters...)
	slices.Reverse(f.flipped[buffer])
	return f.flipped[buffer]
}
