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

// Gaps returns the number of insertions and deletions.
func Gaps(ops []uint32) (gaps int) {
	for _, op := range ops {
		if kind, _ := Split(op); kind == Insertion || kind == Deletion {
			gaps++
		}
	}
	return gaps
}

// LeftAlign returns, in the memory of dst, the alignment of read to text with each gap as far left as it can be.
// The operations begin and end with a match, and so do the results. In those, a match stands between any two gaps:
// where an insertion touched a deletion, a letter of each is paired. Only that can lower the score.
func LeftAlign(dst, ops []uint32, read, text []byte) []uint32 {
	dst = dst[:0]
	inRead, inText := 0, 0
	for _, op := range ops {
		if kind, length := Split(op); kind == Match {
			dst = Append(dst, Match, length)
		} else {
			dst = appendGap(dst, op, read, text, inRead, inText)
		}
		readLength, textLength := Spans(op)
		inRead += readLength
		inText += textLength
	}
	return dst
}

// appendGap adds a gap to operations that end at two offsets, and moves it left.
func appendGap(ops []uint32, gap uint32, read, text []byte, inRead, inText int) []uint32 {
	kind, length := Split(gap)
	if length == 0 {
		return ops
	}
	ops, last := ops[:len(ops)-1], ops[len(ops)-1]
	lastKind, lastLength := Split(last)
	lastInRead, lastInText := Spans(last)
	if lastKind == kind {
		return appendGap(ops, Op(kind, lastLength+length), read, text, inRead-lastInRead, inText-lastInText)
	}
	if lastKind != Match {
		ops = appendGap(ops, Op(lastKind, lastLength-1), read, text, inRead-lastInRead, inText-lastInText)
		pastRead, pastText := Spans(Op(kind, 1))
		return appendGap(Append(ops, Match, 1), Op(kind, length-1), read, text, inRead+pastRead, inText+pastText)
	}
	letters, at := text, inText
	if kind == Insertion {
		letters, at = read, inRead
	}
	room := lastLength - 1 // a match stays, unless the gap can join its like
	if len(ops) > 0 && int(ops[len(ops)-1]&15) == kind {
		room++
	}
	passed := 0
	for passed < room && letters[at-passed-1] == letters[at-passed-1+length] {
		passed++
	}
	if passed == lastLength {
		ops = appendGap(ops, gap, read, text, inRead-passed, inText-passed)
	} else {
		ops = append(ops, Op(Match, lastLength-passed), gap)
	}
	return Append(ops, Match, passed)
}
