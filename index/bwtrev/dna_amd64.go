package bwtrev

import (
	"golang.org/x/sys/cpu"

	"github.com/gmap/gmap/index/internal/prefetch"
)

// ahead is for the assembly.
const ahead = prefetch.Ahead

var _ = ahead

func init() {
	if cpu.X86.HasAVX2 && cpu.X86.HasBMI1 && cpu.X86.HasBMI2 && cpu.X86.HasPOPCNT {
		stepDescents = stepDescentsInVectors
		stepWalks = stepWalksInVectors
		branchRanges = branchRangesInVectors
		nextRows = nextRowsBMI
		prefetchRows = func(d *DNA, rows []int) { prefetchEvery(d, rows, 1) }
	}
}

// nextRowsBMI serves construction alone, whose rows all lie in the transform.
//
//go:noescape
func nextRowsBMI(d *DNA, rows []int) int

// prefetchEvery starts loading the line of every stride-th row. A row may lie outside the transform.
//
//go:noescape
func prefetchEvery(d *DNA, rows []int, stride int)
