package rank

import (
	"github.com/gmap/gmap/index/internal/packed"
	"github.com/gmap/gmap/index/internal/succinct"
	"github.com/gmap/gmap/internal/memory"
)

// A Builder takes a sequence by symbols or in parts, and holds little beside the result.
type Builder struct {
	*Sequence
	whole *Part // from the sequence's start, in the sequence's own words
}

// NewBuilder starts a sequence of n symbols, at least one. The group length is a
// power of two. Unless compress is set, a group uses only the codes that are
// quickest to read. The caller frees the builder, or else the finished sequence.
func NewBuilder(n, sigma, groupLength int, compress bool) *Builder {
	s := shape(n, sigma, groupLength)
	// Pages that stay untouched cost nothing.
	s.words = memory.Alloc[uint64](s.mostWords())[:0]
	b := &Builder{s, newPart(s, compress)}
	b.whole.words = s.words
	b.whole.offsets = make([]int, 0, s.groups()+1)
	return b
}

func (s *Sequence) mostWords() int {
	distinct := min(s.sigma, s.GroupLength(), s.n)
	return s.groups()*(s.codesStart(distinct)+(s.GroupLength()+63)/64*packed.WidthFor(distinct)) + 1
}

// Memory is the most bytes that building a sequence takes.
type Memory struct {
	Appending int // at the last symbol
	PerPart   int // beside its groups
	Finishing int
	Finished  int
}

// BuildMemory takes what NewBuilder does.
func BuildMemory(n, sigma, groupLength int) Memory {
	s := shape(n, sigma, groupLength)
	entries := s.groups() * min(sigma, groupLength)
	m := Memory{PerPart: 2 * sigma}
	m.Appending = 8*s.mostWords() + 8*s.groups() + m.PerPart
	// A holder takes four bits more than its distance from the last needs, and its share of a bucket's start.
	holders := entries * (packed.WidthFor(sigma/min(sigma, groupLength)) + 9) / 8
	m.Finished = m.Appending + 16*s.groups() + holders
	m.Finishing = m.Finished + 12*s.groups() + 4*entries + 32*sigma
	return m
}

// Append adds a symbol.
func (b *Builder) Append(symbol int) { b.whole.Append(uint32(symbol)) }

// NewPart returns a part that starts where the sequence does.
func (b *Builder) NewPart() *Part { return newPart(b.Sequence, b.whole.coder.compress) }

// AppendPart adds the symbols of a part that starts where those so far end.
func (b *Builder) AppendPart(p *Part) {
	for _, symbol := range p.head {
		b.whole.Append(symbol)
	}
	for _, offset := range p.offsets {
		b.whole.offsets = append(b.whole.offsets, len(b.whole.words)+offset)
	}
	b.whole.words = append(b.whole.words, p.words...)
	for _, symbol := range p.pending {
		b.whole.Append(symbol)
	}
}

// Finish returns the sequence, once all its symbols are appended.
func (b *Builder) Finish() *Sequence {
	if len(b.whole.pending) > 0 {
		b.whole.flush()
	}
	s, end := b.Sequence, len(b.whole.words)
	s.words = s.words[:end+1]
	s.starts = succinct.NewArray(s.groups()+1, len(s.words))
	for index, offset := range b.whole.offsets {
		s.starts.Set(index, offset)
	}
	s.starts.Set(s.groups(), end)
	b.linkGroups(b.takeCensus())
	return s
}

// A census is what all groups together hold of a symbol.
type census struct {
	count  int
	groups uint32 // how many hold it
	holder uint32 // one more than the last that does
}

// takeCensus counts each symbol, and sets the sequence's entries and repeats.
func (b *Builder) takeCensus() []census {
	s := b.Sequence
	symbols, repeats := make([]census, s.sigma), make([]uint32, s.groups())
	for index, offset := range b.whole.offsets {
		g, holder := group(s.words[offset:]), uint32(index+1)
		repeats[index] = holder
		for local := range g.distinct() {
			symbol, others := s.entry(g, local)
			c := &symbols[symbol]
			repeats[index] = min(repeats[index], c.holder)
			*c = census{c.count + others + 1, c.groups + 1, holder}
		}
		s.entries += g.distinct()
	}
	s.repeats = buildRepeats(repeats)
	return symbols
}

// linkGroups gives every entry its rank, and lists the groups that hold each symbol.
func (b *Builder) linkGroups(symbols []census) {
	s := b.Sequence
	type cursor struct{ rank, slot int } // a symbol's next, and its next in holders
	cursors := make([]cursor, s.sigma)
	for symbol, c := range symbols[:s.sigma-1] {
		cursors[symbol+1] = cursor{cursors[symbol].rank + c.count, cursors[symbol].slot + int(c.groups)}
	}
	holders := memory.Alloc[uint32](s.entries)
	defer memory.Free(&holders)
	for index, offset := range b.whole.offsets {
		g := group(s.words[offset:])
		for local := range g.distinct() {
			symbol, others := s.entry(g, local)
			c := &cursors[symbol]
			flipBits(g, s.entryStart(local)+int(s.symbolWidth), uint64(others^c.rank))
			holders[c.slot] = uint32(index)
			*c = cursor{c.rank + others + 1, c.slot + 1}
		}
	}
	s.holders = succinct.NewSparse(s.entries, s.sigma*s.groups())
	slot, groups := 0, s.groups()
	for symbol, end := range cursors {
		for ; slot < end.slot; slot++ {
			s.holders.Add(symbol*groups + int(holders[slot]))
		}
	}
}

func flipBits(words []uint64, bit int, flips uint64) {
	words[bit>>6] ^= flips << (bit & 63)
	words[bit>>6+1] ^= flips >> (64 - bit&63)
}
