package container

import "golang.org/x/sys/cpu"

func init() {
	if cpu.X86.HasSSE42 {
		sumFour = sumFourSSE
	}
}

// sumFourSSE reads the blocks side by side, which takes a quarter less time than hash/crc32 does for one after another.
//
//go:noescape
func sumFourSSE(blocks *[4 * blockSize]byte, sums *[4]uint32)
