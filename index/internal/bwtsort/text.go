package bwtsort

import (
	"math/bits"

	"github.com/gmap/gmap/index/internal/layout"
	"github.com/gmap/gmap/index/internal/packed"
	"github.com/gmap/gmap/index/internal/prefetch"
	"github.com/gmap/gmap/internal/memory"
)

// A key orders a prefix by its last 29 bases, the last of them in the top bits.
// If a separator comes sooner, zeros follow it. The low six bits hold one more
// than the number of bases, which puts a separator before an A. The empty
// prefix alone has key 0. Keys are quick to read from the text at any depth.
type key = uint64

const (
	keyBases      = 29
	keyLengthMask = 63
)

// symbolsIn returns how many symbols, a separator included, two prefixes with this key are known to share.
func symbolsIn(k key) int { return min(int(k&keyLengthMask), keyBases) }

// A context orders a prefix by its last 63 bits in an alphabetic code: 0001 for a
// separator, 001 for A, 01 for C, 10 for G, 11 for T, and zeros before the text's
// start. It is quick to extend and, unlike a key, sees past separators, which
// would otherwise make most prefixes of tiny contigs tie.
type context = uint64

// contextSymbols is the least that two prefixes with one context share.
const contextSymbols = 17

// contextCodes has each symbol's code in its top bits, and the code's length in the low ones.
var contextCodes = [8]uint64{1<<61 | 3, 1<<62 | 2, 2<<62 | 2, 3<<62 | 2, separator: 1<<60 | 4}

func extendContext(c context, symbol uint64) context {
	code := contextCodes[symbol&7]
	return (code&^63 | c>>(code&63)) &^ 1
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
type text struct {
	*layout.Text
	// separators has a bit for each position of the forward part, after one word of
	// padding. It is nil unless their list is too long to stay in the cache.
	separators []uint64
	// nearSeparator has a bit for each block of the forward part that has one in it or in a block beside it.
	nearSeparator []uint64
}

// blockBases is the room that most positions are known to have. It holds a tail.
const (
	blockBits  = 8
	blockBases = 1 << blockBits
)

func blockWords(source *layout.Text) int { return source.Forward()/blockBases/64 + 2 }

const manySegments = 1 << 12

func separatorWords(source *layout.Text) int {
	if len(source.Separators()) <= manySegments {
		return 0
	}
	return source.Forward()/64 + 3
}

func newText(source *layout.Text) text {
	t := text{Text: source, nearSeparator: make([]uint64, blockWords(source))}
	for _, p := range source.Separators() {
		packed.OrBits(t.nearSeparator, max(0, int(p)/blockBases-1), 0b111)
	}
	if words := separatorWords(source); words > 0 {
		t.separators = memory.Alloc[uint64](words)
		for _, p := range source.Separators() {
			t.separators[p/64+1] |= 1 << (p % 64)
		}
	}
	return t
}

func (t *text) isNearSeparator(p int) bool {
	block := uint(min(p, t.Len()-p)) / blockBases
	return t.nearSeparator[block/64]>>(block%64)&1 != 0
}

// room is Room, except that it may stop counting at 64.
func (t *text) room(p int) int {
	switch {
	case !t.isNearSeparator(p):
		return blockBases - 1
	case p == 0:
		return 0
	case t.separators == nil:
		return t.Room(p)
	case p < t.Forward():
		return bits.TrailingZeros64(packed.Bits(t.separators, p+64))
	}
	return bits.LeadingZeros64(packed.Bits(t.separators, t.Len()-p))
}

const lineBases = 256 // in a cache line

// want asks for the words that reading from one position to another touches.
func (t *text) want(wanted *prefetch.List, from, to int) {
	for p := from - packed.BasesPerWord; p < to+packed.BasesPerWord; p += lineBases {
		wanted.Add(t.WordOf(min(t.Len(), max(0, p))))
	}
	wanted.Add(t.WordOf(min(t.Len(), to+packed.BasesPerWord)))
	if t.separators != nil {
		from = max(0, from)
		wanted.Add(&t.separators[max(0, min(from, t.Len()-from))/64+1])
	}
}

func (t *text) key(p int) key {
	if p == 0 || p == t.Len() {
		return key(min(p, 1))
	}
	// What lies before p is the complement of what follows its mirror image.
	bases := min(t.room(t.Len()-p), keyBases)
	return t.basesBefore(p)&^(^uint64(0)>>(2*bases&63)) | key(bases+1)
}

// basesBefore returns the 32 bases that end at p, of which those past a separator are arbitrary.
func (t *text) basesBefore(p int) uint64 {
	if p < t.Forward() {
		return packed.BasesBefore(t.Symbols.Words, p)
	}
	return packed.ReverseComplement(t.Symbols.Window(t.Len() - p))
}

func (t *text) context(p int) (c context) {
	const longest = 2 * lookaheadSymbols
	var next lookahead
	for i, at := 0, max(0, p-longest); at < p; i, at, next = i+1, at+1, next>>2 {
		if i%lookaheadSymbols == 0 {
			next = t.lookahead(at)
		}
		c = extendContext(c, next.symbol())
	}
	return c
}

func (t *text) lookahead(p int) (next lookahead) {
	for i := 0; i < lookaheadSymbols; i++ {
		if p+i == t.Len() {
			return next | (textEnd&3|1<<32)<<(2*i)
		}
		if p+i > 0 {
			bases := min(t.room(p+i), lookaheadSymbols-i)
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
func (t *text) common(p, q, depth, limit int) (reached int, less bool) {
	for depth < limit {
		a, b := t.key(p-depth), t.key(q-depth)
		if a != b {
			return depth, a < b
		}
		depth += symbolsIn(a)
		if a&keyLengthMask > keyBases {
			// A repeat. Up to the nearer separator, whole keys' worth of bases compare as they are.
			unbroken := min(limit, depth+min(t.room(t.Len()-p+depth), t.room(t.Len()-q+depth))-keyBases)
			for depth < unbroken && t.basesBefore(p-depth) == t.basesBefore(q-depth) {
				depth += keyBases
			}
		}
	}
	return depth, false
}
