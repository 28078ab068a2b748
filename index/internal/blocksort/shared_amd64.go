package blocksort

import "golang.org/x/sys/cpu"

var useAVX2 = cpu.X86.HasAVX2

//go:noescape
func sharedBitsAVX2(text *byte, endP, endQ, limit int) int

func sharedBits(text []byte, endP, endQ, limit int) int {
	if useAVX2 {
		return sharedBitsAVX2(&text[0], endP, endQ, limit)
	}
	return sharedBitsGo(text, endP, endQ, limit)
}
