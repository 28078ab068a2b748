package compact

import "github.com/gmap/gmap/index/bwtrev"

// The last stages of a batch locate the rows of light nodes and compare them with
// the text. A row travels under a ticket. The usual case, a query's one row that
// needs no walk, has the query's ID for that and no other state. The tickets above
// all IDs stand for the slots of rowLists.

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

// locateIfSampled sends a lane's one row on its way to the text, if that takes no walk.
func (s *stages) locateIfSampled(lane *bwtrev.Lane) bool {
	if !s.locator.AddIfSampled(lane.ID, lane.Lo) {
		return false
	}
	s.queries[lane.ID].comparedFrom = lane.At
	s.counts.Rows++
	return true
}

// locateRows sends each row of a light node on its way to the text.
func (s *stages) locateRows(lane bwtrev.Lane) {
	q := &s.queries[lane.ID]
	q.comparedFrom = lane.At
	q.waiting = int32(lane.Size())
	q.firstRow = endOfList
	s.counts.Rows += lane.Size()
	for row := lane.Hi - 1; row >= lane.Lo; row-- {
		q.firstRow = s.rows.prepend(q.firstRow, lane.ID)
		s.locator.Add(len(s.queries)+int(q.firstRow), row)
	}
}

// prefetchText covers the next 160 bases, on whichever strand.
func (s *stages) prefetchText(position int) {
	text := s.index.text
	s.wanted.AddTwo(text.WordOf(position), text.WordOf(min(position+160, text.Len())))
}

func (s *stages) compareRow(located bwtrev.Located) {
	if located.ID < len(s.queries) {
		s.compareOnlyRow(located.ID, located.Position)
	} else {
		s.compareListedRow(&s.rows.slots[located.ID-len(s.queries)], located.Position)
	}
}

func (s *stages) compareOnlyRow(id, position int) {
	q := &s.queries[id]
	row := s.index.compare(s.patterns, int(q.comparedFrom), int(q.end), position)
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
	row.comparison = s.index.compare(s.patterns, int(q.comparedFrom), int(q.end), position)
	q.waiting--
	if q.waiting > 0 {
		return
	}
	s.rows.drain(q.firstRow, &s.compared)
	result := s.compared.longest(int(q.comparedFrom-q.start), s.minCount, &s.ends)
	result.ID = row.query
	s.results = append(s.results, result)
}
