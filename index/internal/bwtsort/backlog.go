package bwtsort

import (
	"math/bits"

	"github.com/gmap/gmap/index/internal/packed"
	"github.com/gmap/gmap/index/internal/prefetch"
)

// A backlog is one worker's small ties, as one sorted list of items and one of anchors.
// They are read and merged together, so that cache misses overlap and no branch depends on the text.
type backlog struct {
	waiting                []*item
	itemTails, anchorTails []tail
	wanted                 prefetch.Shared
}

// A tail is all that orders a prefix, copied out of the text.
// Its rank, words and context compare as the digits of one number, from the lowest up.
type tail struct {
	rank    uint32 // of the member that the prefix becomes at the horizon
	piece   uint32
	words   [tailWords]uint64 // the bases before the context's, if the horizon lies beyond those
	context context
	partial bool // the words are missing, since a separator is near
}

const (
	// contextBases is the least that two prefixes with one context share, if no separator is near.
	contextBases = 21
	// tailWords reach every horizon of the default period.
	tailWords = 5
	tailBases = contextBases + tailWords*packed.BasesPerWord
	// fullBacklog tails fit the first-level cache.
	fullBacklog = 384
	backlogRoom = fullBacklog + smallTie
)

func newBacklog() backlog {
	return backlog{waiting: make([]*item, 0, backlogRoom), itemTails: make([]tail, 0, backlogRoom), anchorTails: make([]tail, 0, backlogRoom)}
}

// postpone adds a small tie to the backlog, and merges that once it is full.
func (m *merger) postpone(t tie) {
	b := m.backlog
	items, anchors := len(b.itemTails), len(b.anchorTails)
	b.waiting, b.itemTails = b.waiting[:items+len(t.items)], b.itemTails[:items+len(t.items)]
	b.anchorTails = b.anchorTails[:anchors+t.last-t.first]
	shared := t.items[0].context
	for i := range t.items {
		it, tail := &t.items[i], &b.itemTails[items+i]
		it.addRows(t.first - anchors) // mergeBacklog counts the earlier ties' anchors too
		b.waiting[items+i] = it
		tail.context, tail.piece = shared, uint32(it.piece())
	}
	for i, piece := range m.pieces[t.first:t.last] {
		tail := &b.anchorTails[anchors+i]
		tail.context, tail.piece = shared, piece
	}
	if len(b.itemTails)+len(b.anchorTails) >= fullBacklog {
		m.mergeBacklog()
	}
}

func (m *merger) mergeBacklog() {
	items, anchors := m.itemTails, m.anchorTails
	m.readTails(items, m.class, m.itemRanks)
	m.readTails(anchors, 0, m.anchorRanks)
	var befores [backlogRoom]int16
	i, before := 0, 0
	for i < len(items) && before < len(anchors) {
		befores[i] = int16(before)
		a, b := &anchors[before], &items[i]
		_, less := bits.Sub64(uint64(a.rank), uint64(b.rank), 0)
		if m.needsWords() {
			_, less = bits.Sub64(a.words[0], b.words[0], less)
			_, less = bits.Sub64(a.words[1], b.words[1], less)
			_, less = bits.Sub64(a.words[2], b.words[2], less)
			_, less = bits.Sub64(a.words[3], b.words[3], less)
			_, less = bits.Sub64(a.words[4], b.words[4], less)
		}
		_, less = bits.Sub64(a.context, b.context, less)
		if (a.partial || b.partial || m.horizon > tailBases && a.words == b.words) && a.context == b.context {
			less = uint64(oneIf(m.lessInText(a, b)))
		}
		before += int(less)
		i += 1 - int(less)
	}
	for ; i < len(items); i++ {
		befores[i] = int16(before)
	}
	for i, it := range m.waiting {
		it.addRows(int(befores[i]))
	}
	m.waiting, m.itemTails, m.anchorTails = m.waiting[:0], items[:0], anchors[:0]
}

func (m *merger) lessInText(anchor, it *tail) bool {
	depth, less := m.common(int(anchor.piece)*m.period, int(it.piece)*m.period+m.class, contextSymbols, m.horizon)
	if depth < m.horizon {
		return less
	}
	return anchor.rank < it.rank
}

// needsWords is false in over a third of the rounds, in which contexts reach the horizon and no text is read.
func (m *merger) needsWords() bool { return m.horizon > contextBases }

// readTails completes the tails of one class.
func (m *merger) readTails(tails []tail, class int, ranks []uint32) {
	withWords := m.needsWords()
	readClearTails(tails, ranks, m.Symbols.Words, m.nearSeparator, m.Len(), m.period, class, withWords)
	for i := range tails {
		t := &tails[i]
		if end := int(t.piece)*m.period + class; t.partial && m.room(m.Len()-end) >= tailBases {
			t.partial = false
			for j := 0; j < tailWords && withWords; j++ {
				t.words[j] = m.basesBefore(end - tailBases + (j+1)*packed.BasesPerWord)
			}
		}
	}
}

// readClearTailsGo gives tails their ranks, and marks as partial those whose words it leaves
// to the caller. That is all of them, but its twin leaves only those that are near a separator.
func readClearTailsGo(tails []tail, ranks []uint32, words, _ []uint64, length, period, class int, withWords bool) {
	for i := range tails {
		t := &tails[i]
		t.rank, t.partial = ranks[t.piece], true
		if end := int(t.piece)*period + class; withWords {
			prefetch.Line(&words[max(0, min(end-tailBases/2, length-end))/packed.BasesPerWord])
		}
	}
}

var readClearTails = readClearTailsGo // or assembly
