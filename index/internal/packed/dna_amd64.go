package packed

import "golang.org/x/sys/cpu"

var hasVectorPacking = cpu.X86.HasAVX2

// packBlocks is basesGo for n letters, which are at least 32.
//
//go:noescape
func packBlocks(dst *uint64, letters *byte, n int) int
