package bwtrev

import (
	"github.com/gmap/gmap/index/internal/vector"
	"github.com/gmap/gmap/internal/memory"
)

// The loops of dna_vector_amd64.s take whole blocks of searches, at least one. They are safe
// because they return -1 at a row outside the transform, before they read its line.

//go:noescape
func stepDescentsAVX2(d *DNA, descents, paused []Lane, patterns []uint64, minSize int, atSamples bool) (going int)

//go:noescape
func stepWalksAVX2(d *DNA, walks, paused []walk) (going int)

//go:noescape
func branchRangesAVX2(d *DNA, ranges []Range, children [][4]Range) (nearSeparators int)

// largeRows make a transform whose misses mostly wait for the translation of their addresses. Only a burst
// overlaps enough of those: it saves a tenth of the time at 765 Mbp, and costs a sixtieth at 70 Mbp.
const largeRows = 1 << 29

// prefetchFirst asks for the lines of the last searches, or each call would end by waiting out a
// whole miss. In a large transform it asks for all. A search starts with a row.
func prefetchFirst[S Lane | walk | Range](d *DNA, searches []S) {
	stride := len(memory.Cast[int](searches[:1]))
	if d.rows < largeRows {
		searches = searches[wholeBlocks(len(searches)):]
	}
	prefetchEvery(d, memory.Cast[int](searches), stride)
}

// The next three fill up the last block with searches that cannot go on.

func stepDescentsInVectors(d *DNA, descents, paused []Lane, patterns []uint64, minSize int, atSamples bool) (going int) {
	whole := wholeBlocks(len(descents))
	last := [vector.Lanes]Lane{{Stop: 1}, {Stop: 1}, {Stop: 1}, {Stop: 1}}
	rest := copy(last[:], descents[whole:])
	if whole > 0 {
		prefetchFirst(d, descents)
		going = stepDescentsAVX2(d, descents[:whole], paused, patterns, minSize, atSamples)
	}
	if going < 0 || rest == 0 {
		return going
	}
	var lastPaused [vector.Lanes]Lane
	lastGoing := stepDescentsAVX2(d, last[:], lastPaused[:], patterns, minSize, atSamples)
	return joinLastBlock(descents, paused, going, &last, &lastPaused, lastGoing)
}

func stepWalksInVectors(d *DNA, walks, paused []walk) (going int) {
	whole, spent := wholeBlocks(len(walks)), walk{steps: uint32(d.step)}
	last := [vector.Lanes]walk{spent, spent, spent, spent}
	rest := copy(last[:], walks[whole:])
	if whole > 0 {
		prefetchFirst(d, walks)
		going = stepWalksAVX2(d, walks[:whole], paused)
	}
	if going < 0 || rest == 0 {
		return going
	}
	var lastPaused [vector.Lanes]walk
	lastGoing := stepWalksAVX2(d, last[:], lastPaused[:])
	return joinLastBlock(walks, paused, going, &last, &lastPaused, lastGoing)
}

// joinLastBlock adds the outcome of a last block, without its filling, to that of the whole ones.
func joinLastBlock[S any](searches, paused []S, going int, last, lastPaused *[vector.Lanes]S, lastGoing int) int {
	if lastGoing < 0 {
		return lastGoing
	}
	whole := wholeBlocks(len(searches))
	copy(searches[going:], last[:lastGoing])
	copy(paused[whole-going:], lastPaused[:len(searches)-whole-lastGoing])
	return going + lastGoing
}

func branchRangesInVectors(d *DNA, ranges []Range, children [][4]Range) (nearSeparators int) {
	whole := wholeBlocks(len(ranges))
	last := [vector.Lanes]Range{ranges[0], ranges[0], ranges[0], ranges[0]}
	rest := copy(last[:], ranges[whole:])
	if whole > 0 {
		prefetchFirst(d, ranges)
		nearSeparators = branchRangesAVX2(d, ranges[:whole], children)
	}
	if rest > 0 {
		var lastChildren [vector.Lanes][4]Range
		nearSeparators |= branchRangesAVX2(d, last[:], lastChildren[:])
		copy(children[whole:], lastChildren[:rest])
	}
	return nearSeparators
}

func wholeBlocks(searches int) int { return searches - searches%vector.Lanes }

// A stagedBlock is what the loops know of a block of searches while their lines are on the way.
//
//lint:ignore U1000 the assembly uses its fields
type stagedBlock struct {
	lo, hi     stagedRows
	secondLine [vector.Lanes]uintptr // to prefetch for each range
	own        [vector.Lanes]uint64  // each descent's next base, or each walk's steps with its id above
}

//lint:ignore U1000 likewise
type stagedRows struct {
	row          [vector.Lanes]int
	line, totals [vector.Lanes]uintptr
}

// fixedVectors are the constants of the loops.
type fixedVectors struct {
	one, inWord, wordBits, inLine, countMask [vector.Lanes]uint64
	// A base's count is the bytes countBytes + base·countStep of its line, as a shuffle names them.
	countStep, countBytes, secondWord [vector.Lanes]uint64
	nibbles, nibbleSum                [vector.Lanes]uint64
}

func each(word uint64) [vector.Lanes]uint64 { return [...]uint64{word, word, word, word} }

var fixed = fixedVectors{
	one: each(1), inWord: each(63), wordBits: each(64), inLine: each(lineRows - 1), countMask: each(1<<countBits - 1),
	countStep: each(0x03_03_03), countBytes: each(0x80_80_80_80_80_02_01_00), secondWord: each(0x0f_0e_0d_0c_0b_0a_09_08),
	nibbles:   each(0x0f0f0f0f0f0f0f0f),
	nibbleSum: [...]uint64{0x0302020102010100, 0x0403030203020201, 0x0302020102010100, 0x0403030203020201},
}

var _ = fixed // which only the assembly uses
