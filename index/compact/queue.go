package compact

// A queue keeps the searches that a stage works on apart from those that arrive meanwhile.
type queue[S any] struct{ arriving, taken []S }

// take empties the queue. What it returns is valid until the next call.
func (q *queue[S]) take() []S {
	q.arriving, q.taken = q.taken[:0], q.arriving
	return q.taken
}

// push adds an element for the caller to fill. Appending a struct literal would
// build it on the stack and reload it in wider moves, which stalls the processor.
func push[T any](list *[]T) *T {
	if len(*list) < cap(*list) {
		*list = (*list)[:len(*list)+1]
	} else {
		*list = append(*list, *new(T))
	}
	return &(*list)[len(*list)-1]
}
