package twobit

import (
	"golang.org/x/sys/cpu"

	"github.com/gmap/gmap/index/bwtrev"
)

// useVectors picks the loops that take four searches at a time. Tests clear it to run the others.
//
// A step is a cache miss, yet its instructions still matter: the fewer they are, the more
// misses the processor sees at once. These loops take half as many as those of batch_amd64.s.
var useVectors = useAssembly && cpu.X86.HasAVX512BW && cpu.X86.HasAVX512DQ && cpu.X86.HasAVX512VL

// These two take whole blocks, at least one. They are safe because they read the last row's line in place of any beyond it.

// stepLanesAVX512 steps lanes in place. It lists those that it left
// as they were, and may write a block past them. It leaves a lane that would pause, that is
// near a separator, or whose rows do not lie in one half of a line.
//
//go:noescape
func stepLanesAVX512(b *BWT, lanes []bwtrev.Lane, patterns []uint64, minSize int, left *int32) (leftCount int)

// nextRowsAVX512 is BWT.nextNoting. A row that it must leave to that is copied
// to next, with the note leftToCaller. It reports whether there is any.
//
//go:noescape
func nextRowsAVX512(b *BWT, rows, next []int, notes []note) (anyLeft bool)

// A stagedBlock is what those loops know of a block of searches while their lines are on the way.
type stagedBlock struct {
	half, totals [blockLanes]uintptr // of each first row
	from, to     [blockLanes]uint64  // the rows, from the start of that half
	lo, hi       [blockLanes]uint64
	cursor       [blockLanes]uint64 // At, with Stop above it
	bases        [blockLanes]uint64 // the pattern's word that has the next one
}

// stagedBlocks is the length of a ring of those, which sets how far ahead the loops prefetch.
const stagedBlocks = 8

var (
	nibbleBits  = [16]byte{0, 1, 1, 2, 1, 2, 2, 3, 1, 2, 2, 3, 2, 3, 3, 4}
	laneNumbers = [blockLanes]int32{0, 1, 2, 3}

	_ = []any{stagedBlock{}, stagedBlocks, nibbleBits, laneNumbers} // which only the assembly uses
)
