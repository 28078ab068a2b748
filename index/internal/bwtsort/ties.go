package bwtsort

import (
	"math"
	"sort"

	"github.com/gmap/gmap/index/internal/prefetch"
)

// A tie is items, and the anchors from first to last-1, that their contexts do not order.
// In a satellite nearly every item is in one.
type tie struct {
	items       []item
	first, last int
}

func (t *tie) size() int { return len(t.items) + t.last - t.first }

// smallTie prefixes or fewer are merged one by one. The binary searches of a split, whose misses do not overlap, would cost more.
const smallTie = 256

func (m *merger) itemAt(it *item) int { return it.piece()*m.period + m.class }
func (m *merger) anchorAt(i int) int  { return int(m.pieces[i]) * m.period }

// repaysResolving says whether to look if all of a tie's prefixes agree, as in exact copies. That takes two
// comparisons in the text, which cost about as much as 64 tails do, or as 4 that a separator leaves partial.
func (m *merger) repaysResolving(t *tie) bool {
	return t.size() > 64 || t.size() > 4 && m.isNearSeparator(m.anchorAt(t.first))
}

// resolve merges a tie whose prefixes share depth symbols, or leaves that to mergeBacklog.
func (m *merger) resolve(t tie, depth int) {
	if len(t.items) == 0 {
		return
	}
	if t.first == t.last {
		for i := range t.items {
			t.items[i].addRows(t.first)
		}
		return
	}
	// Both lists are sorted, so what their crossed ends share, all share.
	a, _ := m.common(m.itemAt(&t.items[0]), m.anchorAt(t.last-1), depth, m.horizon)
	b, _ := m.common(m.itemAt(&t.items[len(t.items)-1]), m.anchorAt(t.first), depth, a)
	switch depth = min(a, b); {
	case depth >= m.horizon:
		m.mergeByRank(t)
	case t.size() <= smallTie:
		m.postpone(t)
	default:
		m.split(t, depth)
	}
}

// split divides a tie around one of its keys at a depth where they are not all equal.
func (m *merger) split(t tie, depth int) {
	itemKey := func(i int) key { return m.key(m.itemAt(&t.items[i]) - depth) }
	anchorKey := func(i int) key { return m.key(m.anchorAt(t.first+i) - depth) }
	pivot := itemKey(len(t.items) / 2)
	itemsDone, anchorsDone := 0, 0
	for _, limit := range [...]key{pivot, pivot + 1, math.MaxUint64} {
		itemsTo, anchorsTo := len(t.items), t.last-t.first
		if limit != math.MaxUint64 {
			itemsTo = sort.Search(itemsTo, func(i int) bool { return itemKey(i) >= limit })
			anchorsTo = sort.Search(anchorsTo, func(i int) bool { return anchorKey(i) >= limit })
		}
		part := tie{t.items[itemsDone:itemsTo], t.first + anchorsDone, t.first + anchorsTo}
		m.resolve(part, depth)
		itemsDone, anchorsDone = itemsTo, anchorsTo
	}
}

// mergeByRank merges a tie whose prefixes all agree up to the horizon.
func (m *merger) mergeByRank(t tie) {
	const distance = 32
	pieces := m.pieces[t.first:t.last]
	before := 0
	for i := range t.items {
		if i+distance < len(t.items) {
			prefetch.Line(&m.itemRanks[t.items[i+distance].piece()])
		}
		rank := m.itemRanks[t.items[i].piece()]
		for ; before < len(pieces) && m.anchorRanks[pieces[before]] < rank; before++ {
			if before+distance < len(pieces) {
				prefetch.Line(&m.anchorRanks[pieces[before+distance]])
			}
		}
		t.items[i].addRows(t.first + before)
	}
}
