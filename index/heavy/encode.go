package heavy

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/gmap/gmap/index/internal/packed"
)

// encode writes the tree's stream, given the root's locus.
func (b *builder) encode(root uint32) {
	order := b.largestFirst()
	streamBits := b.place(order)
	for streamBits > 1<<b.addressWidth {
		b.addressWidth = packed.WidthFor(streamBits)
		streamBits = b.place(order)
	}
	b.root = b.addressUnder(root)
	b.stream = make([]uint64, packed.WordsFor(streamBits, 1))

	end := 1
	put := func(value, width int) {
		packed.OrBits(b.stream, end, uint64(value))
		end += width
	}
	for _, number := range order {
		d := b.dictionaries[number]
		put(d.rows.Lo, b.rowWidth)
		put(d.rows.Size(), b.rowWidth)
		put(int(d.end-d.firstEntry), b.codeWidth+1)
		for _, e := range b.entries[d.firstEntry:d.end] {
			put(int(e.code), b.codeWidth)
			put(e.rows.Lo, b.rowWidth)
			put(e.rows.Size(), bits.Len(uint(d.rows.Size())))
			put(b.addressUnder(e.locus), b.addressWidth)
		}
	}
}

// largestFirst orders the dictionaries. The largest nodes are the most searched,
// and stay in cache best side by side.
func (b *builder) largestFirst() []uint32 {
	order := make([]uint32, len(b.dictionaries)-1)
	for i := range order {
		order[i] = uint32(i + 1)
	}
	slices.SortFunc(order, func(i, j uint32) int {
		u, v := b.dictionaries[i].rows, b.dictionaries[j].rows
		return cmp.Or(cmp.Compare(v.Size(), u.Size()), cmp.Compare(u.Lo, v.Lo))
	})
	return order
}

// place gives out the addresses, and returns the length of the stream in bits.
func (b *builder) place(order []uint32) int {
	end := 1
	for _, number := range order {
		d := &b.dictionaries[number]
		d.address = end
		end += b.headWidth() + int(d.end-d.firstEntry)*b.entryWidth(d.rows.Size())
	}
	return end
}

func (b *builder) addressUnder(locus uint32) int {
	return b.dictionaries[b.loci.dictionaryUnder(locus)].address
}
