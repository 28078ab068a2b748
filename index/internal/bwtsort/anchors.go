package bwtsort

import (
	"math"
	"sort"

	"github.com/gmap/gmap/index/internal/cover"
	"github.com/gmap/gmap/index/internal/parallel"
	"github.com/gmap/gmap/internal/memory"
	"github.com/gmap/gmap/internal/prefetch"
	"github.com/gmap/gmap/internal/radix"
)

const (
	anchorBytes = 12
	probeWidth  = 8   // anchors that the merge passes in one step
	smallTie    = 64  // prefixes that are merged one by one, not split
	tieBacklog  = 256 // prefixes whose text is prefetched in one burst
)

// anchors are class 0, in order.
type anchors struct {
	contexts []context // then probeWidth that no context reaches
	pieces   []uint32
}

func newAnchors(t text, c *cover.Cover, threads int) anchors {
	n := t.Len()/c.Period + 1
	a := anchors{memory.Alloc[context](n + probeWidth), memory.Alloc[uint32](n)}
	ranked := a.contexts[:n] // each rank above its piece
	for piece := range n {
		ranked[piece] = uint64(c.Ranks[piece*len(c.Residues)])<<32 | uint64(piece)
	}
	new(radix.Sorter[uint64]).Sort(ranked)
	for i := range n {
		a.pieces[i] = uint32(ranked[i])
	}
	wanted := make([]prefetch.Shared, threads)
	parallel.Blocks(threads, n, tieBacklog, func(worker, from, to int) {
		for _, piece := range a.pieces[from:to] {
			t.want(&wanted[worker].List, int(piece)*c.Period-keyBases, int(piece)*c.Period)
		}
		wanted[worker].Flush()
		for i := from; i < to; i++ {
			a.contexts[i] = t.context(int(a.pieces[i]) * c.Period)
		}
	})
	for i := range probeWidth {
		a.contexts[n+i] = math.MaxUint64
	}
	return a
}

// A merger counts the anchors that come before each prefix of one class.
type merger struct {
	text
	anchors
	period, class int
	wanted        *prefetch.List
	// Prefixes that agree for horizon symbols compare as two members of the cover do.
	horizon            int
	ofItems, ofAnchors shortening
	// byRank counts the comparisons that reach the horizon, to tell whether the next ties will.
	byRank         int
	farComparisons bool
}

// A tie is items, and the anchors from first to last-1, that their contexts do not order.
type tie struct {
	items       []item
	first, last int
}

func (t tie) size() int { return len(t.items) + t.last - t.first }

// merge adds to the row of each item, which are in order, offset and the number of anchors before it.
func (m *merger) merge(items []item, offset int) {
	if len(items) == 0 {
		return
	}
	var backlog [tieBacklog]tie
	ties, waiting := backlog[:0], 0
	contexts := m.contexts
	before := sort.Search(len(contexts), func(i int) bool { return contexts[i] >= items[0].context })
	for len(items) > 0 {
		var done int
		done, before = mergeUntied(items, contexts, before, offset)
		items = items[done:]
		if len(items) == 0 {
			break
		}
		t := tie{first: before}
		for contexts[before] == items[0].context {
			before++
		}
		n := 0
		for ; n < len(items) && items[n].context == contexts[t.first]; n++ {
			items[n].addRows(offset)
		}
		t.items, items = items[:n], items[n:]
		t.last = before
		ties = append(ties, t)
		waiting += t.size()
		if waiting >= tieBacklog {
			m.resolveAll(ties)
			ties, waiting = ties[:0], 0
		}
	}
	m.resolveAll(ties)
}

func (m *merger) resolveAll(ties []tie) {
	for _, t := range ties {
		m.warm(t, contextSymbols)
	}
	m.wanted.Flush()
	for _, t := range ties {
		m.resolve(t, contextSymbols)
	}
	m.farComparisons, m.byRank = 4*m.byRank > len(ties), 0
}

