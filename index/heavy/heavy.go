// Package heavy is the search of the paper's Theorem 1: a pattern is counted in
// constant time per symbol, but for one step of general rank. Programs use it
// through package index.
//
// A node of the text's suffix tree is heavy if it has at least d₁ leaves, and
// special if it has two heavy children. Special nodes, and those with one heavy
// child and many light ones, have a dictionary D_u with the ranges of their
// heavy children. Everywhere else the transform answers by itself. d₁ is this
// theorem's d, and "dictionary-rows" among an index's parameters; Theorems 2 and 3
// have thresholds of their own.
//
// The tree's topology is not stored. Each entry of a dictionary points to the
// next dictionary down its chain of heavy nodes, and the search knows that it
// has got there by its range. Nodes with the same range share one dictionary,
// which is a sorted list. Construction takes backward steps, where the paper follows
// Weiner links in a second transform. docs/algorithms.md sets these against the paper.
package heavy

import (
	"math/bits"

	"github.com/gmap/gmap/index/bwtrev"
	"github.com/gmap/gmap/index/internal/container"
	"github.com/gmap/gmap/index/internal/packed"
	"github.com/gmap/gmap/index/internal/prefetch"
)

// A Tree is the dictionaries D_u of one transform.
//
// They lie in one stream of bits. A dictionary is its node's first row, its
// number of rows and its number of entries, then the entries by rising code. An
// entry is a code, the child's first row (the stored rank), its number of rows,
// and the address of the next dictionary below. An address counts bits, and 0 is none.
// A number of entries is a bit wider than a code, and a child's number of rows as wide as its node's needs.
type Tree struct {
	bwt            *bwtrev.General
	sigma          int
	dictionaryRows int // d₁
	root           int
	codeWidth      int
	rowWidth       int
	addressWidth   int
	stream         []uint64
}

func newTree(bwt *bwtrev.General) *Tree {
	return &Tree{bwt: bwt, sigma: bwt.Sigma(), codeWidth: packed.WidthFor(bwt.Sigma()), rowWidth: bits.Len(uint(bwt.Rows()))}
}

// Load returns the tree that Save wrote. The caller checks f.Err.
func Load(f *container.File, bwt *bwtrev.General) *Tree {
	t := newTree(bwt)
	f.Ints("heavy.shape", &t.dictionaryRows, &t.root, &t.addressWidth)
	f.Require(t.dictionaryRows >= 2 && t.dictionaryRows <= bwt.SmallInterval() && t.addressWidth < 64, "heavy.shape")
	t.stream = f.Words("heavy.dictionaries")
	return t
}

// Save writes the tree's sections.
func (t *Tree) Save(w *container.Writer) {
	w.Ints("heavy.shape", t.dictionaryRows, t.root, t.addressWidth)
	w.Words("heavy.dictionaries", t.stream)
}

// Threshold returns d₁, the fewest leaves of a heavy node.
func (t *Tree) Threshold() int { return t.dictionaryRows }

func (t *Tree) field(address, width int) int {
	return int(packed.Bits(t.stream, address) & packed.Mask(width))
}

func (t *Tree) headWidth() int { return 2*t.rowWidth + t.codeWidth + 1 }

// entryWidth depends on the node's size, which bounds its children's.
func (t *Tree) entryWidth(size int) int {
	return t.codeWidth + t.rowWidth + bits.Len(uint(size)) + t.addressWidth
}

// rangeAt returns the rows of the node whose dictionary is at an address.
func (t *Tree) rangeAt(address int) bwtrev.Range {
	if address == 0 {
		return bwtrev.Range{}
	}
	prefetch.Line(&t.stream[min(address>>6+8, len(t.stream)-1)]) // the entries often run into the next line
	lo := t.field(address, t.rowWidth)
	return bwtrev.Range{Lo: lo, Hi: lo + t.field(address+t.rowWidth, t.rowWidth)}
}

// lookUp finds a code in the dictionary of a node with size rows.
func (t *Tree) lookUp(address, size, code int) (child bwtrev.Range, next int, ok bool) {
	entries, width := t.field(address+2*t.rowWidth, t.codeWidth+1), t.entryWidth(size)
	// The code's entry is its own number less the smaller codes that are missing.
	// So the large dictionaries near the root, which miss few, are direct tables.
	last := min(code, entries-1)
	first := min(last, max(0, code-(t.sigma-entries)))
	entry := address + t.headWidth() + first*width
	for left := last - first + 1; left > 1; left -= left >> 1 {
		// Arithmetic, because a branch here would be mispredicted half the time.
		half := left >> 1 * width
		entry += half &^ ((code - t.field(entry+half, t.codeWidth)) >> 63)
	}
	if t.field(entry, t.codeWidth) != code {
		return child, 0, false
	}
	child.Lo = t.field(entry+t.codeWidth, t.rowWidth)
	child.Hi = child.Lo + t.field(entry+t.codeWidth+t.rowWidth, bits.Len(uint(size)))
	return child, t.field(entry+width-t.addressWidth, t.addressWidth), true
}
