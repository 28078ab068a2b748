package bwtsort

import (
	"encoding/binary"
	"slices"

	"github.com/gmap/gmap/index/internal/cover"
	"github.com/gmap/gmap/index/internal/parallel"
	"github.com/gmap/gmap/index/internal/prefetch"
	"github.com/gmap/gmap/internal/memory"
	"github.com/gmap/gmap/internal/radix"
)

const bucketBits = 12

// A member is a prefix of the cover, in 12 bytes. With a uint64 for its key it would take 16.
type member struct {
	keyBytes [8]byte
	number   uint32
}

func (m *member) key() key     { return binary.NativeEndian.Uint64(m.keyBytes[:]) }
func (m *member) setKey(k key) { binary.NativeEndian.PutUint64(m.keyBytes[:], k) }

// A memberSorter is one goroutine's means to sort members by their last period of symbols.
type memberSorter struct {
	text
	cover  *cover.Cover
	byKey  radix.Sorter[member]
	wanted prefetch.Shared
}

// sortByContext returns the members in order, as far as a period of symbols tells.
func sortByContext(t text, c *cover.Cover, threads int) []uint32 {
	n := c.Members(t.Len())
	members := memory.Alloc[member](n)

	// A counting sort on the top bits makes buckets to share among the threads.
	share := n/threads + 1
	next := make([][1 << bucketBits]int, (n+share-1)/share)
	parallel.Blocks(threads, n, share, func(_, from, to int) {
		counts := &next[from/share]
		for number := from; number < to; number++ {
			counts[t.key(c.Position(uint32(number)))>>(64-bucketBits)]++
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
		for number := from; number < to; number++ {
			k := t.key(c.Position(uint32(number)))
			slot := &slots[k>>(64-bucketBits)]
			members[*slot].setKey(k)
			members[*slot].number = uint32(number)
			*slot++
		}
	})

	sorters := slices.Repeat([]memberSorter{{text: t, cover: c}}, threads)
	parallel.Each(threads, 1<<bucketBits, func(worker, bucket int) {
		sorters[worker].sortGroup(members[starts[bucket]:starts[bucket+1]], 0)
	})
	order := memory.Cast[uint32](members)
	for i := range members {
		order[i] = members[i].number
	}
	return memory.Shrink(order, n)
}

// sortGroup sorts members that share depth symbols, given their keys at that depth.
func (s *memberSorter) sortGroup(members []member, depth int) {
	const burst = 256
	s.byKey.Sort(members)
	warm := 0
	for from, to := 0, 0; from < len(members); from = to {
		for to = from + 1; to < len(members) && members[to].key() == members[from].key(); {
			to++
		}
		if to-from == 1 {
			continue
		}
		deeper := depth + symbolsIn(members[from].key())
		if depth > 0 && to-from == len(members) {
			deeper = s.sharedDepth(members, deeper)
		}
		if deeper > s.cover.Period {
			for i := from + 1; i < to; i++ {
				members[i].number |= cover.Tied
			}
			continue
		}
		for i := from; i < to; i++ {
			// Small groups below the top find their text in the lines that it brought.
			if i >= warm && (depth == 0 || to-from > burst/8) {
				warm = min(len(members), i+burst)
				for j := i; j < warm; j++ {
					if k := members[j].key(); j < to || k == members[j-1].key() || j+1 < len(members) && k == members[j+1].key() {
						end := s.position(&members[j]) - depth - symbolsIn(k)
						s.want(&s.wanted.List, end-lineBases, end)
					}
				}
				s.wanted.Flush()
			}
			members[i].setKey(s.key(s.position(&members[i]) - deeper))
		}
		s.sortGroup(members[from:to], deeper)
	}
}

func (s *memberSorter) position(m *member) int { return s.cover.Position(m.number) }

// sharedDepth passes over the keys in which members that look like copies of a long repeat all agree.
func (s *memberSorter) sharedDepth(members []member, depth int) int {
	shared, first := s.cover.Period+1, s.position(&members[0])
	for i := 1; i < len(members) && shared > depth; i++ {
		if i+prefetch.Ahead < len(members) {
			prefetch.Line(s.WordOf(s.position(&members[i+prefetch.Ahead]) - depth))
		}
		reached, _ := s.common(first, s.position(&members[i]), depth, shared)
		shared = min(shared, reached)
	}
	return max(shared, depth)
}
