package chain

import (
	"sort"

	"github.com/gmap/gmap/align/internal/cigar"
	"github.com/gmap/gmap/align/internal/hit"
)

// A match is a stretch of a strand of the read that equals the reference on a diagonal.
type match struct {
	hit.Span
	diagonal hit.Diagonal
	score    int // of its path, up to its end
}

func (m *match) inContig() hit.Span {
	return hit.Between(m.diagonal.Offset()+m.Start, m.diagonal.Offset()+m.End)
}

// position returns where a match ends, on a line that has each strand of each contig far from the next.
func (m *match) position() int { return int(m.diagonal) + m.End }

// shift returns the length of the deletion between two matches, which is negative for an insertion.
func (m *match) shift(next *match) int { return int(next.diagonal - m.diagonal) }

// between returns how many bases face each other between two matches, or if negative, by how many they overlap.
func (m *match) between(next *match) int { return next.Start - m.End + min(m.shift(next), 0) }

// precedes reports whether another match ends later, both in the read and in the reference.
func (m *match) precedes(next *match) bool { return m.End < next.End && m.position() < next.position() }

// A path is matches that follow each other. In an alignment, one mismatch or one gap parts each
// from the next, so some are empty. That form gives the score of any stretch by a binary search.
type path []match

func (p path) last() *match    { return &p[len(p)-1] }
func (p path) span() hit.Span  { return hit.Between(p[0].Start, p.last().End) }
func (p path) isReverse() bool { return p[0].diagonal.Reverse() }
func (p path) from(at int) path {
	return p[sort.Search(len(p), func(i int) bool { return p[i].End >= at }):]
}

// scoreAt returns the score of an alignment up to an offset in its strand.
func (p path) scoreAt(at, matchScore int) int {
	m := &p.from(min(at, p.last().End))[0]
	return m.score - min(max(m.End-at, 0), m.Length())*matchScore
}

// isNear reports whether a long gap might lead from one path to another, or back. Their diagonals may drift.
func (p path) isNear(q path) bool {
	return min(hit.Distance(p.last().diagonal, q[0].diagonal), hit.Distance(q.last().diagonal, p[0].diagonal)) <= 2*maxLongGap
}

// meets reports whether two paths lay some base of the read on the same one of the reference.
func (p path) meets(q path) bool {
	if p[0].diagonal.Contig() != q[0].diagonal.Contig() || p.isReverse() != q.isReverse() {
		return false
	}
	p, q = p.from(q[0].Start), q.from(p[0].Start)
	for len(p) > 0 && len(q) > 0 {
		if p[0].diagonal == q[0].diagonal && p[0].Overlap(q[0].Span) > 0 {
			return true
		}
		if p[0].End > q[0].End {
			p, q = q, p
		}
		p = p[1:]
	}
	return false
}

// appendOps appends the operations that lead from the end of a match to that of a path.
func (p path) appendOps(ops []uint32, last *match) []uint32 {
	for i := range p {
		between := last.between(&p[i])
		ops = cigar.Append(ops, cigar.Match, max(between, 0))
		ops = appendShift(ops, last.shift(&p[i]))
		ops = cigar.Append(ops, cigar.Match, p[i].Length()+min(between, 0))
		last = &p[i]
	}
	return ops
}

func appendShift(ops []uint32, shift int) []uint32 {
	if shift < 0 {
		return cigar.Append(ops, cigar.Insertion, -shift)
	}
	return cigar.Append(ops, cigar.Deletion, shift)
}

// sequenced returns the stretch of the read, as sequenced, from a path's start to its end.
func (c *Chainer) sequenced(p path) hit.Span { return c.read.OnStrand(p.span(), p.isReverse()) }

// lossIn returns by how much an alignment falls short of matching a stretch of the read as sequenced.
func (c *Chainer) lossIn(p path, s hit.Span) int {
	s = c.read.OnStrand(s, p.isReverse())
	return s.Length()*c.rules.Match - p.scoreAt(s.End, c.rules.Match) + p.scoreAt(s.Start, c.rules.Match)
}

// core returns a seed without its ends, where a gap beside it may have been put just as well.
func core(seed hit.Span) hit.Span {
	const longestHomopolymer = 8 // of most
	margin := min(seed.Length()/4, longestHomopolymer)
	return hit.Between(seed.Start+margin, seed.End-margin)
}
