package compact

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/gmap/gmap/index/bwtrev"
	"github.com/gmap/gmap/index/internal/container"
	"github.com/gmap/gmap/index/internal/packed"
	"github.com/gmap/gmap/index/internal/parallel"
	"github.com/gmap/gmap/internal/memory"
	"github.com/gmap/gmap/internal/prefetch"
)

// root is the root's dictionary: a table with an entry for every string of
// RootLength symbols, indexed by the packed string. Packing puts the last symbol
// on top, so the entries are in row order.
//
// From its low end an entry has a bit that says whether the node has a chunk
// dictionary, the number of rows, and the first row. Where the number is all
// ones, the "first row" counts pairs in large, which holds the true range.
type root struct {
	entries  packed.Array
	large    []uint64
	keyMask  uint64
	sizeBits int
	file     *container.File
}

// A node is a locus in the suffix tree.
type node struct {
	bwtrev.Range
	hasChunks bool
}

func rootShape(rows int, p Parameters) root {
	keyBits := p.RootLength * p.Width
	rowBits := bits.Len(uint(rows))
	// Up to 32 times the average fits in the entry.
	sizeBits := min(max(0, rowBits-keyBits)+5, 62-rowBits)
	return root{entries: packed.Array{Width: 1 + sizeBits + rowBits}, keyMask: packed.Mask(keyBits), sizeBits: sizeBits}
}

func (r *root) keys() int { return int(r.keyMask) + 1 }

func (r *root) load(f *container.File) {
	r.entries.Words = f.Unchecked("compact.root", packed.WordsFor(r.keys(), r.entries.Width))
	r.large = f.Words("compact.root.large")
	r.file = f
}

// key returns the key of the pattern that starts at a symbol.
func (r *root) key(patterns packed.Array, at int) int { return int(patterns.Window(at) & r.keyMask) }

func (r *root) prefetch(wanted *prefetch.List, key int) {
	span := r.entries.Span(key, key)
	wanted.Add(&span[0])
	wanted.Add(&span[1])
}

func (r *root) lookup(key int) node {
	r.file.Check(r.entries.Span(key, key))
	entry := r.entries.At(key)
	hasChunks := entry&1 != 0
	full := 1<<(r.sizeBits&63) - 1
	size := entry >> 1 & full
	first := entry >> 1 >> (r.sizeBits & 63)
	if size == full {
		return node{r.largeRange(first), hasChunks}
	}
	return node{bwtrev.Range{Lo: first, Hi: first + size}, hasChunks}
}

func (r *root) largeRange(pair int) bwtrev.Range {
	if 2*pair+1 >= len(r.large) {
		r.file.Fail("the root names a range that it does not hold")
	}
	return bwtrev.Range{Lo: int(r.large[2*pair]), Hi: int(r.large[2*pair+1])}
}

// A keyed is the range of a string, with the string.
type keyed struct {
	bwtrev.Range
	key int
}

// buildRoot fills the table by backward steps, a level at a time. The last
// levels, which are nearly all the work, go in blocks of neighbouring rows, so
// that reads and writes stay close together.
func buildRoot(bwt bwtrev.BWT, p Parameters, threads int) root {
	r := rootShape(bwt.Rows(), p)
	r.entries.Words = memory.Alloc[uint64](packed.WordsFor(r.keys(), r.entries.Width))
	descend := func(nodes, spare []keyed, from, to int) (reached, unused []keyed) {
		var children []bwtrev.Child
		for depth := from; depth < to; depth++ {
			spare = spare[:0]
			for _, parent := range nodes {
				children = bwt.Children(children[:0], parent.Range, 1)
				for _, child := range children {
					spare = append(spare, keyed{child.Range, parent.key | child.Code<<(depth*p.Width)})
				}
			}
			nodes, spare = spare, nodes
		}
		return nodes, spare
	}
	split := max(0, p.RootLength-max(1, 8/p.Width))
	upper, _ := descend([]keyed{{Range: bwtrev.Range{Hi: bwt.Rows()}}}, nil, 0, split)
	byKey := func(a, b keyed) int { return cmp.Compare(a.key, b.key) }
	slices.SortFunc(upper, byKey)

	full := 1<<r.sizeBits - 1
	workers := make([]struct{ nodes, spare, large []keyed }, threads)
	parallel.Blocks(threads, len(upper), 64, func(worker, from, to int) {
		w := &workers[worker]
		w.nodes, w.spare = descend(append(w.nodes[:0], upper[from:to]...), w.spare, split, p.RootLength)
		for _, n := range w.nodes {
			if n.Size() >= full {
				w.large = append(w.large, n)
			} else {
				r.entries.SetShared(n.key, (n.Lo<<r.sizeBits|n.Size())<<1)
			}
		}
	})
	var large []keyed
	for _, w := range workers {
		large = append(large, w.large...)
	}
	slices.SortFunc(large, byKey)
	for i, n := range large {
		r.entries.Set(n.key, (i<<r.sizeBits|full)<<1)
		r.large = append(r.large, uint64(n.Lo), uint64(n.Hi))
	}
	return r
}

func (r *root) markHasChunks(key int) { r.entries.Set(key, 1) }

func (r *root) free() { memory.Free(&r.entries.Words) }
