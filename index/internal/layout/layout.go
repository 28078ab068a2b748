package layout

import (
	"crypto/md5"
	"slices"
	"sort"

	"github.com/gmap/gmap/index/internal/container"
	"github.com/gmap/gmap/index/internal/packed"
	"github.com/gmap/gmap/internal/memory"
)

// A Layout is a reference's contigs, and how they lie in its Text.
type Layout struct {
	*Text
	names   []byte
	contigs []contig
	origins []coordinate // where each segment starts
	gaps    []gap
}

// These three types are also the records of the file's sections.

type contig struct {
	nameEnd, length uint64
	md5             [md5.Size]byte
}

// A coordinate is a contig in the high half and an offset in the low half.
type coordinate uint64

// A gap is a run of one letter that matches nothing.
type gap struct {
	start          coordinate
	length, letter uint32
}

func at(contig, offset int) coordinate { return coordinate(contig)<<32 | coordinate(offset) }

// Contigs returns the number of contigs, until TakeContigs.
func (l *Layout) Contigs() int { return len(l.contigs) }

// TakeContigs calls visit with each contig of a loaded layout, and then lets go of
// their sections: a list that the caller keeps takes their place in memory.
func (l *Layout) TakeContigs(visit func(name string, length int, digest [md5.Size]byte)) {
	names := string(l.names) // one allocation, however many contigs
	l.file.Release(l.names)
	var nameStart uint64
	for i := range l.contigs {
		c := &l.contigs[i]
		visit(names[nameStart:c.nameEnd], int(c.length), c.md5)
		nameStart = c.nameEnd
	}
	l.file.Release(memory.Cast[byte](l.contigs))
	l.names = nil
	l.contigs = nil
}

func (l *Layout) name(contig int) []byte {
	var start uint64
	if contig > 0 {
		start = l.contigs[contig-1].nameEnd
	}
	return l.names[start:l.contigs[contig].nameEnd]
}

// Bytes returns the size of all but the text's symbols, in memory.
func (l *Layout) Bytes() int { return l.tableBytes() + 4*len(l.buckets) }

func (l *Layout) tableBytes() int {
	return len(l.names) + 32*len(l.contigs) + 16*len(l.origins) + 16*len(l.gaps)
}

// Place returns where the match of a given length that ends at text position end lies.
func (l *Layout) Place(end, length int) (contig, start int, reverse bool) {
	reverse = end >= l.forward
	// The strand is unpredictable, so a mask chooses and not a branch.
	ifReverse := (l.forward - 1 - end) >> 63
	p := (end-length)&^ifReverse | (l.length-end)&ifReverse
	segment := l.segment(p)
	origin := l.origins[segment]
	return int(origin >> 32), int(uint32(origin)) + p - int(l.separators[segment]) - 1, reverse
}

// Extract appends a stretch of a contig to dst. It calls symbols to append the
// letters between two positions of one segment.
func (l *Layout) Extract(dst []byte, contig, start, end int, symbols func(dst []byte, from, to int) []byte) []byte {
	here := at(contig, start)
	stop := at(contig, end)
	dst = slices.Grow(dst, end-start)
	// The first segment and the first gap that end after here. Together they tile the contig.
	segment := sort.Search(len(l.origins), func(i int) bool { return l.segmentEnd(i) > here })
	gaps := l.gaps[sort.Search(len(l.gaps), func(i int) bool { return l.gaps[i].end() > here }):]
	for here < stop {
		if len(gaps) > 0 && gaps[0].start <= here {
			for gapEnd := min(stop, gaps[0].end()); here < gapEnd; here++ {
				dst = append(dst, byte(gaps[0].letter))
			}
			gaps = gaps[1:]
			continue
		}
		if segment == len(l.origins) || l.origins[segment] > here || l.segmentEnd(segment) <= here {
			l.file.Fail("its segments and gaps do not cover a contig")
		}
		next := min(stop, l.segmentEnd(segment))
		from := int(l.separators[segment]) + 1 + int(here-l.origins[segment])
		dst = symbols(dst, from, from+int(next-here))
		here = next
		segment++
	}
	return dst
}

// HasGap reports whether a contig has a letter that matches nothing.
func (l *Layout) HasGap(contig int) bool {
	i := sort.Search(len(l.gaps), func(i int) bool { return l.gaps[i].start >= at(contig, 0) })
	return i < len(l.gaps) && l.gaps[i].start < at(contig+1, 0)
}

func (g gap) end() coordinate { return g.start + coordinate(g.length) }

func (l *Layout) segmentEnd(i int) coordinate {
	return l.origins[i] + coordinate(l.separators[i+1]-l.separators[i]-1)
}

// Write adds the layout's sections to a file, all but the text's symbols.
func (l *Layout) Write(w *container.Writer) {
	w.Bytes("layout.names", l.names)
	w.Bytes("layout.contigs", memory.Cast[byte](l.contigs))
	w.Words("layout.separators", l.separators)
	w.Bytes("layout.origins", memory.Cast[byte](l.origins))
	w.Bytes("layout.gaps", memory.Cast[byte](l.gaps))
}

// WriteSymbols adds the packed text to a file.
func (l *Layout) WriteSymbols(w *container.Writer) { w.Words("text", l.Symbols.Words) }

// Load reads what Write and, if it was called, WriteSymbols wrote.
// It returns nil if f.Err is set.
func Load(f *container.File, width int, twoStrands bool) *Layout {
	l := &Layout{
		names:   f.Bytes("layout.names"),
		contigs: memory.Cast[contig](f.Bytes("layout.contigs")),
		origins: memory.Cast[coordinate](f.Bytes("layout.origins")),
		gaps:    memory.Cast[gap](f.Bytes("layout.gaps")),
	}
	separators := f.Words("layout.separators")
	if !f.Require(l.contigsAreSound(), "layout.contigs") || !f.Require(l.segmentsAreSound(separators), "layout.separators") {
		return nil
	}
	l.Text = newText(separators, width, twoStrands)
	l.file = f
	if f.Has("text") {
		l.Symbols.Words = f.Unchecked("text", packed.WordsFor(l.forward, width))
	}
	if f.Err() != nil {
		return nil
	}
	return l
}

func (l *Layout) contigsAreSound() bool {
	var nameEnd uint64
	for i := range l.contigs {
		c := &l.contigs[i]
		if c.nameEnd < nameEnd || c.length > MaxContig {
			return false
		}
		nameEnd = c.nameEnd
	}
	return nameEnd == uint64(len(l.names))
}

func (l *Layout) segmentsAreSound(separators []uint64) bool {
	if len(l.origins) == 0 || len(separators) != len(l.origins)+1 || separators[0] != 0 {
		return false
	}
	for i, origin := range l.origins {
		length := separators[i+1] - separators[i] - 1
		if length == 0 || length > MaxContig || int(origin>>32) >= len(l.contigs) ||
			uint64(uint32(origin))+length > l.contigs[origin>>32].length {
			return false
		}
	}
	return true
}
