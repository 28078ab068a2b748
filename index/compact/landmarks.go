package compact

import (
	"math/bits"

	"github.com/gmap/gmap/index/bwtrev"
	"github.com/gmap/gmap/index/internal/packed"
	"github.com/gmap/gmap/internal/memory"
)

// landmarks remember which rows the chains of bundles have passed. They are every d₂-th row, so
// that each heavy node has one.
type landmarks struct {
	marked  []uint64 // a bit each; from memory.Alloc
	spacing int
}

func newLandmarks(rows, spacing int) landmarks {
	return landmarks{memory.Alloc[uint64](rows/spacing/64 + 2), spacing}
}

func (l *landmarks) free() { memory.Free(&l.marked) }

// among returns the numbers of the landmarks in some rows.
func (l *landmarks) among(rows bwtrev.Range) (first, end int) {
	return (rows.Lo + l.spacing - 1) / l.spacing, (rows.Hi + l.spacing - 1) / l.spacing
}

// cost is that of a step from some rows and of mark or count, in steps.
func (l *landmarks) cost(rows bwtrev.Range) int { return 1 + rows.Size()>>12 }

func (l *landmarks) mark(rows bwtrev.Range) {
	first, end := l.among(rows)
	for at := first; at < end; at += 64 {
		packed.OrBits(l.marked, at, packed.Mask(min(64, end-at)))
	}
}

func (l *landmarks) count(rows bwtrev.Range) (marked, all int) {
	first, end := l.among(rows)
	for at := first; at < end; at += 64 {
		marked += bits.OnesCount64(packed.Bits(l.marked, at) & packed.Mask(min(64, end-at)))
	}
	return marked, end - first
}
