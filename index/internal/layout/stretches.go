package layout

import (
	"math/bits"
	"slices"

	"github.com/gmap/gmap/index/internal/packed"
	"github.com/gmap/gmap/index/internal/prefetch"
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
	// Places come in any order, so this search by halves takes no branch on them.
	segment := 0
	for left := len(l.origins); left > 1; left -= left / 2 {
		_, isAfter := bits.Sub64(uint64(here), uint64(l.origins[segment+left/2]), 0)
		segment += left / 2 & (int(isAfter) - 1)
	}
	c.first = l.origins[segment]
	c.stop = l.segmentEnd(segment)
	c.position = int(l.separators[segment]) + 1
}

// AppendStretches appends n letters from each position, where they lie within one segment.
// In DNA they may be on either strand. It may write to the spare capacity of dst.
func (t *Text) AppendStretches(dst []byte, letters string, positions []int, n int) []byte {
	// A stretch may cross into a second line.
	load := func(p int) {
		prefetch.Line(t.WordOf(p))
		prefetch.Line(t.WordOf(p + n))
	}
	for _, p := range positions {
		load(p)
	}
	if !t.TwoStrands {
		for _, p := range positions {
			dst = t.AppendLetters(dst, letters, p, p+n)
		}
		return dst
	}
	verified := t.file.Verified()
	dst = slices.Grow(dst, len(positions)*n+packed.BasesPerWord)
	for i, p := range positions {
		if prefetch.Repeating && i+prefetch.Ahead < len(positions) {
			load(positions[i+prefetch.Ahead])
		}
		stored := min(p, t.length-p-n)
		strand := 0
		if stored != p {
			strand = 1
		}
		if !verified {
			t.file.Check(t.Symbols.Span(stored, stored+n))
		}
		packed.Spell(dst[len(dst):cap(dst)], t.Symbols.Words, stored, n, strand)
		dst = dst[:len(dst)+n]
	}
	return dst
}