// mergeUntiedGo is merge up to the first item whose context an anchor has too.
// It returns the number of items done, and of anchors before the next.
func mergeUntiedGo(items []item, contexts []context, before, offset int) (done, nextBefore int) {
	for i := range items {
		k := items[i].context
		for passed := probeWidth; passed == probeWidth; before += passed {
			// Counting has no branch to mispredict.
			passed = 0
			for _, anchor := range (*[probeWidth]context)(contexts[before:]) {
				passed += oneIf(anchor < k)
			}
		}
		if contexts[before] == k {
			return i, before
		}
		items[i].addRows(offset + before)
	}
	return len(items), before
}

var mergeUntied = mergeUntiedGo // or assembly

func oneIf(condition bool) (one int) {
	if condition {
		one = 1
	}
	return one
}

func (m *merger) itemAt(it *item) int { return it.piece()*m.period + m.class }
func (m *merger) anchorAt(i int) int  { return int(m.pieces[i]) * m.period }

// warm asks for the text of a tie that is small enough to be merged one by one.
func (m *merger) warm(t tie, depth int) {
	if t.size() > smallTie || len(t.items) == 0 {
		return
	}
	for i := range t.items {
		m.wantPrefix(m.itemAt(&t.items[i]), depth, m.ofItems, t.items[i].piece())
	}
	for i := t.first; i < t.last; i++ {
		m.wantPrefix(m.anchorAt(i), depth, m.ofAnchors, int(m.pieces[i]))
	}
}

// wantPrefix asks for two more keys of a prefix or, where comparisons go far, for all that one can read.
func (m *merger) wantPrefix(p, depth int, s shortening, piece int) {
	if !m.farComparisons || p < m.horizon {
		m.want(m.wanted, p-depth-2*keyBases, p-depth)
		return
	}
	m.want(m.wanted, p-m.horizon, p-depth)
	prefetch.Line(s.rank(piece))
}

// resolve merges a tie whose prefixes share depth symbols.
func (m *merger) resolve(t tie, depth int) {
	if len(t.items) == 0 {
		return
	}
	if t.first < t.last && t.size() >= 6 {
		// Both lists are sorted, so what their crossed ends share, all share.
		a, _ := m.common(m.itemAt(&t.items[0]), m.anchorAt(t.last-1), depth, m.horizon)
		b, _ := m.common(m.itemAt(&t.items[len(t.items)-1]), m.anchorAt(t.first), depth, a)
		depth = min(a, b)
		if depth >= m.horizon {
			m.mergeByRank(t)
			return
		}
		if t.size() > smallTie {
			m.split(t, depth)
			return
		}
	}
	before := t.first
	for i := range t.items {
		it := &t.items[i]
		for before < t.last && m.anchorIsBefore(before, it, depth) {
			before++
		}
		it.addRows(before)
	}
}

func (m *merger) anchorIsBefore(anchor int, it *item, depth int) bool {
	if depth, less := m.common(m.anchorAt(anchor), m.itemAt(it), depth, m.horizon); depth < m.horizon {
		return less
	}
	m.byRank++
	return *m.ofAnchors.rank(int(m.pieces[anchor])) < *m.ofItems.rank(it.piece())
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
		m.warm(part, depth)
		m.wanted.Flush()
		m.resolve(part, depth)
		itemsDone, anchorsDone = itemsTo, anchorsTo
	}
}

// mergeByRank merges a tie whose prefixes all agree up to the horizon.
func (m *merger) mergeByRank(t tie) {
	const distance = 32
	for i := range min(distance, len(t.items)) {
		prefetch.Line(m.ofItems.rank(t.items[i].piece()))
	}
	pieces := m.pieces[t.first:t.last]
	for _, piece := range pieces[:min(distance, len(pieces))] {
		prefetch.Line(m.ofAnchors.rank(int(piece)))
	}
	before := 0
	for i := range t.items {
		if i+distance < len(t.items) {
			prefetch.Line(m.ofItems.rank(t.items[i+distance].piece()))
		}
		rank := *m.ofItems.rank(t.items[i].piece())
		for ; before < len(pieces) && *m.ofAnchors.rank(int(pieces[before])) < rank; before++ {
			if before+distance < len(pieces) {
				prefetch.Line(m.ofAnchors.rank(int(pieces[before+distance])))
			}
		}
		t.items[i].addRows(t.first + before)
	}
}
