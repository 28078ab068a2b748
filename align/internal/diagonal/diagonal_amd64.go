package diagonal

import (
	"strings"

	"golang.org/x/sys/cpu"
)

func init() {
	if cpu.X86.HasAVX2 && cpu.X86.HasBMI2 {
		markMismatches, codePairs, scanBlock = markPaddedMismatches, codePairsAVX2, scanBlockAVX2
	}
}

var padding = [32]byte([]byte(strings.Repeat("A", 32)))

func markPaddedMismatches(marks, read, text []byte) (hasAmbiguous bool) {
	*(*[8]byte)(marks[len(marks)-8:]) = [8]byte{}
	if len(read) >= len(padding) {
		return markMismatchesAVX2(&marks[0], &read[0], &text[0], len(read))
	}
	paddedRead, paddedText := padding, padding
	copy(paddedRead[:], read)
	copy(paddedText[:], text)
	return markMismatchesAVX2(&marks[0], &paddedRead[0], &paddedText[0], len(padding))
}

// markMismatchesAVX2 writes 32 marks at a time. n is at least that.
//
//go:noescape
func markMismatchesAVX2(marks *byte, read, text *byte, n int) (hasAmbiguous bool)

//go:noescape
func codePairsAVX2(letters []byte, n int)

//go:noescape
func scanBlockAVX2(b *block, read, pairs []byte, enough byte)
