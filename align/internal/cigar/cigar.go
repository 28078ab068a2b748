// Package cigar builds and tidies lists of alignment operations, in BAM's encoding.
package cigar

import "github.com/gmap/gmap/internal/samtag"

// The kinds of operation.
const (
	Match     = samtag.OpMatch // which includes mismatches
	Insertion = samtag.OpInsertion
	Deletion  = samtag.OpDeletion
	Clip      = samtag.OpSoftClip
)

// Op returns an operation.
func Op(kind, length int) uint32 { return uint32(length<<4 | kind) }

// Split returns an operation's kind and length.
func Split(op uint32) (kind, length int) { return int(op & 15), int(op >> 4) }

// Spans returns how many letters of the read and of the text an operation covers.
func Spans(op uint32) (inRead, inText int) {
	switch kind, length := Split(op); kind {
	case Match:
		return length, length
	case Deletion:
		return 0, length
	default:
		return length, 0
	}
}

// Append adds an operation, unless it is empty. It lengthens the last one if that is of its kind.
func Append(ops []uint32, kind, length int) []uint32 {
	last := len(ops) - 1
	switch {
	case length == 0:
		return ops
	case last >= 0 && int(ops[last]&15) == kind:
		ops[last] += uint32(length) << 4
		return ops
	}
	return append(ops, Op(kind, length))
}

// Extend appends each of more.
func Extend(ops, more []uint32) []uint32 {
	for _, op := range more {
		kind, length := Split(op)
		ops = Append(ops, kind, length)
	}
	return ops
}

// Transpose turns an alignment of a to b into that of b to a.
func Transpose(ops []uint32) {
	for i, op := range ops {
		if kind, _ := Split(op); kind != Match {
			ops[i] ^= Insertion ^ Deletion
		}
	}
}

// LengthenDeletion adds to the longest deletion. There must be one.
func LengthenDeletion(ops []uint32, more int) {
	longest := -1
	for i, op := range ops {
		if kind, _ := Split(op); kind == Deletion && (longest < 0 || op > ops[longest]) {
			longest = i
		}
	}
	ops[longest] += Op(Match, more)
}

// LeftAlign returns, in the memory of dst, the alignment of read to text with each gap as far left
// as it can be, and with gaps that touch joined to at most one insertion and one deletion.
// The operations begin and end with a match, and so do the results. The score does not fall.
func LeftAlign(dst, ops []uint32, read, text []byte) []uint32 {
	dst = dst[:0]
	var gap gapRun
	for _, op := range ops {
		switch kind, length := Split(op); kind {
		case Insertion:
			gap.inserted += length
		case Deletion:
			gap.deleted += length
		default:
			next := gapRun{inRead: gap.inRead + gap.inserted + length, inText: gap.inText + gap.deleted + length}
			dst = gap.appendShifted(dst, read, text)
			dst = Append(dst, Match, length)
			gap = next
		}
	}
	return dst
}

// A gapRun is the gaps between two matches, and where they begin.
type gapRun struct{ inRead, inText, inserted, deleted int }

// appendShifted moves the gap left across the last match of ops, and appends what it has passed after it.
func (g gapRun) appendShifted(ops []uint32, read, text []byte) []uint32 {
	if g.inserted+g.deleted == 0 {
		return ops
	}
	_, before := Split(ops[len(ops)-1])
	room := before
	if len(ops) == 1 {
		room-- // no gap at an end
	}
	passed := 0
	for ; passed < room && g.canShift(read, text); passed++ {
		g.inRead--
		g.inText--
	}
	ops = Append(ops[:len(ops)-1], Match, before-passed)
	switch {
	case passed == before:
		ops = g.joinLast(ops).appendShifted(withoutLastGaps(ops), read, text)
	case g.deleted == 0:
		ops = Append(ops, Insertion, g.inserted)
	default:
		insertion := gapRun{inRead: g.inRead, inText: g.inText, inserted: g.inserted} // may go further alone
		ops = Append(insertion.appendShifted(ops, read, text), Deletion, g.deleted)
	}
	return Append(ops, Match, passed)
}

// canShift reports whether the pair of letters before the gap is also the pair that ends it.
func (g gapRun) canShift(read, text []byte) bool {
	return read[g.inRead-1] == read[g.inRead-1+g.inserted] && text[g.inText-1] == text[g.inText-1+g.deleted]
}

// joinLast returns the gap with those that end ops added to its front.
func (g gapRun) joinLast(ops []uint32) gapRun {
	for _, op := range ops[len(withoutLastGaps(ops)):] {
		if kind, length := Split(op); kind == Insertion {
			g.inRead -= length
			g.inserted += length
		} else {
			g.inText -= length
			g.deleted += length
		}
	}
	return g
}

func withoutLastGaps(ops []uint32) []uint32 {
	for ops[len(ops)-1]&15 != Match {
		ops = ops[:len(ops)-1]
	}
	return ops
}
