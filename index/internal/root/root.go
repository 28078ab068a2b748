// Package root is the root's dictionary of the paper's Theorem 2: a table with
// the rows of every string of some length, which spares a search its first steps.
package root

import (
	"math/bits"

	"github.com/gmap/gmap/index/bwtrev"
	"github.com/gmap/gmap/index/internal/container"
	"github.com/gmap/gmap/index/internal/packed"
	"github.com/gmap/gmap/index/internal/prefetch"
)

// A Table is indexed by keys, which are packed strings. Packing puts the last
// symbol on top, so the entries are in row order.
//
// From its low end an entry has a bit that says whether the node has a chunk
// dictionary, the number of rows, and the first row. Where the number is all
// ones, the "first row" counts pairs in large, which holds the true range.
type Table struct {
	entries  packed.Array
	large    []uint64
	length   int
	keyMask  uint64
	sizeBits int
	file     *container.File
}

const maxKeyBits = 40

// shape returns a table without its entries, for strings of some length over symbols of some width.
func shape(rows, width, length int) *Table {
	keyBits := length * width
	rowBits := bits.Len(uint(rows))
	// Up to 32 times the average fits in the entry.
	sizeBits := min(max(0, rowBits-keyBits)+5, 62-rowBits)
	return &Table{entries: packed.Array{Width: 1 + sizeBits + rowBits}, length: length, keyMask: packed.Mask(keyBits), sizeBits: sizeBits}
}

// Size returns the most bytes that a table takes.
func Size(rows, width, length int) int {
	t := shape(rows, width, length)
	large := min(t.Keys(), rows>>t.sizeBits+1)
	return t.Keys()*t.entries.Width/8 + 16*large
}

// Save writes the table's sections.
func (t *Table) Save(w *container.Writer) {
	w.Words("compact.root", t.entries.Words)
	w.Words("compact.root.large", t.large)
}

// Load reads what Save wrote. The caller checks f.Err.
func Load(f *container.File, rows, width, length int) *Table {
	if !f.Require(length <= maxKeyBits && length*width <= maxKeyBits, "compact.root") {
		return nil
	}
	t := shape(rows, width, length)
	t.entries.Words = f.Unchecked("compact.root", packed.WordsFor(t.Keys(), t.entries.Width))
	t.large = f.Words("compact.root.large")
	t.file = f
	return t
}

// Length returns the number of symbols in a key, which may be 0.
func (t *Table) Length() int { return t.length }

// Keys returns the bound on keys.
func (t *Table) Keys() int { return int(t.keyMask) + 1 }

// Key returns the key of the pattern that starts at a symbol.
func (t *Table) Key(patterns packed.Array, at int) int { return int(patterns.Window(at) & t.keyMask) }

// Prefetch lists what LookUp will read.
func (t *Table) Prefetch(wanted *prefetch.List, key int) {
	span := t.entries.Span(key, key)
	wanted.AddTwo(&span[0], &span[1])
}

// LookUp returns the rows of a key. Those of a string that does not occur are empty, at row 0.
func (t *Table) LookUp(key int) (rows bwtrev.Range, hasChunks bool) {
	t.file.Check(t.entries.Span(key, key))
	return t.Rows(t.entries.At(key))
}

// Entry is the first half of LookUp, on a verified file. It prefetches what the second, Rows, will read.
func (t *Table) Entry(key int) int {
	entry := t.entries.At(key)
	if pair := entry >> 1 >> (t.sizeBits & 63); entry>>1&t.fullSize() == t.fullSize() && 2*pair < len(t.large) {
		prefetch.Line(&t.large[2*pair])
	}
	return entry
}

// Rows returns what an entry stands for.
func (t *Table) Rows(entry int) (rows bwtrev.Range, hasChunks bool) {
	hasChunks = entry&1 != 0
	size := entry >> 1 & t.fullSize()
	first := entry >> 1 >> (t.sizeBits & 63)
	if size == t.fullSize() {
		return t.largeRange(first), hasChunks
	}
	return bwtrev.Range{Lo: first, Hi: first + size}, hasChunks
}

// LookUpAll sets rows[i] to the rows of keys[i]. Their cache misses overlap.
func (t *Table) LookUpAll(keys []int, rows []bwtrev.Range) {
	const burst = 256
	for from := 0; from < len(keys); from += burst {
		to := min(len(keys), from+burst)
		for _, key := range keys[from:to] {
			prefetch.Line(t.wordOf(key))
		}
		for i := from; i < to; i++ {
			if prefetch.Repeating && i+prefetch.Ahead < to {
				prefetch.Line(t.wordOf(keys[i+prefetch.Ahead]))
			}
			rows[i], _ = t.LookUp(keys[i])
		}
	}
}

func (t *Table) wordOf(key int) *uint64 { return &t.entries.Words[key*t.entries.Width>>6] }

// fullSize is the number of rows that sends an entry to large.
func (t *Table) fullSize() int { return 1<<(t.sizeBits&63) - 1 }

func (t *Table) largeRange(pair int) bwtrev.Range {
	if 2*pair+1 >= len(t.large) {
		t.file.Fail("the root names a range that it does not hold")
	}
	return bwtrev.Range{Lo: int(t.large[2*pair]), Hi: int(t.large[2*pair+1])}
}
