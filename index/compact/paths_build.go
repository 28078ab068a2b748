package compact

import (
	"math/bits"
	"slices"
	"sort"

	"github.com/gmap/gmap/index/bwtrev"
	"github.com/gmap/gmap/index/internal/container"
	"github.com/gmap/gmap/index/internal/succinct"
	"github.com/gmap/gmap/internal/memory"
	"github.com/gmap/gmap/internal/prefetch"
)

// A SampledBWT also tells which of its rows have a sample.
type SampledBWT interface {
	bwtrev.BWT
	Sampled(row int) bool
}

// A draft is a stop under construction. Heavy ranges get drafts too, but only so
// that they are explored once.
type draft struct {
	rows   uint64 // by packRange
	next   uint32 // the next draft on its path and, once resolved, the next node; 0 is none
	length uint32 // symbols to that
	reach  uint32 // symbols to the path's end; at last, the stop's number
	leaf   uint8

	isNode, resolved, kept bool
}

const (
	draftBytes  = 24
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
	const slots, kept, result = 2 * 4, 16, 14
	return p.MaxStops * (draftBytes + max(slots, kept+result))
}

// WritePaths adds the heavy paths of a transform to a file.
func WritePaths(w *container.Writer, bwt SampledBWT, p PathParameters) {
	b := &pathBuilder{PathParameters: p, bwt: bwt}
	defer memory.Free(&b.drafts)
	defer memory.Free(&b.table)
	b.drafts, b.table = memory.Alloc[draft](p.MaxStops + 1)[:1], memory.Alloc[uint32](2*p.MaxStops+1)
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
		wave, b.scouts = append(wave[:0], b.scouts[rest:]...), b.scouts[:rest]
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
	if s.Size() < maxNodeRows && (b.bwt.Sampled(s.Lo) || isNode && (s.last != 0 || int(s.walked) >= b.Sample)) {
		index, isNew := b.draftAt(s.Range, isNode)
		if s.last != 0 {
			b.drafts[s.last].next, b.drafts[s.last].length = index, s.walked
		}
		if !isNew {
			return
		}
		if s.walked = 0; s.Size() < b.Heavy {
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
			below.last, below.walked = s.last, s.walked+1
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

// resolve works up each path from its end, and marks the drafts to keep as stops.
func (b *pathBuilder) resolve() {
	var pending []uint32
	for first := len(b.drafts) - 1; first > 0; first-- { // most point forward
		ahead := &b.drafts[max(0, first-draftsAhead)]
		prefetch.Line(&b.drafts[ahead.next].rows)
		if ahead.isNode {
			b.bwt.Prefetch(unpackRange(ahead.rows).Lo)
		}
		for i := uint32(first); b.drafts[i].next != 0 && !b.drafts[i].resolved; i = b.drafts[i].next {
			pending = append(pending, i)
		}
		for _, i := range slices.Backward(pending) {
			b.resolveOne(&b.drafts[i])
		}
		pending = pending[:0]
	}
}

func (b *pathBuilder) resolveOne(d *draft) {
	below := &b.drafts[d.next]
	d.resolved, d.reach, d.leaf = true, d.length+below.reach, below.leaf
	if !below.isNode && below.next != 0 {
		d.next, d.length = below.next, d.length+below.length
	}
	if d.isNode {
		r := unpackRange(d.rows)
		b.children = b.bwt.Children(b.children[:0], r, b.LightHeavy)
		code := largest(b.children).Code
		d.leaf = uint8(sort.Search(r.Size(), func(row int) bool {
			return b.bwt.Extend(bwtrev.Range{Lo: r.Lo, Hi: r.Lo + row + 1}, code).Size() > int(below.leaf)
		}))
	}
	// Steps cross a short path as fast as a comparison, and every other stop on an edge is enough.
	if int(d.reach) > pathCost*b.Sample && (d.isNode || int(d.length)/b.Sample%2 == 1) {
		for ; d != &b.drafts[0] && !d.kept; d = &b.drafts[d.next] {
			d.kept = true
		}
	}
}

// A keptDraft is a stop's key and its draft.
type keptDraft struct{ key, draft int }

// number returns the stops in order, and puts each one's number from 1 in place of its reach.
func (b *pathBuilder) number() (kept []keptDraft, longest int) {
	kept = memory.Alloc[keptDraft](len(b.drafts))[:0]
	for i := range b.drafts {
		if d := &b.drafts[i]; d.kept {
			kept, longest = append(kept, keptDraft{b.key(unpackRange(d.rows)), i}), max(longest, int(d.length))
		}
	}
	slices.SortFunc(kept, func(a, b keptDraft) int { return a.key - b.key })
	for i, k := range kept {
		b.drafts[k.draft].reach = uint32(i + 1)
	}
	return kept, longest
}

func (b *pathBuilder) write(w *container.Writer) {
	kept, longest := b.number()
	defer memory.Free(&kept)
	stops := succinct.NewSparse(len(kept), b.bwt.Rows()*b.Heavy)
	defer stops.Free()
	next := succinct.NewArray(len(kept), len(kept)+1)
	defer next.Free()
	shapes := succinct.NewArray(len(kept), (longest+1)*b.Heavy*b.Heavy)
	defer shapes.Free()
	for i, k := range kept {
		if i+2*draftsAhead < len(kept) {
			prefetch.Line(&b.drafts[kept[i+2*draftsAhead].draft].rows)
			prefetch.Line(&b.drafts[b.drafts[kept[i+draftsAhead].draft].next].rows)
		}
		d := &b.drafts[k.draft]
		stops.Add(k.key)
		next.Set(i, int(b.drafts[d.next].reach))
		shapes.Set(i, (int(d.length)*b.Heavy+k.key%b.Heavy)*b.Heavy+int(d.leaf))
	}
	w.Ints("paths", b.Heavy, b.LightHeavy, b.Sample, len(kept), longest)
	stops.Save(w, "paths.stops")
	next.Save(w, "paths.next")
	shapes.Save(w, "paths.shapes")
}
