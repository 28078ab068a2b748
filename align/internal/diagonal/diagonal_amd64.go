package diagonal

import "golang.org/x/sys/cpu"

func init() {
	if !cpu.X86.HasAVX2 || !cpu.X86.HasBMI2 {
		return
	}
	scanBlock = scanBlockAVX2
	markMismatches = func(marks []byte, read, text []byte) bool {
		if len(read) < 32 {
			return markMismatchesGo(marks, read, text)
		}
		*(*[8]byte)(marks[len(marks)-8:]) = [8]byte{}
		return markMismatchesAVX2(&marks[0], &read[0], &text[0], len(read))
	}
}

// markMismatchesAVX2 writes 32 marks at a time. n is at least that.
//
//go:noescape
func markMismatchesAVX2(marks *byte, read, text *byte, n int) (hasAmbiguous bool)

//go:noescape
func scanBlockAVX2(peaks *[blockDiagonals]byte, read, pairs []byte)
