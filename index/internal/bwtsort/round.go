package bwtsort

import (
	"slices"
	"sort"

	"github.com/gmap/gmap/index/internal/packed"
	"github.com/gmap/gmap/index/internal/parallel"
	"github.com/gmap/gmap/index/internal/prefetch"
	"github.com/gmap/gmap/internal/memory"
)

// An item is the prefix that ends in one piece of the text, a period long, and
// belongs to the round's class.
type item struct {
	context context
	place   uint64 // its row in the growing BWT, above the number of its piece
	next    lookahead
}

const (
	itemBytes = 24
	pieceBits = 28
)

func (it *item) row() int      { return int(it.place >> pieceBits) }
func (it *item) piece() int    { return int(it.place & (1<<pieceBits - 1)) }
func (it *item) addRows(n int) { it.place += uint64(n) << pieceBits }

// A sorter holds the BWT of the classes so far, and the next class.
type sorter struct {
	text    text
	ranks   rankTable
	anchors anchors
	opts    Options

	// The BWT starts at quads[base]. Each round moves it down by more than it
	// grows, so that it can be rewritten in place from front to back.
	quads      []Quad
	base, rows int
	totals     [symbols]int
	endRow     int // of the whole text, or past all rows until its round

	items, extended []item // this class in order, and room for the next
	parts           []part
	backlogs        []backlog // by worker
}

// A part is the stretch of rows that one task rewrites in a round.
type part struct {
	from, to int // rows of the new BWT
	first    int // index of its first item
	items    []item
	// The next part overwrites the end of this one's old rows, so the tiles from
	// row savedFrom on read a copy, which starts at old quad savedQuad.
	saved                []Quad
	savedFrom, savedQuad int

	itemCounts [symbols]int
	slots      [symbols]int // where its items' extensions go
	tile       tile
}

// partsFor gives each thread two parts to even out their work.
func partsFor(threads int) int { return min(2*threads, 32) }

// growth returns how many quads a round of n items moves the BWT down.
func growth(n int) int { return n/64 + 2 }

func newSorter(t text, ranks rankTable, opts Options) *sorter {
	s := &sorter{text: t, ranks: ranks, opts: opts, anchors: newAnchors(t, ranks.shortened(0, 0), opts), endRow: t.Len() + 1}
	for class := range opts.Period {
		s.base += growth((t.Len() - class + opts.Period) / opts.Period)
	}
	s.quads = memory.Alloc[Quad](s.base + 4)
	s.items, s.extended = memory.Alloc[item](len(s.anchors.pieces)), memory.Alloc[item](len(s.anchors.pieces))
	for row, piece := range s.anchors.pieces {
		s.items[row] = item{context: s.anchors.contexts[row], place: uint64(row)<<pieceBits | uint64(piece)}
	}
	for range opts.Threads {
		s.backlogs = append(s.backlogs, newBacklog())
	}
	s.parts = make([]part, partsFor(opts.Threads))
	return s
}

func (s *sorter) free() {
	memory.Free(&s.quads)
	memory.Free(&s.items)
	memory.Free(&s.extended)
	memory.Free(&s.anchors.contexts)
	memory.Free(&s.anchors.pieces)
}

// round inserts a class into the BWT, and finds the rows of the next class.
func (s *sorter) round(class int) {
	threads := min(s.opts.Threads, len(s.items)/1024+1)
	s.followEnd(class)
	s.rows += len(s.items)
	oldBase := s.base
	s.base -= growth(len(s.items))
	parallel.Each(threads, len(s.parts), func(worker, i int) { s.prepare(i, class, oldBase, &s.backlogs[worker].wanted.List) })

	slot := 0
	for _, symbol := range sortOrder {
		for i := range s.parts {
			p := &s.parts[i]
			p.slots[symbol] = slot
			slot += p.itemCounts[symbol]
			s.totals[symbol] += p.itemCounts[symbol]
		}
	}
	parallel.Each(threads, len(s.parts), func(_, i int) { s.rewrite(&s.parts[i], oldBase, class%s.opts.Sample == 0) })
	if class+1 < s.opts.Period {
		s.mergeExtended(class+1, threads)
	}
}

// sortOrder lists the symbols from the least up, and last the one that extends nothing.
var sortOrder = [symbols]int{separator, 0, 1, 2, 3, textEnd}

// followEnd keeps endRow right across a round's insertions.
func (s *sorter) followEnd(class int) {
	switch endClass := s.text.Len() % s.opts.Period; {
	case class > endClass:
		s.endRow += sort.Search(len(s.items), func(i int) bool { return s.items[i].row()-i > s.endRow })
	case class == endClass:
		lastPiece := s.text.Len() / s.opts.Period
		for i := range s.items {
			if s.items[i].piece() == lastPiece {
				s.endRow = s.items[i].row()
			}
		}
	}
}

