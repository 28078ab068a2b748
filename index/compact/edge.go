package compact

import (
	"github.com/gmap/gmap/index/bwtrev"
	"github.com/gmap/gmap/index/internal/packed"
)

// A node is a locus in the suffix tree.
type node struct {
	bwtrev.Range
	hasChunks bool
}

// An edge leads from one sampled node to the next.
type edge [edgeWords]uint64

const (
	fromWord  = 0 // the node that it leaves, by packRange; 0 in a free slot
	toWord    = 1
	labelWord = 2 // the label's first 64 bits
	tailWord  = 3 // 56 more, then its length in 7 bits, then whether the target has a dictionary
	edgeWords = 4

	labelBits    = 120
	hasChunksBit = 1 << 63

	// Nodes of maxNodeRows or more do not fit a word, and have no dictionary.
	nodeSizeBits = 28
	maxNodeRows  = 1 << nodeSizeBits
)

func packRange(r bwtrev.Range) uint64 { return uint64(r.Lo)<<nodeSizeBits | uint64(r.Size()) }

func unpackRange(word uint64) bwtrev.Range {
	lo := int(word >> nodeSizeBits)
	return bwtrev.Range{Lo: lo, Hi: lo + int(word%maxNodeRows)}
}

func (e *edge) length() int          { return int(e[tailWord] >> (labelBits - 64) & 0x7f) }
func (e *edge) source() bwtrev.Range { return unpackRange(e[fromWord]) }
func (e *edge) target() node         { return node{unpackRange(e[toWord]), e[tailWord]&hasChunksBit != 0} }

// spells reports whether the label is a prefix of the pattern's remaining symbols.
func (e *edge) spells(patterns packed.Array, at, remaining int) bool {
	if e.length() > remaining {
		return false
	}
	size := e.length() * patterns.Width
	differ := (e[labelWord] ^ patterns.Window(at)) & packed.Mask(min(size, 64))
	if size > 64 {
		differ |= (e[tailWord] ^ packed.Bits(patterns.Words, at*patterns.Width+64)) & packed.Mask(size-64)
	}
	return differ == 0
}

// repeatedCode returns the label's first symbol, and whether its first word has no other.
func (e *edge) repeatedCode(width int) (code int, isRun bool) {
	label := e[labelWord]
	compared := packed.Mask(min(64, e.length()*width) - width)
	return int(label & packed.Mask(width)), (label^label>>width)&compared == 0
}

// emptyEdge returns the edge that leads from a node to itself, for extend to lengthen.
func emptyEdge(r bwtrev.Range) edge { return edge{fromWord: packRange(r), toWord: packRange(r)} }

// extend carries the edge on to a child of its target.
func (e *edge) extend(child bwtrev.Child, width int) {
	bit := e.length() * width
	code := uint64(child.Code)
	if bit < 64 {
		e[labelWord] |= code << bit
		e[tailWord] |= code >> (64 - bit)
	} else {
		e[tailWord] |= code << (bit - 64)
	}
	e[tailWord] += 1 << (labelBits - 64)
	e[toWord] = packRange(child.Range)
}
