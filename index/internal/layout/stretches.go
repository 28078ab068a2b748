package layout

import (
	"encoding/binary"
	"slices"
	"sort"

	"github.com/gmap/gmap/index/internal/packed"
	"github.com/gmap/gmap/internal/prefetch"
)

// A Cursor turns stretches of contigs into positions of the text. It is quickest
// when they come in order, since it tries the last one's segment first.
type Cursor struct {
	layout      *Layout
	first, stop coordinate // of that segment
	position    int        // of first
}

// Cursor returns a cursor for one goroutine.
func (l *Layout) Cursor() Cursor { return Cursor{layout: l} }

// Position returns where a stretch starts in the text as it reads on a strand, if it lies within one segment.
// The contig and the stretch's ends must be from 0 to MaxContig.
func (c *Cursor) Position(contig, start, length int, reverse bool) (p int, ok bool) {
	here := at(contig, start)
	if here < c.first || here >= c.stop {
		c.seek(here)
	}
	p = c.position + int(here-c.first)
	mirrored := c.layout.length - p - length
	if reverse {
		p = mirrored
	}
	return p, c.first <= here && here < c.stop && here+coordinate(length) <= c.stop
}

// seek moves to the last segment that starts at or before here, or to the first.
func (c *Cursor) seek(here coordinate) {
	l := c.layout
	segment := sort.Search(len(l.origins)-1, func(i int) bool { return l.origins[i+1] > here })
	c.first = l.origins[segment]
	c.stop = l.segmentEnd(segment)
	c.position = int(l.separators[segment]) + 1
}

// fourBases spells each byte of packed bases.
var fourBases = func() (words [256]uint32) {
	for codes := range words {
		for i := range 4 {
			words[codes] |= uint32("ACGT"[codes>>(2*i)&3]) << (8 * i)
		}
	}
	return words
}()

// AppendStretches appends n letters from each position, where they lie within one segment.
// In DNA they may be on either strand. It may write to the spare capacity of dst.
func (t *Text) AppendStretches(dst []byte, letters string, positions []int, n int) []byte {
	for _, p := range positions {
		prefetch.Line(t.WordOf(p))
	}
	if !t.TwoStrands {
		for _, p := range positions {
			dst = t.AppendLetters(dst, letters, p, p+n)
		}
		return dst
	}
	verified := t.file.Verified()
	dst = slices.Grow(dst, len(positions)*n+packed.BasesPerWord)
	for _, p := range positions {
		for done := 0; done < n; done += packed.BasesPerWord {
			from := p + done
			count := min(n-done, packed.BasesPerWord)
			stored := min(from, t.length-from-count)
			if !verified {
				t.file.Check(t.Symbols.Span(stored, stored))
			}
			// Strands come at random, so both are worked out, and the choice needs no branch.
			bases := packed.Bits(t.Symbols.Words, 2*stored)
			otherStrand := packed.ReverseComplement(bases) >> ((64 - 2*count) & 63)
			if stored != from {
				bases = otherStrand
			}
			spellWord((*[packed.BasesPerWord]byte)(dst[len(dst)+done:cap(dst)]), bases)
		}
		dst = dst[:len(dst)+n]
	}
	return dst
}

func spellWord(letters *[packed.BasesPerWord]byte, bases uint64) {
	eight := func(shift int) uint64 {
		return uint64(fourBases[byte(bases>>shift)]) | uint64(fourBases[byte(bases>>(shift+8))])<<32
	}
	binary.LittleEndian.PutUint64(letters[0:], eight(0))
	binary.LittleEndian.PutUint64(letters[8:], eight(16))
	binary.LittleEndian.PutUint64(letters[16:], eight(32))
	binary.LittleEndian.PutUint64(letters[24:], eight(48))
}
