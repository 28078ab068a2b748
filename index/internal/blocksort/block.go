package blocksort

import "iter"

// A worker sorts one block after another.
type worker struct {
	*sorter
	rows []Row // room for a block
}

// sorted yields the rows of a block in order. It yields at least once, and only
// once unless the block is too large for the worker's room.
func (w *worker) sorted(lists *lists, block int, oneTie bool) iter.Seq[[]Row] {
	return func(yield func([]Row) bool) {
		l := &lists.blocks[block]
		if l.rows <= len(w.rows) {
			rows := w.gather(l)
			lists.drop(block)
			if oneTie {
				w.sortTie(rows)
			} else {
				w.sort(rows)
			}
			yield(rows)
			return
		}
		defer lists.drop(block)
		for done, last := 0, none; done < l.rows; {
			rows := w.leastAfter(l, last)
			done += len(rows)
			last = rows[len(rows)-1].Position()
			if !yield(rows) {
				return
			}
		}
	}
}

func (w *worker) gather(l *list) []Row {
	rows := w.rows[:0]
	for positions := range l.positions() {
		start := len(rows)
		rows = rows[:start+len(positions)]
		w.readRows(rows[start:], positions...)
	}
	return rows
}

// none stands for a position where there is no bound.
const none = -1

// leastAfter returns in order the least rows of a list that come after a prefix:
// all of them, or at least half as many as there is room for. A text can defeat
// the splitters, and this keeps it within the same memory at a bounded cost.
func (w *worker) leastAfter(l *list, after int) []Row {
	rows, before := w.rows[:0], none
	for positions := range l.positions() {
		for _, position := range positions {
			if len(rows) == len(w.rows) {
				w.sortAgain(rows)
				before = rows[len(rows)/2].Position()
				rows = rows[:len(rows)/2]
			}
			if (after == none || w.less(after, position, 0)) && (before == none || w.less(position, before, 0)) {
				rows = rows[:len(rows)+1]
				w.readRows(rows[len(rows)-1:], position)
			}
		}
	}
	w.sortAgain(rows)
	return rows
}

// sortAgain sorts rows whose keys may be spoilt.
func (w *worker) sortAgain(rows []Row) {
	for i, r := range rows {
		rows[i].key = w.word(r.Position(), 0)
	}
	w.sort(rows)
}
