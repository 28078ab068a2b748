package bwtsort

import "math/bits"

// A tile's rows and their counts fit the first-level cache.
const (
	tileRows  = 1 << 14
	tileQuads = tileRows / 64
)

// A tile rewrites a stretch of the BWT in loops that have no branch to
// mispredict. Its fields carry over from one stretch of a part to the next.
type tile struct {
	extended   []item
	slots      [8]int  // by symbol, where the next extended item goes
	planes     [8]Quad // by symbol, its bits as whole words
	separators int     // in the part's rows so far
	endRow     int

	inserted [tileQuads]uint8          // items in each quad
	counts   [tileQuads + 1]baseCounts // in the part, before each quad
}

type baseCounts [4]int

func (c *baseCounts) sum() int { return c[0] + c[1] + c[2] + c[3] }

const ones = ^uint64(0)

var planes = [8]Quad{
	1: {Low: ones}, 2: {High: ones}, 3: {High: ones, Low: ones},
	separator: {Separator: ones}, textEnd: {Separator: ones},
}

// start readies the tile for a part.
func (t *tile) start(extended []item, slots [symbols]int, endRow int, sampled bool) {
	*t = tile{extended: extended, planes: planes, endRow: endRow}
	copy(t.slots[:], slots[:])
	for symbol := range t.planes {
		t.planes[symbol].Sampled = -uint64(oneIf(sampled))
	}
}

// rowCounts returns the symbols of the part's rows so far.
func (t *tile) rowCounts() (counts [symbols]int) {
	copy(counts[:], t.counts[0][:])
	counts[separator] = t.separators
	return counts
}

// rewrite fills quads, which start at row from, with the rows of old from
// oldRow on and with the items that fall among them. It returns how many do.
func (t *tile) rewrite(quads []Quad, from int, old []Quad, oldRow int, items []item) int {
	items = t.take(items, from, len(quads))
	old = old[:(oldRow+64*len(quads)-len(items))/64+2] // all that spread may read
	spread(quads, old, oldRow, t.inserted[:len(quads)])
	insert(quads, from, items, &t.planes)
	count(t.counts[:len(quads)+1], quads)
	t.extend(quads, from, items)

	t.separators = t.separatorsBefore(from, from+64*len(quads), t.counts[len(quads)].sum())
	t.counts[0] = t.counts[len(quads)]
	return len(items)
}

// take returns the items that fall in some quads from a row on, and counts them by quad.
func (t *tile) take(items []item, from, quads int) []item {
	clear(t.inserted[:])
	for i := range items {
		quad := uint(items[i].row()-from) / 64
		if quad >= uint(quads) {
			return items[:i]
		}
		t.inserted[quad%tileQuads]++
	}
	return items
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

// insertGo opens each item's row, by adding the bits from there up to themselves, and fills it.
func insertGo(quads []Quad, from int, items []item, planes *[8]Quad) {
	for i := range items {
		row := uint(items[i].row() - from)
		q, symbol := &quads[row/64], &planes[items[i].next.symbol()&7]
		bit := uint64(1) << (row % 64)
		q.Separator += q.Separator&-bit + symbol.Separator&bit
		q.High += q.High&-bit + symbol.High&bit
		q.Low += q.Low&-bit + symbol.Low&bit
		q.Sampled += q.Sampled&-bit + symbol.Sampled&bit
	}
}

// countGo carries counts[0] on through the rest of counts, which is one longer than quads.
func countGo(counts []baseCounts, quads []Quad) {
	for i := range quads {
		q, before := &quads[i], &counts[i]
		counts[i+1] = baseCounts{
			before[0] + bits.OnesCount64(^(q.High | q.Low | q.Separator)),
			before[1] + bits.OnesCount64(q.Low&^q.High),
			before[2] + bits.OnesCount64(q.High&^q.Low),
			before[3] + bits.OnesCount64(q.High&q.Low),
		}
	}
}

// separatorsBefore counts the part's separators before a row of the tile, given its bases before that row.
func (t *tile) separatorsBefore(from, row, bases int) int {
	return t.separators + row - from - (bases - t.counts[0].sum()) - oneIf(from <= t.endRow && t.endRow < row)
}

// extend files each item under its symbol, one symbol longer, with its rank in the part for a row.
func (t *tile) extend(quads []Quad, from int, items []item) {
	for len(items) > 0 {
		done := extendBases(t, quads, from, items)
		items = items[done:]
		if len(items) == 0 {
			return
		}
		it, symbol := &items[0], items[0].next.symbol()
		row := it.row() - from
		bases := t.counts[row/64].sum() + bits.OnesCount64(^quads[row/64].Separator&(1<<(row%64)-1))
		rank := t.separatorsBefore(from, it.row(), bases)
		t.extended[t.slots[symbol]] = item{extendContext(it.context, symbol), uint64(rank)<<pieceBits | uint64(it.piece()), it.next >> 2}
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
		rank := t.counts[row/64][base] + bits.OnesCount64(same&(1<<(row%64)-1))
		t.extended[t.slots[base]] = item{extendContext(it.context, base), uint64(rank)<<pieceBits | uint64(it.piece()), it.next >> 2}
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
