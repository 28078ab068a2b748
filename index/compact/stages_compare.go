package compact

import (
	"github.com/gmap/gmap/index/bwtrev"
	"github.com/gmap/gmap/index/internal/backward"
	"github.com/gmap/gmap/index/internal/packed"
)

// The last stages of a batch locate the rows of light nodes and compare them with
// the text.

// A ticket is the ID under which the locator knows a row. The usual case, a
// query's only row, needs no state but the query's. Any other row has a slot in rowLists.
type ticket int

func onlyRowOf(query int) ticket { return ticket(query) << 1 }
func listedAt(slot int32) ticket { return ticket(slot)<<1 | 1 }

func (t ticket) isListed() bool { return t&1 != 0 }
func (t ticket) query() int     { return int(t >> 1) }
func (t ticket) slot() int      { return int(t >> 1) }

// rowLists holds the rows being compared, in a list for each query.
type rowLists struct {
	slots []listedRow
	free  int32 // the list of unused slots
}

type listedRow struct {
	comparison
	query int
	next  int32 // in its list
}

const endOfList = -1

func (l *rowLists) reset() {
	l.slots = l.slots[:0]
	l.free = endOfList
}

// prepend returns a list with one more row of a query in front.
func (l *rowLists) prepend(list int32, query int) int32 {
	if l.free == endOfList {
		l.free = int32(len(l.slots))
		l.slots = append(l.slots, listedRow{next: endOfList})
	}
	slot := l.free
	l.free = l.slots[slot].next
	l.slots[slot].query = query
	l.slots[slot].next = list
	return slot
}

// drain moves a list's comparisons to dst, and frees its slots.
func (l *rowLists) drain(list int32, dst *comparisons) {
	dst.reset()
	for list != endOfList {
		row := &l.slots[list]
		dst.add(row.comparison)
		rest := row.next
		row.next = l.free
		l.free = list
		list = rest
	}
}

// locateIfSampled sends a descent's one row on its way to the text, if that takes no walk.
func (s *stages) locateIfSampled(descent *backward.Descent) bool {
	if !s.locator.AddIfSampled(int(onlyRowOf(descent.ID)), descent.Lo) {
		return false
	}
	s.queries[descent.ID].comparedFrom = descent.At
	s.counts.Rows++
	return true
}

// locateRows sends each row of a light node on its way to the text.
func (s *stages) locateRows(descent backward.Descent) {
	q := &s.queries[descent.ID]
	q.comparedFrom = descent.At
	q.waiting = int32(descent.Size())
	q.firstRow = endOfList
	s.counts.Rows += descent.Size()
	for row := descent.Hi - 1; row >= descent.Lo; row-- {
		q.firstRow = s.rows.prepend(q.firstRow, descent.ID)
		s.locator.Add(int(listedAt(q.firstRow)), row)
	}
}

// prefetchText covers the block of bases that compare reads first, on whichever strand.
func (s *stages) prefetchText(position int) {
	text := s.index.text
	s.text.AddTwo(text.WordOf(position), text.WordOf(min(position+packed.BlockBases, text.Len())))
}

func (s *stages) compare(q *query, position int) comparison {
	return comparison{position, s.index.text.CommonBlocks(s.patterns.Words, int(q.comparedFrom), position, int(q.end-q.comparedFrom))}
}

func (s *stages) compareRow(located bwtrev.Located) {
	if t := ticket(located.ID); t.isListed() {
		s.compareListedRow(&s.rows.slots[t.slot()], located.Position)
	} else {
		s.compareOnlyRow(t.query(), located.Position)
	}
}

func (s *stages) compareOnlyRow(id, position int) {
	q := &s.queries[id]
	row := s.compare(q, position)
	s.ends = append(s.ends, position+row.length)
	r := push(&s.results)
	r.ID = id
	r.Length = int(q.comparedFrom-q.start) + row.length
	r.Count = 1
	r.Row = 0
	r.Ends = s.ends[len(s.ends)-1:]
}

// compareListedRow finishes the row's query if no other is left.
func (s *stages) compareListedRow(row *listedRow, position int) {
	q := &s.queries[row.query]
	row.comparison = s.compare(q, position)
	q.waiting--
	if q.waiting > 0 {
		return
	}
	s.rows.drain(q.firstRow, &s.compared)
	result := s.compared.longest(int(q.comparedFrom-q.start), s.minCount, &s.ends)
	result.ID = row.query
	s.results = append(s.results, result)
}
