// Package sais sorts the suffixes of an integer text in linear time, by the
// induced sorting of Nong, Zhang and Chan ("Two efficient algorithms for linear
// time suffix array construction", 2011). The standard library has the same
// algorithm, but only for bytes and without access to the array.
//
// A suffix is rising if it is smaller than the next one, and otherwise falling.
// A valley is a rising suffix after a falling one. Once the valleys are in
// order, one pass over the array places every falling suffix and another every
// rising one. The same two passes over unsorted valleys sort the pieces of text
// from valley to valley; naming the pieces gives a text of at most half the
// length, whose suffix order is the valleys' order.
package sais

import (
	"slices"

	"github.com/gmap/gmap/index/internal/prefetch"
	"github.com/gmap/gmap/internal/memory"
)

// Symbol lists the types that a text may have.
type Symbol interface {
	~byte | ~uint16 | ~int32 | ~uint32
}

const empty = -1

// Sort fills order, which is as long as text, with the starts of text's
// suffixes from least to greatest. A suffix comes before any that it is a
// prefix of. Symbols are below sigma. Beside its arguments Sort needs a bit per
// symbol and max(sigma, len(text)/2) positions.
func Sort[S Symbol](text []S, sigma int, order []int32) {
	if len(text) < 2 {
		clear(order)
		return
	}
	s := sorter[S]{text: text, sigma: sigma, order: order}
	s.classify()
	defer memory.Free(&s.rising)

	valleys := s.sortPieces()
	reduced := order[len(order)-valleys:]
	if names := s.namePieces(valleys); names < valleys {
		Sort(reduced, names, order[:valleys])
	} else {
		for i, name := range reduced {
			order[name] = int32(i)
		}
	}
	s.sortFromValleys(valleys)
}

type sorter[S Symbol] struct {
	text    []S
	sigma   int
	order   []int32
	rising  []uint64
	buckets []int32 // per symbol, the next free slot; held only during a pass
}

func (s *sorter[S]) classify() {
	s.rising = memory.Alloc[uint64](len(s.text)/64 + 1)
	var rising uint64
	for i := len(s.text) - 2; i >= 0; i-- {
		if s.text[i] != s.text[i+1] {
			rising = uint64(int64(s.text[i])-int64(s.text[i+1])) >> 63
		}
		s.rising[i>>6] |= rising << (i & 63)
	}
}

func (s *sorter[S]) isRising(i int) bool { return s.rising[i>>6]>>(i&63)&1 != 0 }
func (s *sorter[S]) isValley(i int) bool { return i > 0 && s.isRising(i) && !s.isRising(i-1) }

// rewind points every bucket at its start, or at its end.
func (s *sorter[S]) rewind(toEnd bool) {
	clear(s.buckets)
	for _, symbol := range s.text {
		s.buckets[symbol]++
	}
	var sum int32
	for symbol, count := range s.buckets {
		s.buckets[symbol] = sum
		sum += count
		if toEnd {
			s.buckets[symbol] = sum
		}
	}
}

func (s *sorter[S]) placeAtEnd(suffix int32) {
	bucket := &s.buckets[s.text[suffix]]
	*bucket--
	s.order[*bucket] = suffix
}

// induce lets seed put the valleys at their buckets' ends, and places all
// suffixes from them.
func (s *sorter[S]) induce(seed func()) {
	s.buckets = memory.Alloc[int32](s.sigma)
	defer memory.Free(&s.buckets)
	text, order, buckets := s.text, s.order, s.buckets
	const distance = 24
	large := len(text) > 1<<18
	s.rewind(true)
	seed()

	s.rewind(false)
	last := int32(len(text) - 1) // follows from the empty suffix
	order[buckets[text[last]]] = last
	buckets[text[last]]++
	for i := range order {
		if large && i+2*distance < len(order) {
			s.prefetch(order[i+distance], order[i+2*distance])
		}
		// Only valleys and falling suffixes are here, so the symbols tell the kind.
		if next := order[i]; next > 0 && text[next-1] >= text[next] {
			bucket := &buckets[text[next-1]]
			order[*bucket] = next - 1
			*bucket++
		}
	}

	s.rewind(true)
	for i := len(order) - 1; i >= 0; i-- {
		if large && i >= 2*distance {
			s.prefetch(order[i-distance], order[i-2*distance])
		}
		if next := order[i]; next > 0 && s.isRising(int(next-1)) {
			s.placeAtEnd(next - 1)
		}
	}
}

// prefetch readies two suffixes that a pass will reach: the text before the
// farther one, and the bucket for the nearer one, whose text has arrived.
func (s *sorter[S]) prefetch(near, far int32) {
	prefetch.Line(&s.text[max(far, 1)-1])
	if s.sigma > 1<<14 {
		prefetch.Line(&s.buckets[s.text[max(near, 1)-1]])
	}
}

// sortPieces puts the valleys first in order, sorted by their pieces, and counts them.
func (s *sorter[S]) sortPieces() (valleys int) {
	fill(s.order, empty)
	s.induce(func() {
		for i := range s.text {
			if s.isValley(i) {
				s.placeAtEnd(int32(i))
			}
		}
	})
	for _, suffix := range s.order {
		if s.isValley(int(suffix)) {
			s.order[valleys] = suffix
			valleys++
		}
	}
	return valleys
}

// namePieces writes the reduced text at the end of order and returns its alphabet's size.
func (s *sorter[S]) namePieces(valleys int) (names int) {
	// Valleys are at least two apart, so half a position is a free slot of its own.
	slots := s.order[valleys:]
	fill(slots, empty)
	var previous []S
	for i, valley := range s.order[:valleys] {
		ahead := s.order[min(i+24, valleys-1)]
		prefetch.Line(&s.text[ahead])
		prefetch.Line(&slots[ahead/2])
		end := int(valley) + 1
		for end < len(s.text) && !s.isValley(end) {
			end++
		}
		var piece []S // the last piece stays nil: it ends with the text and equals no other
		if end < len(s.text) {
			piece = s.text[valley : end+1]
		}
		if piece == nil || !slices.Equal(piece, previous) {
			names++
		}
		slots[valley/2], previous = int32(names-1), piece
	}
	free := len(slots)
	for i := len(slots) - 1; i >= 0; i-- {
		if name := slots[i]; name != empty {
			free--
			slots[free] = name
		}
	}
	return names
}

// sortFromValleys expands the reduced text's suffix array, which starts order.
func (s *sorter[S]) sortFromValleys(valleys int) {
	starts := s.order[len(s.order)-valleys:][:0]
	for i := range s.text {
		if s.isValley(i) {
			starts = append(starts, int32(i))
		}
	}
	for i, reduced := range s.order[:valleys] {
		s.order[i] = starts[reduced]
	}
	fill(s.order[valleys:], empty)
	s.induce(func() {
		for i := valleys - 1; i >= 0; i-- {
			valley := s.order[i]
			s.order[i] = empty
			s.placeAtEnd(valley)
		}
	})
}

func fill(array []int32, value int32) {
	for i := range array {
		array[i] = value
	}
}
