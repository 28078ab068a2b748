package packed

import (
	"bytes"

	"github.com/gmap/gmap/internal/memory"
)

// CommonLong is Common, and quicker over hundreds of values.
func CommonLong(a Array, i int, b Array, j, limit int) int {
	// Most comparisons end early, and a head that ends on a word aligns the rest.
	head := min(limit, -i&63+64)
	if n := Common(a, i, b, j, head); n < head || head == limit {
		return n
	}
	words := equalWords(a.Words[(i+head)*a.Width>>6:][:(limit-head)*a.Width>>6], b.Words, (j+head)*a.Width)
	done := head + 64*words/a.Width
	return done + Common(a, i+done, b, j+done, limit-done)
}

// equalWords counts words of a that equal those of b from a bit on. It works in
// strides, and stops before the first stride that differs or is incomplete.
func equalWords(a, b []uint64, bit int) (n int) {
	if bit%8 == 0 {
		const stride = 32
		for rest := memory.Cast[byte](b)[bit/8:]; n+stride <= len(a); n, rest = n+stride, rest[8*stride:] {
			if !bytes.Equal(memory.Cast[byte](a[n:n+stride]), rest[:8*stride]) {
				break
			}
		}
		return n
	}
	down, up := uint(bit)&63, uint(-bit)&63
	for b = b[bit>>6:]; n+4 <= len(a); n += 4 {
		x, y := (*[4]uint64)(a[n:]), (*[5]uint64)(b[n:])
		low0, low1, low2, low3 := y[0]>>down^x[0], y[1]>>down^x[1], y[2]>>down^x[2], y[3]>>down^x[3]
		if (low0^y[1]<<up)|(low1^y[2]<<up)|(low2^y[3]<<up)|(low3^y[4]<<up) != 0 {
			break
		}
	}
	return n
}
