package bwtsort

import (
	"math/bits"

	"github.com/gmap/gmap/index/internal/parallel"
	"github.com/gmap/gmap/index/internal/sais"
	"github.com/gmap/gmap/internal/memory"
	"github.com/gmap/gmap/internal/prefetch"
)

const (
	// tied marks, in a sorted list of members, one that shares more than a period
	// of symbols with the one before; and in ranks, a rank that several share.
	tied = 1 << 31
	// rankingBytes per member are the ranks, and at worst a reduced text, its
	// suffix array and its buckets.
	rankingBytes = 17
	bucketBits   = 12
)

// rank sorts the cover's members: by their last period of symbols, and where
// that leaves ties, as the suffixes of a shorter text.
func (c *cover) rank(t text, threads int) {
	order := c.sortByContext(t, threads)
	c.ranks = memory.Alloc[uint32](len(order))
	const block = 1 << 16
	parallel.Blocks(threads, len(order), block, func(_, from, to int) {
		// A block takes the groups that start in it.
		for from < to && order[from]&tied != 0 {
			from++
		}
		for from < to {
			end, rank := from+1, uint32(from)
			for ; end < len(order) && order[end]&tied != 0; end++ {
				rank |= tied
			}
			for ; from < end; from++ {
				c.ranks[order[from]&^tied] = rank
			}
		}
	})
	memory.Free(&order)
	c.breakTies()
}

// sortByContext returns the members in order, as far as a period of symbols tells.
func (c *cover) sortByContext(t text, threads int) []uint32 {
	n := c.members(t.Len())
	keys, order := memory.Alloc[key](n), memory.Alloc[uint32](n)
	defer memory.Free(&keys)

	// A counting sort on the top bits makes buckets to share among the threads.
	share := n/threads + 1
	next := make([][1 << bucketBits]int, (n+share-1)/share)
	parallel.Blocks(threads, n, share, func(_, from, to int) {
		counts := &next[from/share]
		for member := from; member < to; member++ {
			counts[t.key(c.position(uint32(member)))>>(64-bucketBits)]++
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
			k := t.key(c.position(uint32(member)))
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
func (c *cover) sortGroup(t text, wanted *prefetch.List, keys []key, members []uint32, depth int) {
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
		if deeper > c.period {
			for i := from + 1; i < to; i++ {
				members[i] |= tied
			}
			continue
		}
		for i := from; i < to; i++ {
			// Small groups below the top find their text in the lines that it brought.
			if i >= warm && (depth == 0 || to-from > burst/8) {
				warm = min(len(keys), i+burst)
				for j := i; j < warm; j++ {
					if j < to || keys[j] == keys[j-1] || j+1 < len(keys) && keys[j] == keys[j+1] {
						end := c.position(members[j]) - depth - symbolsIn(keys[j])
						t.want(wanted, end-lineBases, end)
					}
				}
				wanted.Flush()
			}
			keys[i] = t.key(c.position(members[i]) - deeper)
		}
		c.sortGroup(t, wanted, keys[from:to], members[from:to], deeper)
	}
}

// sharedDepth passes over the keys in which members that look like copies of a long repeat all agree.
func (c *cover) sharedDepth(t text, members []uint32, depth int) int {
	shared, first := c.period+1, c.position(members[0])
	for i := 1; i < len(members) && shared > depth; i++ {
		if i+16 < len(members) {
			prefetch.Line(t.WordOf(c.position(members[i+16]) - depth))
		}
		reached, _ := t.common(first, c.position(members[i]), depth, shared)
		shared = min(shared, reached)
	}
	return max(shared, depth)
}

// breakTies makes the ranks distinct. Tied members compare as the members a
// period shorter do, so their order is that of the suffixes of a text of ranks.
// That text needs only the runs of tied members, each with the member that ends
// it, and so is short unless the reference is very repetitive.
func (c *cover) breakTies() {
	present := newRankSet(len(c.ranks))
	length := 0
	c.visitRuns(func(rank *uint32) {
		present.add(*rank &^ tied)
		length++
	})
	names := present.number()

	reduced, order := memory.Alloc[int32](length)[:0], memory.Alloc[int32](length)
	defer memory.Free(&reduced)
	defer memory.Free(&order)
	c.visitRuns(func(rank *uint32) { reduced = append(reduced, present.name(*rank&^tied)) })
	sais.Sort(reduced, names, order)

	// Replace each name with its place among those that share it.
	previous, first := int32(-1), 0
	for i, suffix := range order {
		if name := reduced[suffix]; name != previous {
			previous, first = name, i
		}
		reduced[suffix] = int32(i - first)
	}
	places := reduced
	c.visitRuns(func(rank *uint32) { *rank, places = *rank&^tied+uint32(places[0]), places[1:] })
}

// visitRuns visits the members that breakTies needs: residue by residue, from
// the longest down. The shortest of a residue reaches the text's start and so is never tied.
func (c *cover) visitRuns(visit func(rank *uint32)) {
	ranks, stride := c.ranks, len(c.residues)
	for last := len(ranks) - 1; last >= max(0, len(ranks)-stride); last-- {
		inRun := false
		for member := last; member >= 0; member -= stride {
			isTied := ranks[member]&tied != 0
			if isTied || inRun {
				visit(&ranks[member])
			}
			inRun = isTied
		}
	}
}

// A rankSet numbers some of the ranks densely, in order. Each word has a bit
// for 32 ranks in its low half, and the number of earlier ones in its high half.
type rankSet []uint64

func newRankSet(ranks int) rankSet { return make(rankSet, ranks/32+1) }

func (s rankSet) add(rank uint32) { s[rank/32] |= 1 << (rank % 32) }

func (s rankSet) number() (names int) {
	for i, word := range s {
		s[i] |= uint64(names) << 32
		names += bits.OnesCount64(word)
	}
	return names
}

func (s rankSet) name(rank uint32) int32 {
	word := s[rank/32]
	return int32(word>>32) + int32(bits.OnesCount64(word&(1<<(rank%32)-1)))
}
