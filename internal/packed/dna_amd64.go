package packed

import "golang.org/x/sys/cpu"

var hasVectorPacking = cpu.X86.HasAVX2

// packBlocks is basesGo for whole blocks of 32 letters.
//
//go:noescape
func packBlocks(dst *uint64, letters *byte, blocks int) int
