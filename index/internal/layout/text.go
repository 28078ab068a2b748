// Package layout turns contigs into the one text that is indexed, and positions
// in that text back into contigs.
//
// A segment is a longest run of letters that can match. The text is the
// segments with a separator before, between and after them, so that no match
// crosses an N or a contig's end, and a run of any number of N costs one
// symbol. For DNA the reverse complement of all that follows, sharing the
// middle separator:
//
//	contigs  ACNNG, TT
//	text     $AC$G$TT$AA$C$GT$
//
// One search then covers both strands. Only the forward part is stored.
package layout

import (
	"math/bits"

	"github.com/gmap/gmap/index/internal/container"
	"github.com/gmap/gmap/index/internal/packed"
)

// A Text is the indexed text: its separators and, unless the index is a
// self-index, its symbols.
type Text struct {
	// Symbols holds the forward part, with 0 for a separator.
	Symbols    packed.Array
	TwoStrands bool

	forward    int      // length of the forward part
	length     int      // of the whole text
	separators []uint64 // their positions in the forward part
	// buckets[p>>bucketShift] is the last separator at or before the bucket's start.
	buckets     []uint32
	bucketShift uint
	file        *container.File
}

func newText(separators []uint64, width int, twoStrands bool) *Text {
	t := &Text{Symbols: packed.Array{Width: width}, TwoStrands: twoStrands, separators: separators}
	t.forward = int(separators[len(separators)-1]) + 1
	t.length = t.forward
	if twoStrands {
		t.length = 2*t.forward - 1
	}
	// Few segments get many buckets, so that most buckets hold no separator.
	t.bucketShift = uint(bits.Len(uint(t.forward / (len(separators) + min(16*len(separators), 1<<14)))))
	t.buckets = make([]uint32, t.forward>>t.bucketShift+2)
	last := 0
	for bucket := range t.buckets {
		for last+1 < len(separators) && int(separators[last+1]) <= bucket<<t.bucketShift {
			last++
		}
		t.buckets[bucket] = uint32(last)
	}
	return t
}

// Len returns the number of symbols, separators and both strands included.
func (t *Text) Len() int { return t.length }

// Forward returns the length of the forward part. A match that ends before it is on the forward strand.
func (t *Text) Forward() int { return t.forward }

// SymbolBytes returns the size of the packed symbols.
func (t *Text) SymbolBytes() int { return 8 * packed.WordsFor(t.forward, t.Symbols.Width) }

// Separators returns their positions in the forward part. The caller must not change them.
func (t *Text) Separators() []uint64 { return t.separators }

// segment returns the number of the last separator at or before p, in the forward part.
func (t *Text) segment(p int) int {
	bucket := p >> (t.bucketShift & 63)
	first, last := int(t.buckets[bucket]), int(t.buckets[bucket+1])
	for first < last {
		middle := (first + last + 1) >> 1
		if int(t.separators[middle]) <= p {
			first = middle
		} else {
			last = middle - 1
		}
	}
	return first
}

// Room returns the number of symbols from position p, which is not 0, up to the next separator.
func (t *Text) Room(p int) int {
	// The strand is unpredictable, so a mask chooses and not a branch.
	ifReverse := (t.forward - 1 - p) >> 63
	stored := min(p, t.length-p)
	if !t.TwoStrands {
		stored = p
	}
	return (int(t.separators[t.segment(stored-1)+1+ifReverse]) - stored) ^ ifReverse
}

// Window returns the 64 bits of symbols that start at p. Only the first Room(p) are the text's.
func (t *Text) Window(p int) uint64 {
	if p < t.forward {
		return t.Symbols.Window(p)
	}
	return packed.ReverseComplement(packed.BasesBefore(t.Symbols.Words, t.length-p))
}

// Common returns how many symbols, up to limit, agree between the pattern from
// at on and the text from position p on, which is not 0. It compares a word at a time.
func (t *Text) Common(pattern packed.Array, at, p, limit int) int {
	limit = min(limit, t.Room(p))
	if p < t.forward {
		t.file.Check(t.Symbols.Span(p, p+limit))
		return packed.Common(pattern, at, t.Symbols, p, limit)
	}
	end := t.length - p
	t.file.Check(t.Symbols.Span(max(0, end-limit-packed.BasesPerWord), end))
	return packed.CommonReversed(pattern.Words, at, t.Symbols.Words, end, limit)
}

// CommonBlocks is Common for DNA in a verified file. It is the quicker if packed.BlockBases from p on are in the cache.
func (t *Text) CommonBlocks(pattern []uint64, at, p, limit int) int {
	strand := int(uint(t.forward-1-p) >> 63)
	return packed.CommonOnStrand(pattern, at, t.Symbols.Words, min(p, t.length-p), min(limit, t.Room(p)), strand)
}

// WordOf returns the stored word that holds position p, for prefetching.
func (t *Text) WordOf(p int) *uint64 {
	if t.TwoStrands {
		p = min(p, t.length-p)
	}
	return &t.Symbols.Words[p*t.Symbols.Width>>6]
}

// AppendLetters appends the letters at positions from to to-1 of one forward segment.
func (t *Text) AppendLetters(dst []byte, letters string, from, to int) []byte {
	t.file.Check(t.Symbols.Span(from, to))
	if t.TwoStrands {
		return packed.AppendBases(dst, t.Symbols.Words, from, to)
	}
	width, mask := t.Symbols.Width, packed.Mask(t.Symbols.Width)
	for perWord := 64 / width; from < to; from += perWord {
		window := t.Symbols.Window(from)
		for range min(perWord, to-from) {
			dst = append(dst, letters[window&mask])
			window >>= width & 63
		}
	}
	return dst
}
