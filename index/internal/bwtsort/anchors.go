package bwtsort

import (
	"math"
	"sort"

	"github.com/gmap/gmap/index/internal/parallel"
	"github.com/gmap/gmap/index/internal/prefetch"
	"github.com/gmap/gmap/internal/memory"
	"github.com/gmap/gmap/internal/radix"
)

const (
	anchorBytes = 12
	probeWidth  = 8   // anchors that the merge passes in one step
	burst       = 256 // prefixes whose text is prefetched at a time
)

// anchors are class 0, in order.
type anchors struct {
	contexts []context // then probeWidth that no context reaches
	pieces   []uint32
}

func newAnchors(t text, ranks []uint32, opts Options) anchors {
	n := t.Len()/opts.Period + 1
	a := anchors{memory.Alloc[context](n + probeWidth), memory.Alloc[uint32](n)}
	ranked := a.contexts[:n] // each rank above its piece
	for piece := range n {
		ranked[piece] = uint64(ranks[piece])<<32 | uint64(piece)
	}
	new(radix.Sorter[uint64]).Sort(ranked)
	for i := range n {
		a.pieces[i] = uint32(ranked[i])
	}
	wanted := make([]prefetch.Shared, opts.Threads)
	parallel.Blocks(opts.Threads, n, burst, func(worker, from, to int) {
		for _, piece := range a.pieces[from:to] {
			t.want(&wanted[worker].List, int(piece)*opts.Period-keyBases, int(piece)*opts.Period)
		}
		wanted[worker].Flush()
		for i := from; i < to; i++ {
			a.contexts[i] = t.context(int(a.pieces[i]) * opts.Period)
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
	*backlog
	// Prefixes that agree for horizon symbols compare as two members of the cover do.
	horizon                int
	itemRanks, anchorRanks []uint32 // of those members, by piece
}

// merge adds to the row of each item, which are in order, offset and the number of anchors before it.
func (m *merger) merge(items []item, offset int) {
	if len(items) == 0 {
		return
	}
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
		if m.repaysResolving(&t) {
			m.resolve(t, contextSymbols)
		} else {
			m.postpone(t)
		}
	}
	m.mergeBacklog()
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
