package blocksort

import (
	"github.com/gmap/gmap/index/internal/prefetch"
	"github.com/gmap/gmap/internal/radix"
)

// A sorter is one goroutine's means to sort rows.
type sorter struct {
	*text
	byKey radix.Sorter[Row]
	// settle is given each group of rows that agree up to the horizon.
	settle func(tie []Row)
	// exact is set once the cover has its ranks.
	exact  bool
	wanted prefetch.List
	groups [][]Row
	heads  []head
}

// newSorter returns a sorter for a text whose cover is ranked.
func newSorter(t *text) *sorter {
	s := &sorter{text: t, exact: true}
	s.settle = s.sortTie
	return s
}

// burst is how many rows have their text prefetched at a time.
const burst = 64

// sort sorts rows whose keys are their last words, and spoils the keys.
func (s *sorter) sort(rows []Row) {
	s.byKey.Sort(rows)
	for len(rows) > 0 {
		rows = s.takeGroups(rows)
		for _, group := range s.groups {
			s.refine(group, 1)
		}
	}
}

// nextGroup finds the first run of two or more equal keys, from a row on.
// If there is none, it starts at the end.
func nextGroup(rows []Row, start int) (from, to int) {
	for to = start + 1; to < len(rows); to++ {
		if rows[to].key == rows[to-1].key {
			from = to - 1
			for to < len(rows) && rows[to].key == rows[from].key {
				to++
			}
			return from, to
		}
	}
	return len(rows), len(rows)
}

// takeGroups lists the first groups, of about a burst of rows, and asks for their text.
func (s *sorter) takeGroups(rows []Row) (rest []Row) {
	s.groups = s.groups[:0]
	for left := burst; left > 0; {
		from, to := nextGroup(rows, 0)
		group := rows[from:to]
		rows = rows[to:]
		if len(group) == 0 {
			break
		}
		s.groups = append(s.groups, group)
		for _, r := range group[:min(len(group), burst)] {
			s.wantText(r, 1)
		}
		left -= len(group)
	}
	s.wanted.Flush()
	return rows
}

// wantText notes the two cache lines that hold a prefix's words from a depth on.
func (s *sorter) wantText(r Row, depth int) {
	at := (s.wordStart(r.Position(), depth) + wordBits) >> 6
	s.wanted.Add(&s.words[at])
	s.wanted.Add(&s.words[max(0, at-8)])
}

// In refine, a key is a word of text under a byte that tells where the word is.
// Rows that leave the pivot sooner lie further from it on either side.
const (
	pivotLevel = 127 // of the rows that do not leave it
	farthest   = 127 // words that one round of refine compares
)

// refine sorts a group of rows that share depth words. It compares each with one
// of them, so a single round passes over all that the copies of a repeat share.
func (s *sorter) refine(rows []Row, depth int) {
	if len(rows) == 2 && s.exact {
		if s.less(rows[1].Position(), rows[0].Position(), depth) {
			rows[0].value, rows[1].value = rows[1].value, rows[0].value
		}
		return
	}
	if depth >= s.horizon {
		s.settle(rows)
		return
	}
	limit := min(s.horizon, depth+farthest)
	s.keyByPivot(rows, depth, limit)
	s.byKey.Sort(rows)
	for from, to := nextGroup(rows, 0); from < len(rows); from, to = nextGroup(rows, to) {
		switch level := int(rows[from].key >> wordBits); {
		case level < pivotLevel:
			s.refine(rows[from:to], depth+level+1)
		case level > pivotLevel:
			s.refine(rows[from:to], depth+2*pivotLevel-level+1)
		default:
			s.refine(rows[from:to], limit)
		}
	}
}

func (s *sorter) keyByPivot(rows []Row, depth, limit int) {
	middle := len(rows) / 2
	pivot := rows[middle].Position()
	for i := range rows {
		if i%burst == 0 && i+burst < len(rows) {
			for _, r := range rows[i+burst : min(len(rows), i+2*burst)] {
				s.wantText(r, depth)
			}
			s.wanted.Flush()
		}
		rows[i].key = pivotLevel << wordBits
		if i == middle {
			continue
		}
		at, word, pivotWord := s.mismatch(rows[i].Position(), pivot, depth, limit)
		if word < pivotWord {
			rows[i].key = uint64(at-depth)<<wordBits | word
		} else if word > pivotWord {
			rows[i].key = uint64(2*pivotLevel-(at-depth))<<wordBits | word
		}
	}
}
