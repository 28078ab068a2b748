//go:build !amd64

package packed

const hasVectors = false

func packBlocks(*uint64, *byte, int) int { panic("packed: no vector code on this processor") }

func spellBlocks(*byte, *uint64, int, int, int) { panic("packed: no vector code on this processor") }

func commonBlock(*uint64, int, *uint64, int, int) int {
	panic("packed: no vector code on this processor")
}
