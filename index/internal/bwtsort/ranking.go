package bwtsort

import (
	"github.com/gmap/gmap/index/internal/cover"
	"github.com/gmap/gmap/index/internal/parallel"
	"github.com/gmap/gmap/internal/memory"
	"github.com/gmap/gmap/internal/prefetch"
)

const bucketBits = 12

// A memberSorter sorts the members of a cover by their last period of symbols.
type memberSorter struct{ *cover.Cover }

// sortByContext returns the members in order, as far as a period of symbols tells.
func (c memberSorter) sortByContext(t text, threads int) []uint32 {
	n := c.Members(t.Len())
	keys, order := memory.Alloc[key](n), memory.Alloc[uint32](n)
	defer memory.Free(&keys)

	// A counting sort on the top bits makes buckets to share among the threads.
	share := n/threads + 1
	next := make([][1 << bucketBits]int, (n+share-1)/share)
	parallel.Blocks(threads, n, share, func(_, from, to int) {
		counts := &next[from/share]
		for member := from; member < to; member++ {
			counts[t.key(c.Position(uint32(member)))>>(64-bucketBits)]++
		}
	})
	var starts [1<<bucketBits + 1]int
	for bucket := range 1 << bucketBits {
		sum := starts[bucket]
		for i := range next {
			next[i][bucket], sum = sum, sum+next[i][bucket]
		}
		starts[bucket+1] = sum
	}
	parallel.Blocks(threads, n, share, func(_, from, to int) {
		slots := &next[from/share]
		for member := from; member < to; member++ {
			k := t.key(c.Position(uint32(member)))
			slot := &slots[k>>(64-bucketBits)]
			keys[*slot], order[*slot] = k, uint32(member)
			*slot++
		}
	})

	wanted := make([]prefetch.Shared, threads)
	parallel.Each(threads, 1<<bucketBits, func(worker, bucket int) {
		from, to := starts[bucket], starts[bucket+1]
		c.sortGroup(t, &wanted[worker].List, keys[from:to], order[from:to], 0)
	})
	return order
}

// sortGroup sorts members that share depth symbols, given their keys at that depth.
func (c memberSorter) sortGroup(t text, wanted *prefetch.List, keys []key, members []uint32, depth int) {
	const burst = 256
	sortByKey(keys, members)
	warm := 0
	for from, to := 0, 0; from < len(keys); from = to {
		for to = from + 1; to < len(keys) && keys[to] == keys[from]; {
			to++
		}
		if to-from == 1 {
			continue
		}
		deeper := depth + symbolsIn(keys[from])
		if depth > 0 && to-from == len(keys) {
			deeper = c.sharedDepth(t, members, deeper)
		}
		if deeper > c.Period {
			for i := from + 1; i < to; i++ {
				members[i] |= cover.Tied
			}
			continue
		}
		for i := from; i < to; i++ {
			// Small groups below the top find their text in the lines that it brought.
			if i >= warm && (depth == 0 || to-from > burst/8) {
				warm = min(len(keys), i+burst)
				for j := i; j < warm; j++ {
					if j < to || keys[j] == keys[j-1] || j+1 < len(keys) && keys[j] == keys[j+1] {
						end := c.Position(members[j]) - depth - symbolsIn(keys[j])
						t.want(wanted, end-lineBases, end)
					}
				}
				wanted.Flush()
			}
			keys[i] = t.key(c.Position(members[i]) - deeper)
		}
		c.sortGroup(t, wanted, keys[from:to], members[from:to], deeper)
	}
}

// sharedDepth passes over the keys in which members that look like copies of a long repeat all agree.
func (c memberSorter) sharedDepth(t text, members []uint32, depth int) int {
	shared, first := c.Period+1, c.Position(members[0])
	for i := 1; i < len(members) && shared > depth; i++ {
		if i+16 < len(members) {
			prefetch.Line(t.WordOf(c.Position(members[i+16]) - depth))
		}
		reached, _ := t.common(first, c.Position(members[i]), depth, shared)
		shared = min(shared, reached)
	}
	return max(shared, depth)
}
