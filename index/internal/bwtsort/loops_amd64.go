package bwtsort

import "golang.org/x/sys/cpu"

func init() {
	if cpu.X86.HasAVX2 && cpu.X86.HasBMI1 && cpu.X86.HasBMI2 && cpu.X86.HasPOPCNT {
		spread, insert, count, extendBases = spreadAVX2, insertAVX2, countAVX2, extendBasesBMI
		mergeUntied, readClearTails = mergeUntiedAVX2, readClearTailsAVX2
	}
}

// These are safe because tile.rewrite has cut their slices to the rows that they
// touch, the slots were counted from the same items, and the anchors end in sentinels.

//go:noescape
func spreadAVX2(quads, old []Quad, oldRow int, inserted []uint8)

//go:noescape
func insertAVX2(quads []Quad, from int, items []item, planes *[8]Quad)

//go:noescape
func countAVX2(counts []baseCounts, quads []Quad)

//go:noescape
func extendBasesBMI(t *tile, quads []Quad, from int, items []item) int

//go:noescape
func mergeUntiedAVX2(items []item, contexts []context, before, offset int) (done, nextBefore int)

// tailsAhead is how early a tail is prefetched. A burst for all would be partly dropped.
const tailsAhead = 32

var _ = tailsAhead // which only the assembly uses

// readClearTailsAVX2 is safe because a separator stands at either end of the stored text, and it reads near none.
//
//go:noescape
func readClearTailsAVX2(tails []tail, ranks []uint32, words, nearSeparator []uint64, length, period, class int, withWords bool)
