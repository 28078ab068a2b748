package compact

import (
	"slices"
	"sort"

	"github.com/gmap/gmap/index/bwtrev"
	"github.com/gmap/gmap/index/internal/container"
	"github.com/gmap/gmap/index/internal/prefetch"
	"github.com/gmap/gmap/index/internal/succinct"
	"github.com/gmap/gmap/internal/memory"
)

// resolve works up each path from its end, and marks the drafts to keep as stops.
func (b *pathBuilder) resolve() {
	var pending []uint32
	for first := len(b.drafts) - 1; first > 0; first-- { // most point forward
		ahead := &b.drafts[max(0, first-draftsAhead)]
		prefetch.Line(&b.drafts[ahead.following].rows)
		if ahead.isNode {
			b.bwt.Prefetch(unpackRange(ahead.rows).Lo)
		}
		for i := uint32(first); b.drafts[i].following != 0 && !b.drafts[i].resolved; i = b.drafts[i].following {
			pending = append(pending, i)
		}
		for _, i := range slices.Backward(pending) {
			b.resolveOne(&b.drafts[i])
		}
		pending = pending[:0]
	}
}

// resolveOne resolves a draft whose following one is resolved, or ends the path.
func (b *pathBuilder) resolveOne(d *draft) {
	below := &b.drafts[d.following]
	d.resolved = true
	d.toEnd = d.toFollowing + below.toEnd
	d.nextNode = d.following
	d.toNextNode = d.toFollowing
	if !below.isNode && below.following != 0 {
		d.nextNode = below.nextNode
		d.toNextNode += below.toNextNode
	}
	d.leaf = below.leaf
	if d.isNode {
		d.leaf = b.leafAbove(unpackRange(d.rows), below.leaf)
	}
	// Steps cross a short path as fast as a comparison, and every other stop on an edge is enough.
	if int(d.toEnd) > pathCost*b.Sample && (d.isNode || int(d.toNextNode)/b.Sample%2 == 1) {
		b.keepDown(d)
	}
}

// leafAbove returns which of a node's rows becomes a given row of its largest child.
func (b *pathBuilder) leafAbove(r bwtrev.Range, leaf uint8) uint8 {
	b.children = b.bwt.Children(b.children[:0], r, b.LightHeavy)
	code := largest(b.children).Code
	return uint8(sort.Search(r.Size(), func(row int) bool {
		return b.bwt.Extend(bwtrev.Range{Lo: r.Lo, Hi: r.Lo + row + 1}, code).Size() > int(leaf)
	}))
}

// keepDown keeps a draft and the nodes below it on its path.
func (b *pathBuilder) keepDown(d *draft) {
	for d != &b.drafts[0] && !d.kept {
		d.kept = true
		d = &b.drafts[d.nextNode]
	}
}

// A keptDraft is what the file needs of a draft that becomes a stop.
type keptDraft struct {
	key                     int
	draft, nextNode, length uint32
	leaf                    uint8
}

const keptDraftBytes = 24

// keptInOrder returns the stops by rising key, from memory.Alloc.
func (b *pathBuilder) keptInOrder() []keptDraft {
	kept := memory.Alloc[keptDraft](len(b.drafts))[:0]
	for i := range b.drafts {
		d := &b.drafts[i]
		if d.kept {
			length := max(d.toNextNode, d.toFollowing) // a path that MaxStops cut short ends unresolved
			kept = append(kept, keptDraft{b.key(unpackRange(d.rows)), uint32(i), d.nextNode, length, d.leaf})
		}
	}
	slices.SortFunc(kept, func(a, b keptDraft) int { return a.key - b.key })
	return kept
}

// write frees the drafts, and saves the stops.
func (b *pathBuilder) write(w *container.Writer) {
	drafts := len(b.drafts)
	kept := b.keptInOrder()
	defer memory.Free(&kept)
	memory.Free(&b.drafts)

	numbers := memory.Alloc[uint32](drafts) // of each draft's stop, from 1
	defer memory.Free(&numbers)
	longest := 0
	for i, k := range kept {
		numbers[k.draft] = uint32(i + 1)
		longest = max(longest, int(k.length))
	}

	stops := succinct.NewSparse(len(kept), b.bwt.Rows()*b.Heavy)
	defer stops.Free()
	next := succinct.NewArray(len(kept), len(kept)+1)
	defer next.Free()
	shapes := succinct.NewArray(len(kept), (longest+1)*b.Heavy*b.Heavy)
	defer shapes.Free()
	for i, k := range kept {
		prefetch.Line(&numbers[kept[min(i+draftsAhead, len(kept)-1)].nextNode])
		stops.Add(k.key)
		next.Set(i, int(numbers[k.nextNode]))
		shapes.Set(i, (int(k.length)*b.Heavy+k.key%b.Heavy)*b.Heavy+int(k.leaf))
	}
	w.Ints("paths", b.Heavy, b.LightHeavy, b.Sample, len(kept), longest)
	stops.Save(w, "paths.stops")
	next.Save(w, "paths.next")
	shapes.Save(w, "paths.shapes")
}
