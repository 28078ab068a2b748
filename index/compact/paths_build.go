package compact

import (
	"math/bits"
	"slices"

	"github.com/gmap/gmap/index/bwtrev"
	"github.com/gmap/gmap/index/internal/container"
	"github.com/gmap/gmap/index/internal/prefetch"
	"github.com/gmap/gmap/internal/memory"
)

// A SampledBWT also tells which of its rows have a sample.
type SampledBWT interface {
	bwtrev.BWT
	Sampled(row int) bool
}

// A draft is a stop under construction. Heavy ranges get drafts too, but only so
// that they are explored once.
type draft struct {
	rows uint64 // by packRange

	// Exploring finds these.
	following   uint32 // the next draft on its path, or 0
	toFollowing uint32 // symbols to that
	isNode      bool

	// Resolving finds these.
	resolved, kept bool
	leaf           uint8  // which of its rows goes the whole path
	nextNode       uint32 // the draft of the next node on its path, or 0
	toNextNode     uint32 // symbols to that
	toEnd          uint32 // symbols to the path's end
}

const (
	draftBytes  = 32
	draftsAhead = 16 // how far a pass over drafts prefetches
)

// A scout explores the suffix tree below one string.
type scout struct {
	bwtrev.Range
	last   uint32 // the last draft on its heavy path, or 0
	walked uint32 // symbols since that, or since the path began
}

// A pathBuilder explores every string that occurs e times or more. Strings that
// end at the same places have the same subtree, so a scout turns back at a range
// that has a draft, and leaves one every O(b) steps. That bounds the steps by
// the ranges, which nest, plus O(b) for each of the O(n/e) branches.
type pathBuilder struct {
	PathParameters
	bwt      SampledBWT
	drafts   []draft  // from 1 on
	table    []uint32 // of drafts, hashed by their rows
	scouts   []scout
	slots    []int
	children []bwtrev.Child
}

// PathMemory returns the most bytes that WritePaths allocates.
func PathMemory(p PathParameters) int {
	return p.MaxStops * (draftBytes + keptDraftBytes) // the table before them and the result after are smaller
}

// WritePaths adds the heavy paths of a transform to a file.
func WritePaths(w *container.Writer, bwt SampledBWT, p PathParameters) {
	b := &pathBuilder{PathParameters: p, bwt: bwt}
	defer memory.Free(&b.drafts)
	defer memory.Free(&b.table)
	b.drafts = memory.Alloc[draft](p.MaxStops + 1)[:1]
	b.table = memory.Alloc[uint32](2*p.MaxStops + 1)
	b.explore()
	memory.Free(&b.table)
	b.resolve()
	b.write(w)
}

func (b *pathBuilder) explore() {
	const inFlight = 256
	var wave []scout
	b.scouts = append(b.scouts, scout{Range: bwtrev.Range{Hi: b.bwt.Rows()}})
	for len(b.scouts) > 0 && len(b.drafts) <= b.MaxStops {
		rest := max(0, len(b.scouts)-inFlight)
		wave = append(wave[:0], b.scouts[rest:]...)
		b.scouts = b.scouts[:rest]
		b.prefetch(wave)
		for _, s := range wave {
			b.advance(s)
		}
	}
}

// prefetch loads what a wave will read, each kind of miss in a tight loop where they overlap.
func (b *pathBuilder) prefetch(wave []scout) {
	for _, s := range wave {
		b.bwt.Prefetch(s.Lo)
		b.bwt.Prefetch(s.Hi)
	}
	b.slots = b.slots[:0]
	for _, s := range wave {
		if b.bwt.Sampled(s.Lo) {
			b.slots = append(b.slots, b.slot(packRange(s.Range)))
		}
	}
	for _, slot := range b.slots {
		prefetch.Line(&b.table[slot])
	}
	for _, slot := range b.slots {
		prefetch.Line(&b.drafts[b.table[slot]].rows)
	}
}

// advance takes a scout one symbol down, into all children that are not light-light.
func (b *pathBuilder) advance(s scout) {
	b.children = b.bwt.Children(b.children[:0], s.Range, b.LightHeavy)
	isNode := len(b.children) != 1 || b.children[0].Size() < s.Size()
	isPathNode := isNode && (s.last != 0 || int(s.walked) >= b.Sample)
	if s.Size() < maxNodeRows && (isPathNode || b.bwt.Sampled(s.Lo)) {
		index, isNew := b.draftAt(s.Range, isNode)
		if s.last != 0 {
			b.drafts[s.last].following = index
			b.drafts[s.last].toFollowing = s.walked
		}
		if !isNew {
			return
		}
		s.walked = 0
		if s.Size() < b.Heavy {
			s.last = index
		}
	}
	if len(b.children) == 0 {
		return
	}
	heaviest := largest(b.children)
	for _, child := range b.children {
		below := scout{Range: child.Range}
		if child == heaviest {
			below.last = s.last
			below.walked = s.walked + 1
		}
		b.scouts = append(b.scouts, below)
	}
}

func largest(children []bwtrev.Child) bwtrev.Child {
	return slices.MaxFunc(children, func(a, b bwtrev.Child) int { return a.Size() - b.Size() })
}

func (b *pathBuilder) slot(rows uint64) int {
	slot, _ := bits.Mul64(rows*0x9e3779b97f4a7c15, uint64(len(b.table)))
	return int(slot)
}

// draftAt finds or makes the draft of a range. It returns 0 if there is no room.
func (b *pathBuilder) draftAt(r bwtrev.Range, isNode bool) (index uint32, isNew bool) {
	rows := packRange(r)
	slot := b.slot(rows)
	for ; b.table[slot] != 0; slot = (slot + 1) % len(b.table) {
		if b.drafts[b.table[slot]].rows == rows {
			return b.table[slot], false
		}
	}
	if len(b.drafts) > b.MaxStops {
		return 0, false
	}
	b.table[slot] = uint32(len(b.drafts))
	b.drafts = append(b.drafts, draft{rows: rows, isNode: isNode})
	return b.table[slot], true
}
