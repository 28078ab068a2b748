package packed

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
// strides of four, and stops before the first that differs or is incomplete.
func equalWords(a, b []uint64, bit int) int {
	b, shift := b[bit>>6:][:len(a)+1], uint(bit)&63
	if hasVectorBytes && len(a) >= 4 {
		return equalWordsVector(&a[0], &b[0], len(a)/4, shift)
	}
	return equalWordsGo(a, b, shift)
}

func equalWordsGo(a, b []uint64, shift uint) (n int) {
	down, up := shift&63, (63-shift)&63
	for ; n+4 <= len(a); n += 4 {
		x, y := (*[4]uint64)(a[n:]), (*[5]uint64)(b[n:])
		low0, low1, low2, low3 := y[0]>>down^x[0], y[1]>>down^x[1], y[2]>>down^x[2], y[3]>>down^x[3]
		if (low0^y[1]<<1<<up)|(low1^y[2]<<1<<up)|(low2^y[3]<<1<<up)|(low3^y[4]<<1<<up) != 0 {
			break
		}
	}
	return n
}