func (s *sorter) itemsBefore(row int) int {
	return sort.Search(len(s.items), func(i int) bool { return s.items[i].row() >= row })
}

// prepare sets up part i before any part writes.
func (s *sorter) prepare(i, class, oldBase int, wanted *prefetch.List) {
	p := &s.parts[i]
	share := (s.rows/len(s.parts) + 64) &^ 63
	p.from, p.to = min(s.rows, i*share), min(s.rows, (i+1)*share)
	p.first = s.itemsBefore(p.from)
	last := s.itemsBefore(p.to)
	p.items = s.items[p.first:last]

	p.savedFrom = p.to
	if p.to < s.rows {
		// An old row never lies after its new one, so tiles that end before this row read nothing overwritten.
		threatened := max(p.from, p.to-(oldBase-s.base+2)*64)
		p.savedFrom = threatened - (threatened-p.from)%tileRows
		p.savedQuad = (p.savedFrom - s.itemsBefore(p.savedFrom)) / 64
		p.saved = append(p.saved[:0], s.quads[oldBase+p.savedQuad:oldBase+(p.to-last)/64+2]...)
	}

	if class%lookaheadSymbols == 0 {
		for burst := range slices.Chunk(p.items, 256) {
			for j := range burst {
				at := burst[j].piece()*s.opts.Period + class
				s.text.want(wanted, at, at+lookaheadSymbols)
			}
			wanted.Flush()
			for j := range burst {
				burst[j].next = s.text.lookahead(burst[j].piece()*s.opts.Period + class)
			}
		}
	}
	var counts [8]int
	for j := range p.items {
		counts[p.items[j].next.symbol()&7]++
	}
	p.itemCounts = [symbols]int(counts[:])
}

// rewrite inserts a part's items into its rows and extends them, a tile at a time.
func (s *sorter) rewrite(p *part, oldBase int, sampled bool) {
	t := &p.tile
	t.start(s.extended, p.slots, s.endRow, sampled)
	items := p.items
	for from := p.from; from < p.to; from += tileRows {
		to := min(p.to, from+tileRows)
		old, oldRow := s.quads[oldBase:], from-p.first-(len(p.items)-len(items))
		if from >= p.savedFrom {
			old, oldRow = p.saved, oldRow-64*p.savedQuad
		}
		items = items[t.rewrite(s.quads[s.base+from/64:s.base+(to+63)/64], from, old, oldRow, items):]
	}
}

// mergeExtended completes the rows of the extended items, which become the next class.
func (s *sorter) mergeExtended(class, threads int) {
	m := merger{text: s.text, anchors: s.anchors, period: s.opts.Period, class: class}
	m.horizon = horizon(s.ranks.cover, class)
	m.itemRanks, m.anchorRanks = s.ranks.shortened(class, m.horizon), s.ranks.shortened(0, m.horizon)

	// An extended item has its rank within its part. Rows of lesser symbols and of earlier parts come before.
	type run struct{ from, to, offset int }
	runs := make([]run, 0, symbols*len(s.parts))
	lesser := 0
	for _, symbol := range sortOrder[:symbols-1] {
		offset := lesser
		for i := range s.parts {
			p := &s.parts[i]
			runs = append(runs, run{p.slots[symbol], p.slots[symbol] + p.itemCounts[symbol], offset})
			offset += p.tile.rowCounts()[symbol]
		}
		lesser += s.totals[symbol]
	}
	parallel.Each(threads, len(runs), func(worker, i int) {
		m := m
		m.backlog = &s.backlogs[worker]
		m.merge(s.extended[runs[i].from:runs[i].to], runs[i].offset)
	})
	s.items, s.extended = s.extended[:runs[len(runs)-1].to], s.items[:cap(s.items)]
}

// result hands over the BWT after the last round.
func (s *sorter) result() *Result {
	r := &Result{Rows: s.rows, EndRow: s.endRow, Sample: s.opts.Sample, Period: s.opts.Period}
	memory.Free(&s.extended)
	r.Waypoints = memory.Alloc[uint64](len(s.items) + 1)
	for i := range s.items {
		r.Waypoints[s.items[i].piece()+1] = uint64(s.items[i].row())
	}
	r.Quads, s.quads = s.quads[:2*(s.rows/128+1)], nil
	last, live := r.Quads[s.rows/64], packed.Mask(s.rows%64)
	clear(r.Quads[s.rows/64:])
	r.Quads[s.rows/64] = Quad{last.Separator & live, last.High & live, last.Low & live, last.Sampled & live}
	return r
}
