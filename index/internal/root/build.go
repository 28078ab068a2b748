package root

import (
	"cmp"
	"slices"

	"github.com/gmap/gmap/index/bwtrev"
	"github.com/gmap/gmap/index/internal/packed"
	"github.com/gmap/gmap/index/internal/parallel"
	"github.com/gmap/gmap/internal/memory"
)

// A keyed is the range of a string, with the string.
type keyed struct {
	bwtrev.Range
	key int
}

func byKey(a, b keyed) int { return cmp.Compare(a.key, b.key) }

// A descent takes strings down the suffix tree a level at a time, for one goroutine.
type descent struct {
	nodes, spare []keyed
	children     []bwtrev.Child
	large        []keyed // those at the last level that do not fit an entry
}

// descend replaces the nodes, which lie at one depth, with their descendants at another.
func (d *descent) descend(bwt bwtrev.BWT, width, from, to int) {
	for depth := from; depth < to; depth++ {
		d.spare = d.spare[:0]
		for _, parent := range d.nodes {
			d.children = bwt.Children(d.children[:0], parent.Range, 1)
			for _, child := range d.children {
				d.spare = append(d.spare, keyed{child.Range, parent.key | child.Code<<(depth*width)})
			}
		}
		d.nodes, d.spare = d.spare, d.nodes
	}
}

// Build fills a table by backward steps. The last levels, which are nearly all
// the work, go in blocks of neighbouring rows, so that reads and writes stay
// close together. The caller frees the table.
func Build(bwt bwtrev.BWT, width, length, threads int) *Table {
	t := shape(bwt.Rows(), width, length)
	t.entries.Words = memory.Alloc[uint64](packed.WordsFor(t.Keys(), t.entries.Width))
	split := max(0, length-max(1, 8/width))
	upper := descent{nodes: []keyed{{Range: bwtrev.Range{Hi: bwt.Rows()}}}}
	upper.descend(bwt, width, 0, split)
	slices.SortFunc(upper.nodes, byKey)

	workers := make([]descent, threads)
	parallel.Blocks(threads, len(upper.nodes), 64, func(worker, from, to int) {
		d := workers[worker] // a copy, since neighbours share cache lines
		d.nodes = append(d.nodes[:0], upper.nodes[from:to]...)
		d.descend(bwt, width, split, length)
		for _, n := range d.nodes {
			if n.Size() >= t.fullSize() {
				d.large = append(d.large, n)
			} else {
				t.entries.SetShared(n.key, t.entry(n.Lo, n.Size()))
			}
		}
		workers[worker] = d
	})

	var large []keyed
	for _, d := range workers {
		large = append(large, d.large...)
	}
	slices.SortFunc(large, byKey)
	for pair, n := range large {
		t.entries.Set(n.key, t.entry(pair, t.fullSize()))
		t.large = append(t.large, uint64(n.Lo), uint64(n.Hi))
	}
	return t
}

func (t *Table) entry(first, size int) int { return (first<<t.sizeBits | size) << 1 }

// MarkHasChunks notes that a key's node has a chunk dictionary.
func (t *Table) MarkHasChunks(key int) { t.entries.Set(key, 1) }

// Free releases a table from Build.
func (t *Table) Free() { memory.Free(&t.entries.Words) }
