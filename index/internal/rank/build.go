package rank

import (
	"github.com/gmap/gmap/index/internal/packed"
	"github.com/gmap/gmap/index/internal/succinct"
	"github.com/gmap/gmap/internal/memory"
)

// A Builder takes a sequence one symbol at a time, and holds little beside the result.
type Builder struct {
	*Sequence
	coder   coder
	pending []uint32 // the symbols of the current group
	offsets []int    // of each group in words
	repeats []uint32
	symbols []symbolState
}

type symbolState struct {
	count   int
	groups  uint32 // how many hold it
	holder  uint32 // one more than the last that does
	inGroup uint16 // its count in the current group
	local   uint16
}

// NewBuilder starts a sequence of n symbols, at least one. The group length is a
// power of two. Unless compress is set, a group uses only the codes that are
// quickest to read. The caller frees the builder, or else the finished sequence.
func NewBuilder(n, sigma, groupLength int, compress bool) *Builder {
	b := &Builder{Sequence: shape(n, sigma, groupLength), symbols: make([]symbolState, sigma)}
	b.coder.compress = compress
	// Pages that stay untouched cost nothing.
	b.words = memory.Alloc[uint64](b.mostWords())[:0]
	return b
}

func (s *Sequence) mostWords() int {
	distinct := min(s.sigma, s.GroupLength(), s.n)
	return s.groups()*(s.codesStart(distinct)+(s.GroupLength()+63)/64*packed.WidthFor(distinct)) + 1
}

// BuildMemory returns the most bytes that a Builder and its sequence can take.
func BuildMemory(n, sigma, groupLength int) int {
	s := shape(n, sigma, groupLength)
	const perGroup, perEntry, perSymbol = 48, 8, 32
	return 8*s.mostWords() + s.groups()*(perGroup+perEntry*min(sigma, groupLength)) + perSymbol*sigma
}

// Append adds a symbol.
func (b *Builder) Append(symbol int) {
	if b.pending = append(b.pending, uint32(symbol)); len(b.pending) == b.GroupLength() {
		b.flush()
	}
}

// flush encodes the pending group. Its ranks leave out the smaller symbols for now.
func (b *Builder) flush() {
	c := &b.coder
	c.alphabet = c.alphabet[:0]
	for _, symbol := range b.pending {
		state := &b.symbols[symbol]
		if state.inGroup++; state.inGroup == 1 {
			c.alphabet = append(c.alphabet, letter{symbol: symbol})
		}
	}
	for i := range c.alphabet {
		c.alphabet[i].count = int(b.symbols[c.alphabet[i].symbol].inGroup)
	}
	header, size := c.plan(b.pending)

	start, codes := len(b.words), b.codesStart(len(c.alphabet))
	b.offsets = append(b.offsets, start)
	g := b.words[start : start+codes+size+1]
	b.words, g[0] = b.words[:start+codes+size], header
	repeat := uint32(len(b.offsets))
	for local, l := range c.alphabet {
		state := &b.symbols[l.symbol]
		packed.OrBits(g, 64+local*b.entryWidth, uint64(l.symbol)|uint64(state.count)<<b.symbolWidth)
		repeat = min(repeat, state.holder)
		*state = symbolState{count: state.count + l.count, groups: state.groups + 1, holder: uint32(len(b.offsets)), local: uint16(local)}
	}
	b.repeats = append(b.repeats, repeat)
	b.entries += len(c.alphabet)

	for i, symbol := range b.pending {
		b.pending[i] = uint32(b.symbols[symbol].local)
	}
	encode(g, g[codes:], b.pending)
	b.pending = b.pending[:0]
}

// Finish returns the sequence, once all its symbols are appended.
func (b *Builder) Finish() *Sequence {
	if len(b.pending) > 0 {
		b.flush()
	}
	s := b.Sequence
	b.offsets = append(b.offsets, len(s.words))
	s.words = s.words[:len(s.words)+1]
	s.starts = succinct.NewArray(len(b.offsets), len(s.words))
	for index, offset := range b.offsets {
		s.starts.Set(index, offset)
	}
	s.repeats = buildRepeats(b.repeats)
	b.linkGroups()
	return s
}

// linkGroups adds Acc to every rank, and lists the groups that hold each symbol.
func (b *Builder) linkGroups() {
	s := b.Sequence
	slots := make([]int, s.sigma) // the next of each symbol in holders
	smaller, slot := 0, 0
	for symbol := range b.symbols {
		state := &b.symbols[symbol]
		state.count, smaller = smaller, smaller+state.count
		slots[symbol], slot = slot, slot+int(state.groups)
	}
	holders := memory.Alloc[uint32](s.entries)
	defer memory.Free(&holders)
	for index, offset := range b.offsets[:s.groups()] {
		g := group(s.words[offset:])
		for local := range g.distinct() {
			symbol, rank := s.entry(g, local)
			flipBits(g, 64+local*s.entryWidth+int(s.symbolWidth), uint64(rank^(rank+b.symbols[symbol].count)))
			holders[slots[symbol]] = uint32(index)
			slots[symbol]++
		}
	}
	s.holders = succinct.NewSparse(s.entries, s.sigma*s.groups())
	slot = 0
	for symbol, end := range slots {
		for ; slot < end; slot++ {
			s.holders.Add(symbol*s.groups() + int(holders[slot]))
		}
	}
}

func flipBits(words []uint64, bit int, flips uint64) {
	words[bit>>6] ^= flips << (bit & 63)
	words[bit>>6+1] ^= flips >> (64 - bit&63)
}
