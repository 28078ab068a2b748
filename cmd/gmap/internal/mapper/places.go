package mapper

import "github.com/gmap/gmap/index"

// maxLocate is the most places asked of the index at once by a placeQueue: enough
// for a usual batch, and little memory for a read that has millions.
const maxLocate = 8192

// A placeQueue hands out the places of the matches pushed to it, in order. It
// locates them many at a time, when they are first needed.
type placeQueue struct {
	searcher *index.Searcher
	fail     func(error) // told of a damaged index, after which places are zero

	pending []index.Match
	head    int // pending[:head] are located
	step    int // places in the next call; it doubles up to maxLocate
	places  []index.Place
	taken   int
}

// reset empties the queue. A small step suits a caller that may stop early.
func (q *placeQueue) reset(step int) {
	q.pending = q.pending[:0]
	q.head = 0
	q.step = step
	q.places = q.places[:0]
	q.taken = 0
}

// push adds n of m's places, starting at the first-th and wrapping round.
func (q *placeQueue) push(m index.Match, first, n int) {
	q.pending = appendRotated(q.pending, m, first, n)
}

// appendRotated appends matches for n of m's places, starting at the first-th and wrapping round.
func appendRotated(dst []index.Match, m index.Match, first, n int) []index.Match {
	count := m.Count()
	switch {
	case n == 0:
		return dst
	case first == 0 && n == count:
		return append(dst, m)
	case first+n <= count:
		return append(dst, m.Slice(first, first+n))
	}
	return append(dst, m.Slice(first, count), m.Slice(0, first+n-count))
}

func (q *placeQueue) next() index.Place {
	if q.taken == len(q.places) {
		q.locate()
	}
	q.taken++
	return q.places[q.taken-1]
}

// locate refills places with up to step of them. The last match may be cut for that.
func (q *placeQueue) locate() {
	first := q.head
	total := 0
	for q.head < len(q.pending) && total < q.step {
		total += q.pending[q.head].Count()
		q.head++
	}
	matches := q.pending[first:q.head]
	last := &matches[len(matches)-1]
	excess := max(total-q.step, 0)
	fits := last.Count() - excess
	remainder := last.Slice(fits, last.Count())
	*last = last.Slice(0, fits)

	places, err := q.searcher.Locate(q.places[:0], matches...)
	if err != nil {
		q.fail(err)
		places = make([]index.Place, total-excess)
	}
	if excess > 0 {
		*last = remainder
		q.head--
	}
	q.places = places
	q.taken = 0
	q.step = min(2*q.step, maxLocate)
}
