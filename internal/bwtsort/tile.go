package bwtsort

import "math/bits"

// A tile's rows fit the first-level cache, and their counts 16 bits.
const (
	tileRows  = 1 << 15
	tileQuads = tileRows / 64
)

// A tile rewrites a stretch of the BWT in loops that have no branch to
// mispredict. Its fields carry over from one stretch of a part to the next.
type tile struct {
	extended []item
	slots    [8]int // by symbol, where the next extended item goes
	ranks    [8]int // by symbol, the part's rows so far
	endRow   int
	sampled  uint64 // all ones if the round's class is sampled

	inserted [tileQuads]uint8 // items in each quad
	// counts has, in 16 bits each, the A, C, G and T of the tile before each quad.
	counts [tileQuads + 1]uint64
}

// rewrite fills quads, which start at row from, with the rows of old from
// oldRow on and with the items that fall among them. It returns how many do.
func (t *tile) rewrite(quads []Quad, from int, old []Quad, oldRow int, items []item) int {
	clear(t.inserted[:])
	for i := range items {
		quad := uint(items[i].row()-from) / 64
		if quad >= uint(len(quads)) {
			items = items[:i]
			break
		}
		t.inserted[quad%tileQuads]++
	}
	spread(quads, old, oldRow, t.inserted[:len(quads)])
	insert(quads, from, items, t.sampled)
	count(t.counts[:len(quads)+1], quads)
	t.extend(quads, from, items)

	total := t.counts[len(quads)]
	t.ranks[separator] += t.separatorsBefore(from, from+64*len(quads), sumFields(total))
	for base := range 4 {
		t.ranks[base] += int(uint16(total >> (16 * base)))
	}
	return len(items)
}

// spreadGo starts each quad with its old rows. Surplus rows at its top fall off when its items go in.
func spreadGo(quads, old []Quad, oldRow int, inserted []uint8) {
	for i, n := range inserted {
		a, b := &old[oldRow>>6], &old[oldRow>>6+1]
		down, up := uint(oldRow)&63, ^uint(oldRow)&63
		quads[i] = Quad{
			a.Separator>>down | b.Separator<<1<<up,
			a.High>>down | b.High<<1<<up,
			a.Low>>down | b.Low<<1<<up,
			a.Sampled>>down | b.Sampled<<1<<up,
		}
		oldRow += 64 - int(n)
	}
}

// planes holds each symbol's bits, as whole words.
var planes = [8]Quad{
	1: {Low: ones}, 2: {High: ones}, 3: {High: ones, Low: ones},
	separator: {Separator: ones}, textEnd: {Separator: ones},
}

const ones = ^uint64(0)

// insertGo opens each item's row, by adding the bits from there up to themselves, and fills it.
func insertGo(quads []Quad, from int, items []item, sampled uint64) {
	for i := range items {
		row := uint(items[i].row() - from)
		q, symbol := &quads[row/64], &planes[items[i].next.symbol()&7]
		bit := uint64(1) << (row % 64)
		q.Separator += q.Separator&-bit + symbol.Separator&bit
		q.High += q.High&-bit + symbol.High&bit
		q.Low += q.Low&-bit + symbol.Low&bit
		q.Sampled += q.Sampled&-bit + sampled&bit
	}
}

// countGo fills counts, which is one longer than quads.
func countGo(counts []uint64, quads []Quad) {
	var sum uint64
	for i := range quads {
		counts[i] = sum
		q := &quads[i]
		sum += uint64(bits.OnesCount64(^(q.High | q.Low | q.Separator)) | bits.OnesCount64(q.Low&^q.High)<<16 |
			bits.OnesCount64(q.High&^q.Low)<<32 | bits.OnesCount64(q.High&q.Low)<<48)
	}
	counts[len(quads)] = sum
}

func sumFields(counts uint64) int { return int(counts * 0x0001000100010001 >> 48) }

// separatorsBefore counts the separators in the rows from from to row-1, which hold the given number of bases.
func (t *tile) separatorsBefore(from, row, bases int) int {
	return row - from - bases - oneIf(from <= t.endRow && t.endRow < row)
}

// extend files each item under its symbol, one symbol longer, with its rank in the part for a row.
func (t *tile) extend(quads []Quad, from int, items []item) {
	for len(items) > 0 {
		if items = items[extendBases(t, quads, from, items):]; len(items) == 0 {
			return
		}
		it, symbol := &items[0], items[0].next.symbol()
		row := it.row() - from
		bases := sumFields(t.counts[row/64]) + bits.OnesCount64(^quads[row/64].Separator&(1<<(row%64)-1))
		rank := t.ranks[separator] + t.separatorsBefore(from, it.row(), bases)
		t.extended[t.slots[symbol]] = item{afterSeparator, uint64(rank)<<pieceBits | uint64(it.piece()), it.next >> 2}
		t.slots[symbol]++
		items = items[1:]
	}
}

// extendBasesGo is extend up to the first item whose symbol is no base. It returns how many it did.
func extendBasesGo(t *tile, quads []Quad, from int, items []item) int {
	for i := range items {
		it := &items[i]
		base := it.next.symbol()
		if base >= separator {
			return i
		}
		row := uint(it.row() - from)
		q, symbol := &quads[row/64], &planes[base]
		same := ^(q.High ^ symbol.High | (q.Low ^ symbol.Low) | q.Separator)
		rank := t.ranks[base] + int(uint16(t.counts[row/64]>>(16*base))) + bits.OnesCount64(same&(1<<(row%64)-1))
		t.extended[t.slots[base]] = item{extendKey(it.key, base), uint64(rank)<<pieceBits | uint64(it.piece()), it.next >> 2}
		t.slots[base]++
	}
	return len(items)
}

// The tile's four loops, which assembly replaces where the processor allows.
var (
	spread      = spreadGo
	insert      = insertGo
	count       = countGo
	extendBases = extendBasesGo
)
