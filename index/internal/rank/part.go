package rank

import (
	"slices"

	"github.com/gmap/gmap/index/internal/packed"
)

// A Part encodes a stretch of a sequence apart from the rest, so that many
// goroutines can build one. Where an entry will have its rank, it has for the
// time being one less than its symbol's count in the group.
type Part struct {
	shape    *Sequence
	coder    coder
	bySymbol []uint16 // counts or locals in the current group, and otherwise zeros
	locals   []uint16

	head    []uint32 // the symbols before the first whole group
	words   []uint64 // the whole groups
	offsets []int    // of each in words
	pending []uint32 // the symbols after them
	due     int      // pending symbols that reach the end of a group
}

func newPart(shape *Sequence, compress bool) *Part {
	return &Part{shape: shape, coder: coder{compress: compress}, bySymbol: make([]uint16, shape.sigma), due: shape.GroupLength()}
}

// Reset empties the part, for a stretch that starts at a position of the sequence.
func (p *Part) Reset(position int) {
	_, offset := p.shape.split(position)
	p.due = p.shape.GroupLength() - offset
	clear(p.words)
	p.head, p.pending = p.head[:0], p.pending[:0]
	p.words, p.offsets = p.words[:0], p.offsets[:0]
}

// Append adds a symbol.
func (p *Part) Append(symbol uint32) {
	p.pending = append(p.pending, symbol)
	if len(p.pending) == p.due {
		p.flush()
	}
}

func (p *Part) flush() {
	if p.due < p.shape.GroupLength() {
		p.head = append(p.head, p.pending...)
	} else {
		p.encodeGroup(p.pending)
	}
	p.pending = p.pending[:0]
	p.due = p.shape.GroupLength()
}

func (p *Part) encodeGroup(symbols []uint32) {
	p.listAlphabet(symbols)
	header, codeWords := p.coder.plan(symbols)
	alphabet := p.coder.alphabet

	start, codesStart := len(p.words), p.shape.codesStart(len(alphabet))
	size := codesStart + codeWords
	p.offsets = append(p.offsets, start)
	p.words = slices.Grow(p.words, size+1)[:start+size]
	g := group(p.words[start : start+size+1]) // a write may touch the word after the last
	g[0] = header
	for local, l := range alphabet {
		packed.OrBits(g, p.shape.entryStart(local), uint64(l.symbol())|uint64(l.count()-1)<<p.shape.symbolWidth)
		p.bySymbol[l.symbol()] = uint16(local)
	}

	locals := slices.Grow(p.locals[:0], len(symbols))[:len(symbols)]
	for i, symbol := range symbols {
		locals[i] = p.bySymbol[symbol]
	}
	encode(g, g[codesStart:], locals)
	p.locals = locals
	for _, l := range alphabet {
		p.bySymbol[l.symbol()] = 0
	}
}

// listAlphabet gives the coder the letters of a group.
func (p *Part) listAlphabet(symbols []uint32) {
	alphabet, counts := p.coder.alphabet[:0], p.bySymbol
	for _, symbol := range symbols {
		if counts[symbol] == 0 {
			alphabet = append(alphabet, letter(symbol))
		}
		counts[symbol]++
	}
	for i, symbol := range alphabet {
		alphabet[i] = newLetter(uint32(symbol), int(counts[symbol]))
	}
	p.coder.alphabet = alphabet
}
