package bwtsort

import "math/bits"

const insertionLimit = 24

// sortByKey sorts keys in place, and values along with them. It is a radix sort
// from the top, on digits that start at the first bit in which the keys differ.
func sortByKey(keys []key, values []uint32) {
	if len(keys) <= insertionLimit {
		insertionSort(keys, values)
		return
	}
	var differ key
	for _, k := range keys {
		differ |= k ^ keys[0]
	}
	if differ == 0 {
		return
	}
	width := min(8, bits.Len(uint(len(keys)))-2)
	shift, mask := max(0, bits.Len64(differ)-width)&63, uint8(1<<width-1)

	var next, end [256]int32
	for _, k := range keys {
		end[uint8(k>>shift)&mask]++
	}
	var sum int32
	for digit := range 1 << width {
		next[digit] = sum
		sum += end[digit]
		end[digit] = sum
	}
	// Each swap puts one key in its bucket for good. Sweeping, where following
	// cycles would chain the loads, lets the processor overlap the swaps.
	for unsettled := true; unsettled; {
		unsettled = false
		for digit := range 1 << width {
			for i, stop := next[digit], end[digit]; i < stop; i++ {
				home := &next[uint8(keys[i]>>shift)&mask]
				keys[i], keys[*home] = keys[*home], keys[i]
				values[i], values[*home] = values[*home], values[i]
				*home++
			}
			unsettled = unsettled || next[digit] < end[digit]
		}
	}
	var from int32
	for _, to := range end[:1<<width] {
		if to-from > 1 {
			sortByKey(keys[from:to], values[from:to])
		}
		from = to
	}
}

func insertionSort(keys []key, values []uint32) {
	values = values[:len(keys)]
	for i := 1; i < len(keys); i++ {
		k, value, j := keys[i], values[i], i
		for ; j > 0 && keys[j-1] > k; j-- {
			keys[j], values[j] = keys[j-1], values[j-1]
		}
		keys[j], values[j] = k, value
	}
}
