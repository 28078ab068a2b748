package compact

import (
	"slices"

	"github.com/gmap/gmap/index/bwtrev"
	"github.com/gmap/gmap/index/internal/packed"
	"github.com/gmap/gmap/index/internal/root"
)

const (
	maxAnchorRows = 1 << 18
	// maxBranches bounds the bundles of one anchor, each of which has a bit for all its rows.
	maxBranches = 16
)

// A bundleBuilder lays chains of bundles along the heavy strings. A chain starts
// at a heavy string of an anchor's length that none has passed, takes every heavy
// branch, and ends where it meets an anchor. So each position of a unit is passed
// about once, however many copies there are. Limits on the steps and the words
// keep the time and the size linear on any text.
type bundleBuilder struct {
	bundleShape
	bwt   bwtrev.BWT
	width int
	store bundleStore

	stepsLeft int
	passed    landmarks
	pending   []uint64 // strings where a bundle ends, to become anchors

	frontier, spare, ended []strand
	children               []bwtrev.Child
	sieve                  sieve
}

// A strand is a bundle in the making, with its last symbols.
type strand struct {
	edge
	last uint64
}

// bundleMemory returns the most bytes that a bundleBuilder allocates beside the bundles themselves.
func bundleMemory(rows int, p Parameters) int {
	const pendingBytes, sieveBytes = 8, 4
	return maxBundles(rows, p)*(storeBytesPerBundle+pendingBytes) + rows/p.Heavy/8 + min(rows, maxAnchorRows)*sieveBytes
}

// maxBundles is twice what a text of nothing but d₂ copies needs, within the budget.
func maxBundles(rows int, p Parameters) int {
	return min(p.MaxEntries, 2*rows/p.Heavy/(labelBits/p.Width)+1024)
}

// bundleAllowance returns the share of the budget that bundles may take: none if
// the chunk dictionaries are complete, and otherwise more the more the text is copies.
func bundleAllowance(bwt bwtrev.BWT, p Parameters, chunksAreComplete bool) float64 {
	// Below this lie the repeats within a genome, which short reads meet, and chunks serve better.
	const leastShare = 1.0 / 16
	if chunksAreComplete {
		return 0
	}
	share := shareInCopies(bwt, newBundleShape(p.Width, p.Heavy))
	if share < leastShare {
		return 0
	}
	return min(1, 2*share)
}

// buildBundles takes its allowance of the budget, or what the chunks left unused if that is more.
func buildBundles(bwt bwtrev.BWT, r *root.Table, p Parameters, allowance float64, unusedEntries int) bundleStore {
	shape := newBundleShape(p.Width, p.Heavy)
	entries := max(unusedEntries, int(allowance*float64(p.MaxEntries)))
	b := &bundleBuilder{
		bundleShape: shape, bwt: bwt, width: p.Width,
		store:     newBundleStore(maxBundles(bwt.Rows(), p), entries*wordsPerEntry),
		stepsLeft: int(allowance*float64(bwt.Rows())) + 1<<16,
		passed:    newLandmarks(bwt.Rows(), shape.minRows),
		sieve:     sieve{bwt: bwt},
	}
	defer b.passed.free()
	for key := 0; key < r.Keys() && b.mayGoOn(); key++ {
		rows, _ := r.LookUp(key)
		if rows.Size() >= b.minRows {
			b.startChainsBelow(rows, uint64(key), r.Length())
		}
	}
	return b.store
}

// shareInCopies estimates the share of positions from which a bundle's worth of text is heavy.
func shareInCopies(bwt bwtrev.BWT, shape bundleShape) float64 {
	samples := min(512, bwt.Rows()/64+1)
	heavy := 0
	for sample := range samples {
		if staysHeavy(bwt, bwt.Rows()*sample/samples, shape.anchorLength+shape.longStep, shape.minRows) {
			heavy++
		}
	}
	return float64(heavy) / float64(samples)
}

// staysHeavy reports whether so many symbols after a row's position occur minRows times.
func staysHeavy(bwt bwtrev.BWT, row, length, minRows int) bool {
	rows := bwtrev.Range{Hi: bwt.Rows()}
	for range length {
		var code int
		code, row = bwt.Next(row)
		if code == bwtrev.Separator {
			return false
		}
		rows = bwt.Extend(rows, code)
		if rows.Size() < minRows {
			return false
		}
	}
	return true
}

