package dp

import "golang.org/x/sys/cpu"

func init() {
	if cpu.X86.HasAVX2 {
		fill, addLongGaps = fillAVX2, addLongGapsAVX2
	}
}

//go:noescape
func fillAVX2(b *band, first, last int)

//go:noescape
func addLongGapsAVX2(b *band, row int)
