package cover

import (
	"math/bits"

	"github.com/gmap/gmap/index/internal/parallel"
	"github.com/gmap/gmap/index/internal/sais"
	"github.com/gmap/gmap/internal/memory"
)

const (
	// Tied marks, in a sorted list of members, one that shares at least a period of
	// symbols with the one before; and in ranks, a rank that several share.
	// Members are numbered below it.
	Tied = 1 << 31
	// RankingBytes per member are the ranks, and at worst a reduced text, its
	// suffix array and its buckets.
	RankingBytes = 17
)

// Rank sets Ranks from the members in order, as far as a period of symbols or
// more tells. It frees that list, which is from memory.Alloc.
func (c *Cover) Rank(order []uint32, threads int) {
	c.Ranks = memory.Alloc[uint32](len(order))
	const block = 1 << 16
	parallel.Blocks(threads, len(order), block, func(_, from, to int) {
		// A block takes the groups that start in it.
		for from < to && order[from]&Tied != 0 {
			from++
		}
		for from < to {
			end, rank := from+1, uint32(from)
			for ; end < len(order) && order[end]&Tied != 0; end++ {
				rank |= Tied
			}
			for ; from < end; from++ {
				c.Ranks[order[from]&^Tied] = rank
			}
		}
	})
	memory.Free(&order)
	c.breakTies()
}

// breakTies makes the ranks distinct. Tied members compare as the members a
// period shorter do, so their order is that of the suffixes of a text of ranks.
// That text needs only the runs of tied members, each with the member that ends
// it, and so is short unless the reference is very repetitive.
func (c *Cover) breakTies() {
	present := newRankSet(len(c.Ranks))
	length := 0
	c.visitRuns(func(rank *uint32) {
		present.add(*rank &^ Tied)
		length++
	})
	names := present.number()

	reduced, order := memory.Alloc[int32](length)[:0], memory.Alloc[int32](length)
	defer memory.Free(&reduced)
	defer memory.Free(&order)
	c.visitRuns(func(rank *uint32) { reduced = append(reduced, present.name(*rank&^Tied)) })
	sais.Sort(reduced, names, order)

	// Replace each name with its place among those that share it.
	previous, first := int32(-1), 0
	for i, suffix := range order {
		name := reduced[suffix]
		if name != previous {
			previous = name
			first = i
		}
		reduced[suffix] = int32(i - first)
	}
	places := reduced
	c.visitRuns(func(rank *uint32) {
		*rank = *rank&^Tied + uint32(places[0])
		places = places[1:]
	})
}

// visitRuns visits the members that breakTies needs: residue by residue, from
// the longest down. The shortest of a residue reaches the text's start and so is never tied.
func (c *Cover) visitRuns(visit func(rank *uint32)) {
	ranks, stride := c.Ranks, len(c.Residues)
	for last := len(ranks) - 1; last >= max(0, len(ranks)-stride); last-- {
		inRun := false
		for member := last; member >= 0; member -= stride {
			isTied := ranks[member]&Tied != 0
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
