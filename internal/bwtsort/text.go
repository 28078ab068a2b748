package bwtsort

import (
	"github.com/gmap/gmap/internal/layout"
	"github.com/gmap/gmap/internal/packed"
	"github.com/gmap/gmap/internal/prefetch"
)

// A key orders a prefix by its last 29 bases, the last of them in the top bits.
// If a separator comes sooner, zeros follow it. The low six bits hold one more
// than the number of bases, which puts a separator before an A. The empty
// prefix alone has key 0.
type key = uint64

const (
	keyBases       = 29
	keyLengthMask  = 63
	afterSeparator = key(1)
)

// symbolsIn returns how many symbols, a separator included, two prefixes with this key are known to share.
func symbolsIn(k key) int { return min(int(k&keyLengthMask), keyBases) }

// extendKey returns the key of a prefix followed by a base.
func extendKey(k key, base uint64) key {
	return base<<62 | k>>2&^keyLengthMask | min(k&keyLengthMask+1, keyBases+1)
}

// The symbols of a round, in the order of their codes: 0 to 3 are bases.
const (
	separator = 4
	textEnd   = 5 // stands as a separator in the BWT, and has no extension
	symbols   = 6
)

// A lookahead holds a prefix's next symbols, two bits of each in either half:
// the low bits of their codes, and above them whether they are no base.
type lookahead uint64

const lookaheadSymbols = 16

func (l lookahead) symbol() uint64 { return uint64(l&3 | l>>30&4) }

// text reads prefixes of the two-stranded text.
type text struct{ *layout.Text }

func (t text) prefetch(p int) { prefetch.Word(t.WordOf(p)) }

// want asks for the words that reading from one position to another touches, at both ends.
func (t text) want(wanted *prefetch.List, from, to int) {
	wanted.Add(t.WordOf(max(0, from-packed.BasesPerWord)))
	wanted.Add(t.WordOf(min(t.Len(), to+packed.BasesPerWord)))
}

func (t text) key(p int) key {
	if p == 0 || p == t.Len() {
		return key(min(p, 1))
	}
	// What lies before p is the complement of what follows its mirror image.
	mirror := t.Len() - p
	bases := min(t.Room(mirror), keyBases)
	var word uint64
	if p < t.Forward() {
		word = packed.BasesBefore(t.Symbols.Words, p)
	} else {
		word = packed.ReverseComplement(t.Symbols.Window(mirror))
	}
	return word&^(^uint64(0)>>(2*bases&63)) | key(bases+1)
}

func (t text) lookahead(p int) (next lookahead) {
	for i := 0; i < lookaheadSymbols; i++ {
		if p+i == t.Len() {
			return next | (textEnd&3|1<<32)<<(2*i)
		}
		if p+i > 0 {
			bases := min(t.Room(p+i), lookaheadSymbols-i)
			next |= lookahead(t.Window(p+i)&packed.Mask(2*bases)) << (2 * i)
			i += bases
		}
		next |= 1 << 32 << (2 * i) // falls off the word once the bases fill it
	}
	return next
}

// common compares two prefixes key by key, from a depth to which they agree.
// It returns the depth of the first keys that differ and whether p's is the
// lesser, or a depth of at least limit.
func (t text) common(p, q, depth, limit int) (reached int, less bool) {
	for depth < limit {
		a, b := t.key(p-depth), t.key(q-depth)
		if a != b {
			return depth, a < b
		}
		depth += symbolsIn(a)
	}
	return depth, false
}
