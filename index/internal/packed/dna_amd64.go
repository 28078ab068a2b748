package packed

import "golang.org/x/sys/cpu"

var hasVectors = cpu.X86.HasAVX2

// packBlocks is basesGo for n letters, which are at least 32.
//
//go:noescape
func packBlocks(dst *uint64, letters *byte, n int) int

// spellBlocks is spellGo for blocks of 32 bases, the first of which starts at a bit of a word.
// On strand 1 each further block lies before the last.
//
//go:noescape
func spellBlocks(dst *byte, word *uint64, bit, blocks, strand int)

// commonBlock is CommonOnStrand for BlockBases, which in b start at first. It reads a word beyond them in either.
//
//go:noescape
func commonBlock(a *uint64, i int, b *uint64, first, strand int) int
