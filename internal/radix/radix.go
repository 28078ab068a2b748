// Package radix sorts items by packed keys, several times as fast as slices.Sort does.
//
// It works from the top, in place but for a small scratch. Each digit is cut from
// the range that the keys really span, so shared leading bits cost nothing.
package radix

import (
	"encoding/binary"
	"math/bits"
	"unsafe"
)

const (
	// insertionLimit items or fewer do not repay a table of counts.
	insertionLimit = 20
	// scratchItems of two words, and as many again, fit the second-level cache.
	scratchItems = 1 << 14
	// spareBits beyond those that number a bucket's items leave about one in a hundred to share its digit.
	spareBits = 6
)

// A Sorter holds one goroutine's working memory. A T starts with its key: one or
// more unsigned 64-bit words. Items with equal keys end up in any order.
type Sorter[T any] struct {
	scratch []T
	counts  []int32
	pending [][]T // buckets that are yet to be sorted
}

// key returns a word of an item. A method of T would cost an indirect call for each use.
func key[T any](item *T, word int) uint64 {
	// Safe: SortByWords has checked that T has this word.
	return binary.NativeEndian.Uint64((*[8]byte)(unsafe.Add(unsafe.Pointer(item), 8*word))[:])
}

// Sort sorts items by their first word.
func (s *Sorter[T]) Sort(items []T) { s.SortByWords(items, 0, 0) }

// SortByWords sorts items by the words from first to last, of which the earlier count for more.
func (s *Sorter[T]) SortByWords(items []T, first, last int) {
	if first < 0 || first > last || 8*last+8 > int(unsafe.Sizeof(items[0])) {
		panic("radix: the key lies outside the item")
	}
	s.sortByWord(items, first)
	for first < last && len(items) > 1 {
		equal := 1
		for equal < len(items) && key(&items[equal], first) == key(&items[0], first) {
			equal++
		}
		if equal > 1 {
			s.SortByWords(items[:equal], first+1, last)
		}
		items = items[equal:]
	}
}

func (s *Sorter[T]) sortByWord(items []T, word int) {
	s.schedule(items, word)
	for len(s.pending) > 0 {
		last := len(s.pending) - 1
		bucket := s.pending[last]
		s.pending = s.pending[:last]
		least, greatest := keyRange(bucket, word)
		switch {
		case least == greatest:
		case len(bucket) <= scratchItems:
			s.splitByCopy(bucket, word, newDigit(least, greatest, bits.Len(uint(len(bucket)))+spareBits))
		default:
			s.splitInPlace(bucket, word, newDigit(least, greatest, 8))
		}
	}
}

func keyRange[T any](items []T, word int) (least, greatest uint64) {
	least = ^least
	for i := range items {
		least = min(least, key(&items[i], word))
		greatest = max(greatest, key(&items[i], word))
	}
	return least, greatest
}

// A digit is the top bits of a key's distance from the least one.
type digit struct {
	least  uint64
	shift  int
	values int
}

func newDigit(least, greatest uint64, width int) digit {
	shift := max(0, bits.Len64(greatest-least)-width)
	return digit{least, shift, int((greatest-least)>>shift) + 1}
}

func (d digit) of(key uint64) uint64 { return (key - d.least) >> (d.shift & 63) }

// splitByCopy sorts items by a digit so wide that few share it, in a stable pass for each of its halves.
func (s *Sorter[T]) splitByCopy(items []T, word int, d digit) {
	if len(s.scratch) < len(items) {
		s.scratch = make([]T, min(scratchItems, 2*len(items)))
	}
	scratch := s.scratch[:len(items)]
	half := (bits.Len(uint(d.values-1)) + 1) / 2
	s.distribute(scratch, items, word, d, half)
	s.distribute(items, scratch, word, digit{least: d.least, shift: d.shift + half}, half)
	for from, to := 0, 1; to < len(items) && d.shift > 0; from, to = to, to+1 {
		value := d.of(key(&items[from], word))
		for to < len(items) && d.of(key(&items[to], word)) == value {
			to++
		}
		if to-from > 1 {
			s.schedule(items[from:to], word)
		}
	}
}

// distribute copies items in the order of their digits' low bits, and otherwise as they came.
func (s *Sorter[T]) distribute(dst, src []T, word int, d digit, width int) {
	s.counts = append(s.counts[:0], make([]int32, 1<<width)...)
	next, mask := s.counts, uint64(len(s.counts)-1)
	for i := range src {
		next[d.of(key(&src[i], word))&mask]++
	}
	var sum int32
	for value, count := range next {
		next[value] = sum
		sum += count
	}
	for i := range src {
		slot := &next[d.of(key(&src[i], word))&mask]
		dst[*slot] = src[i]
		*slot++
	}
}

// splitInPlace sorts items by a digit of at most 8 bits.
func (s *Sorter[T]) splitInPlace(items []T, word int, d digit) {
	var next, end [256]int
	for i := range items {
		end[uint8(d.of(key(&items[i], word)))]++
	}
	sum := 0
	for value, count := range end[:d.values] {
		if count > 1 {
			s.pending = append(s.pending, items[sum:sum+count])
		}
		next[value] = sum
		sum += count
		end[value] = sum
	}
	// Each swap puts one item in its bucket for good. Sweeping, where following
	// cycles would chain the loads, lets the processor overlap the swaps.
	for unsettled := true; unsettled; {
		unsettled = false
		for value := range d.values {
			part := items[next[value]:end[value]]
			for i := range part {
				home := &next[uint8(d.of(key(&part[i], word)))]
				part[i], items[*home] = items[*home], part[i]
				*home++
			}
			unsettled = unsettled || next[value] < end[value]
		}
	}
}

// schedule sorts a few items at once, by insertion, and leaves more for later.
func (s *Sorter[T]) schedule(items []T, word int) {
	if len(items) > insertionLimit {
		s.pending = append(s.pending, items)
		return
	}
	for i, item := range items {
		slot, itsKey := i, key(&items[i], word)
		for ; slot > 0 && key(&items[slot-1], word) > itsKey; slot-- {
			items[slot] = items[slot-1]
		}
		items[slot] = item
	}
}
