package nucleotide

import "golang.org/x/sys/cpu"

// vectorized reports whether the assembly can take n bytes. It works on 16 at a
// time, so that short reads gain too, and ends with a block that overlaps the last.
func vectorized(n int) bool { return n >= 16 && cpu.X86.HasAVX2 }

func translate(dst, src []byte, t *table) {
	if vectorized(len(src)) {
		translateAVX(&dst[0], &src[0], len(src), t)
	} else {
		translateGo(dst, src, t)
	}
}

func translateReversed(dst, src []byte, t *table) {
	if vectorized(len(src)) {
		translateReversedAVX(&dst[0], &src[0], len(src), t)
	} else {
		translateReversedGo(dst, src, t)
	}
}

func copyReversed(dst, src []byte) {
	if vectorized(len(src)) {
		copyReversedAVX(&dst[0], &src[0], len(src))
	} else {
		copyReversedGo(dst, src)
	}
}

//go:noescape
func translateAVX(dst, src *byte, n int, t *table)

//go:noescape
func translateReversedAVX(dst, src *byte, n int, t *table)

//go:noescape
func copyReversedAVX(dst, src *byte, n int)