func (b *bundleBuilder) mayGoOn() bool { return b.stepsLeft > b.sieve.steps && !b.store.isFull }

// startChainsBelow looks under a heavy string for those of an anchor's length that no chain has passed.
func (b *bundleBuilder) startChainsBelow(rows bwtrev.Range, symbols uint64, length int) {
	b.stepsLeft -= b.passed.cost(rows)
	passed, all := b.passed.count(rows)
	if passed == all || !b.mayGoOn() {
		return
	}
	if length == b.anchorLength {
		if 2*passed < all { // a chain leaves out the copies that differ before the string
			b.layChain(symbols, rows)
		}
		return
	}
	first := len(b.children)
	b.children = b.bwt.Children(b.children, rows, b.minRows)
	for i, end := first, len(b.children); i < end; i++ {
		child := b.children[i]
		b.startChainsBelow(child.Range, symbols|uint64(child.Code)<<(length*b.width), length+1)
	}
	b.children = b.children[:first]
}

// layChain adds the bundles from a string on, unless it lies within one bundle of other anchors.
func (b *bundleBuilder) layChain(start uint64, rows bwtrev.Range) {
	if b.store.hasAnchor(start) {
		return
	}
	strands := b.strandsFrom(start, rows)
	if !slices.ContainsFunc(strands, func(s strand) bool { return !b.store.hasAnchor(s.last) }) {
		return
	}
	b.keep(start, strands)
	for len(b.pending) > 0 && b.mayGoOn() {
		anchor := b.pending[len(b.pending)-1]
		b.pending = b.pending[:len(b.pending)-1]
		if !b.store.hasAnchor(anchor) {
			b.keep(anchor, b.strandsFrom(anchor, b.rowsOf(anchor)))
		}
	}
}

func (b *bundleBuilder) rowsOf(anchor uint64) bwtrev.Range {
	b.stepsLeft -= b.anchorLength
	rows := bwtrev.Range{Hi: b.bwt.Rows()}
	for i := range b.anchorLength {
		rows = b.bwt.Extend(rows, int(anchor>>(i*b.width)&packed.Mask(b.width)))
	}
	return rows
}

// strandsFrom follows the heavy branches from an anchor for ℓ′ symbols, or to
// another anchor. The result is valid until the next call.
func (b *bundleBuilder) strandsFrom(anchor uint64, rows bwtrev.Range) []strand {
	b.ended = b.ended[:0]
	if rows.Size() > maxAnchorRows {
		return nil
	}
	b.pass(rows)
	minRows := max(b.minRows, rows.Size()/maxBranches)
	b.frontier = append(b.frontier[:0], strand{emptyEdge(rows), anchor})
	for len(b.frontier) > 0 {
		b.spare = b.spare[:0]
		for _, s := range b.frontier {
			b.branch(s, anchor, minRows)
		}
		b.frontier, b.spare = b.spare, b.frontier
	}
	return b.ended
}

// branch adds a strand's extensions by one symbol to those that have ended, or to the spare frontier.
func (b *bundleBuilder) branch(s strand, anchor uint64, minRows int) {
	first := len(b.children)
	b.children = b.bwt.Children(b.children, s.target().Range, minRows)
	for _, child := range b.children[first:] {
		b.pass(child.Range)
		longer := s
		longer.extend(child, b.width)
		longer.last = s.last>>b.width | uint64(child.Code)<<((b.anchorLength-1)*b.width)
		// In a tandem repeat an anchor follows itself, and one period would be a short jump.
		closesLoop := longer.last == anchor && 2*longer.length() > b.longStep
		if longer.length() == b.longStep || closesLoop || b.store.hasAnchor(longer.last) {
			b.ended = append(b.ended, longer)
		} else {
			b.spare = append(b.spare, longer)
		}
	}
	b.children = b.children[:first]
}

func (b *bundleBuilder) pass(rows bwtrev.Range) {
	b.stepsLeft -= b.passed.cost(rows)
	b.passed.mark(rows)
}

// keep stores an anchor's strands as bundles, and notes where they end.
func (b *bundleBuilder) keep(anchor uint64, strands []strand) {
	for i := range strands {
		s := &strands[i]
		record := b.store.add(anchor, &s.edge)
		if record == nil {
			return
		}
		b.sieve.fill(record, b.width)
		b.pending = append(b.pending, s.last)
	}
}
