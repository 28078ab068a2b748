//go:build !amd64

package packed

const hasVectorPacking = false

func packBlocks(*uint64, *byte, int) int { panic("packed: no vector code on this processor") }
