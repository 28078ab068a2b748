package packed

import "golang.org/x/sys/cpu"

var hasVectorBytes = cpu.X86.HasAVX2 && cpu.X86.HasBMI2

// packByTable is packGo in halves of blocks, at least one, and returns how many it did.
//
//go:noescape
func packByTable(t *Table, dst *uint64, letters *byte, halves int) int

// equalWordsVector is equalWordsGo for at least one stride.
//
//go:noescape
func equalWordsVector(a, b *uint64, strides int, shift uint) int
