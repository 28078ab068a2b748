// Package mem lists the maximal exact matches (MEMs) between a long DNA query
// and an indexed text, in order and in bounded memory, on any search.Engine.
//
// With L the least length wanted, the query's positions are taken in groups.
// Every MEM that starts in the group from a to b-1 holds the group's core, the
// bases from b-1 to a+L-1. So only the cores are looked up, and their places are
// extended both ways.
//
// Most places of a core in a repeat belong to matches that started earlier. Rows
// are sorted by the bases before them, so those are one range among the core's
// rows: that of the bases from a-1 to a+L-1. The rest are the group's candidates.
// A group with many is halved, which lengthens its cores, and the candidates of
// a single start are exactly its MEMs. So no group locates more than O(L) rows
// in vain (groups.go). A small text also gets a census of its k-mers, which
// settles most groups without the index (census.go, diagonal.go).
//
// Extending a match costs its length in words, except along a tandem repeat,
// which is skipped (extend.go). A start with too many MEMs to hold is sorted in
// passes (crowd.go). MEMs that occur once in the text are seeds of one place,
// and come from package smem (unique.go); mums.go picks those that occur once
// in the query too.
package mem

import (
	"cmp"

	"github.com/gmap/gmap/index/internal/layout"
	"github.com/gmap/gmap/index/internal/prefetch"
	"github.com/gmap/gmap/index/internal/search"
	"github.com/gmap/gmap/index/internal/smem"
)

// A MEM is a stretch of the query and one of its places.
type MEM struct {
	Start, Length int32
	place         int // twice its Position, plus 1 on the reverse strand
}

// Position returns where the match starts in the text's forward part.
func (m MEM) Position() int { return m.place >> 1 }

// Strand returns Forward or Reverse.
func (m MEM) Strand() Strands { return Forward << (m.place & 1) }

func compare(a, b MEM) int {
	switch {
	case a.Start != b.Start:
		return cmp.Compare(a.Start, b.Start)
	case a.place != b.place:
		return cmp.Compare(a.place, b.place)
	}
	return cmp.Compare(a.Length, b.Length)
}

// Strands is a set of the text's strands.
type Strands uint8

// The strands, and the set of both.
const (
	Forward Strands = 1 << iota
	Reverse
	Both = Forward | Reverse
)

// A sink takes the next MEMs in order, which are valid during the call, and reports whether to go on.
type sink func([]MEM) bool

// tuning holds the sizes that bound memory, and the thresholds of the shortcuts. Tests lower them.
type tuning struct {
	window     int // starts in a window
	fewRows    int // a core with no more is located without a second search
	candidates int // a group with no more, plus one for every 4 bases of L, is not halved
	batchRows  int // located at a time
	crowd      int // MEMs of one start that a pass sorts
	chunkRows  int // rows of a crowd that are skipped together
	kept       int // MEMs that a search keeps for later, at least; and as many that the survey holds
	probe      int // bases compared before looking for a tandem repeat
	patience   int // bases compared for each that is examined for a period
}

var defaultTuning = tuning{
	window: 1 << 16, fewRows: 2, candidates: 4, batchRows: 1 << 13,
	crowd: 1 << 18, chunkRows: 1 << 12, kept: 1 << 19, probe: 256, patience: 32,
}

// A Finder holds the working memory for one goroutine.
type Finder struct {
	*Search // the latest

	layout   *layout.Text
	engine   search.Engine
	extender extender
	seeds    smem.Finder

	census      *Census // or nil
	screening   bool    // whether this search uses it
	frequencies []frequency
	burst       burst
	diagonal    diagonal

	wanted Strands
	emit   sink

	groups []group
	ends   []int // text positions that located groups refer to
	leaves []*group
	rows   []int
	found  []MEM
	chunks []chunk
	saved  []MEM // for Search.kept

	textLines prefetch.List
}

// NewFinder returns a finder for a text that holds its symbols. The text's finders share one census.
func NewFinder(text *layout.Text, census *Census) *Finder {
	return &Finder{layout: text, census: census, extender: extender{text: text}}
}

// NewDecodingFinder returns a finder for the text of a self-index.
func NewDecodingFinder(text *layout.Text, extract Extractor) *Finder {
	return &Finder{layout: text, extender: extender{text: newDecoded(text, extract, mostBlocks)}}
}

// longest runs one search by itself.
func (f *Finder) longest(q search.Query) *search.Result {
	f.engine.Reset(f.query.Bases, 1, 1)
	f.engine.Submit(0, q)
	for {
		if results := f.engine.Advance(); len(results) > 0 {
			return &results[0]
		}
	}
}

// newMEM describes the match that ends at a position of the text.
func (f *Finder) newMEM(start, length, end int) MEM {
	place := 2 * (end - length)
	if f.strandOf(end) == Reverse {
		place = 2*(f.layout.Len()-end) + 1
	}
	return MEM{int32(start), int32(length), place}
}

func (f *Finder) strandOf(end int) Strands {
	if end < f.layout.Forward() {
		return Forward
	}
	return Reverse
}
