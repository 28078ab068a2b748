package blocksort

import "math/bits"

const (
	insertionLimit = 20
	// scratchRows and as many again fit the second-level cache.
	scratchRows = 1 << 14
	widestDigit = 13
)

// A radixSorter sorts rows by their keys, from the top. Each digit is cut from
// the range that the keys really span, so shared leading bits cost nothing.
type radixSorter struct {
	scratch []Row
	counts  []int32
	pending [][]Row // buckets that are yet to be sorted
}

func (s *radixSorter) sortByKey(rows []Row) {
	if len(rows) <= insertionLimit {
		insertSorted(rows, rows)
		return
	}
	s.pending = append(s.pending, rows)
	for len(s.pending) > 0 {
		last := len(s.pending) - 1
		bucket := s.pending[last]
		s.pending = s.pending[:last]
		least, greatest := keyRange(bucket)
		switch {
		case least == greatest:
		case len(bucket) <= scratchRows:
			s.splitByCopy(bucket, newDigit(least, greatest, min(widestDigit, bits.Len(uint(len(bucket))))))
		default:
			s.splitInPlace(bucket, newDigit(least, greatest, 8))
		}
	}
}

func keyRange(rows []Row) (least, greatest uint64) {
	least, greatest = rows[0].key, rows[0].key
	for _, r := range rows {
		least = min(least, r.key)
		greatest = max(greatest, r.key)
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

func (d digit) of(r Row) uint64 { return (r.key - d.least) >> (d.shift & 63) }

// splitByCopy sorts rows by a digit so wide that most buckets are left with a few
// rows, which one insertion sort then finishes on their way back.
func (s *radixSorter) splitByCopy(rows []Row, d digit) {
	if len(s.scratch) < len(rows) {
		s.scratch = make([]Row, min(scratchRows, 2*len(rows)))
		s.counts = make([]int32, min(1<<widestDigit, 4*len(s.scratch)))
	}
	next, scratch := s.counts[:d.values], s.scratch[:len(rows)]
	clear(next)
	for _, r := range rows {
		next[d.of(r)]++
	}
	firstLarge := len(s.pending)
	var sum int32
	for value, count := range next {
		if count > insertionLimit {
			s.pending = append(s.pending, rows[sum:sum+count])
		}
		next[value] = sum
		sum += count
	}
	for _, r := range rows {
		slot := &next[d.of(r)]
		scratch[*slot] = r
		*slot++
	}
	done := 0
	for _, large := range s.pending[firstLarge:] {
		start := cap(rows) - cap(large)
		insertSorted(rows[done:start], scratch[done:start])
		done = start + copy(large, scratch[start:])
	}
	insertSorted(rows[done:], scratch[done:])
}

// splitInPlace sorts rows by a digit of at most 8 bits.
func (s *radixSorter) splitInPlace(rows []Row, d digit) {
	var next, end [256]int
	for _, r := range rows {
		end[uint8(d.of(r))]++
	}
	sum := 0
	for value, count := range end[:d.values] {
		if count > 1 {
			s.pending = append(s.pending, rows[sum:sum+count])
		}
		next[value] = sum
		sum += count
		end[value] = sum
	}
	// Each swap puts one row in its bucket for good. Sweeping, where following
	// cycles would chain the loads, lets the processor overlap the swaps.
	for unsettled := true; unsettled; {
		unsettled = false
		for value := range d.values {
			part := rows[next[value]:end[value]]
			for i, r := range part {
				home := &next[uint8(d.of(r))]
				part[i], rows[*home] = rows[*home], r
				*home++
			}
			unsettled = unsettled || next[value] < end[value]
		}
	}
}

// insertSorted fills dst with the rows of src in order. The two may be the same.
func insertSorted(dst, src []Row) {
	dst = dst[:len(src)]
	for i, r := range src {
		slot := i
		for ; slot > 0 && dst[slot-1].key > r.key; slot-- {
			dst[slot] = dst[slot-1]
		}
		dst[slot] = r
	}
}
