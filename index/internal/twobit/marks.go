package twobit

import (
	"encoding/binary"
	"math/bits"

	"github.com/gmap/gmap/index/internal/container"
	"github.com/gmap/gmap/index/internal/packed"
	"github.com/gmap/gmap/internal/memory"
	"github.com/gmap/gmap/internal/prefetch"
)

// marks is the set of sampled rows: the low byte of each, and for every bucket
// of 256 rows where its bytes start. It is succinct.Sparse with whole bytes, so
// that one comparison of words replaces a binary search.
type marks struct {
	starts packed.Array
	lows   []byte // and spare ones, so that a word can be read at any
	count  int
	file   *container.File
}

const bucketShift = 8

func startCount(rows int) int { return rows>>bucketShift + 2 }
func lowWords(count int) int  { return count/8 + 2 }

func loadMarks(f *container.File, count, rows int) marks {
	m := marks{count: count, file: f}
	m.starts.Width = packed.WidthFor(count + 1)
	m.starts.Words = f.Unchecked("lines.marks.starts", packed.WordsFor(startCount(rows), m.starts.Width))
	m.lows = memory.Cast[byte](f.Unchecked("lines.marks", lowWords(count)))
	return m
}

// newMarks lists the count rows that have a bit in sampled. The caller frees the result.
func newMarks(sampled []uint64, count, rows int) marks {
	m := marks{count: count}
	m.starts.Width = packed.WidthFor(count + 1)
	m.starts.Words = memory.Alloc[uint64](packed.WordsFor(startCount(rows), m.starts.Width))
	m.lows = memory.Alloc[byte](8 * lowWords(count))
	const wordsPerBucket = 1 << bucketShift / 64
	listed := 0
	for bucket := range startCount(rows) {
		m.starts.Set(bucket, listed)
		first := min(len(sampled), bucket*wordsPerBucket)
		for i, word := range sampled[first:min(len(sampled), first+wordsPerBucket)] {
			for ; word != 0; word &= word - 1 {
				m.lows[listed] = byte(64*i + bits.TrailingZeros64(word))
				listed++
			}
		}
	}
	return m
}

func (m *marks) save(w *container.Writer) {
	w.Words("lines.marks.starts", m.starts.Words)
	w.Bytes("lines.marks", m.lows)
}

func (m *marks) free() {
	memory.Free(&m.starts.Words)
	memory.Free(&m.lows)
}

// A bucket is the marks from one index up to another.
type bucket struct{ from, to int }

// unmarked is the index of a row that has no sample.
const unmarked = -1

// bucketOf returns the marks among which a row of the transform would be.
func (m *marks) bucketOf(row int) bucket {
	width := m.starts.Width
	bit, mask := row>>bucketShift*width, uint64(1)<<(width&63)-1
	both := packed.Bits(m.starts.Words, bit)
	k := bucket{int(both & mask), int(both >> (width & 63) & mask)}
	if 2*width > 64 {
		k.to = int(packed.Bits(m.starts.Words, bit+width) & mask)
	}
	if k.from > k.to || k.to > m.count {
		m.file.Fail("its list of sampled rows is out of order")
	}
	return k
}

// search returns the index of a row among the marks of its bucket, or unmarked.
func (m *marks) search(k bucket, row int) int {
	const ones = 0x0101010101010101
	for from := k.from; ; from += 8 {
		differ := binary.LittleEndian.Uint64(m.lows[from:]) ^ uint64(byte(row))*ones
		equal := (differ - ones) &^ differ & (ones << 7) // exact in its lowest set bit
		at := from + bits.TrailingZeros64(equal)>>3
		switch {
		case at >= k.to:
			return unmarked
		case equal != 0:
			return at
		}
	}
}

// index returns how many marks come before a row, or unmarked.
func (m *marks) index(row int) int {
	m.file.Check(m.starts.Span(row>>bucketShift, row>>bucketShift+1))
	k := m.bucketOf(row)
	m.file.Check(memory.Cast[uint64](m.lows)[k.from/8 : k.to/8+2])
	return m.search(k, row)
}

// A markFinder is marks.index for many rows at once, on a verified file.
type markFinder struct {
	buckets []bucket
	wanted  prefetch.List
}

// indexAll replaces each row with its index. Each of its two cache misses overlaps with those of the other rows.
func (f *markFinder) indexAll(m *marks, rows []int) {
	for _, row := range rows {
		f.wanted.Add(&m.starts.Words[row>>bucketShift*m.starts.Width>>6])
	}
	f.wanted.Flush()
	f.buckets = f.buckets[:0]
	lowWords := memory.Cast[uint64](m.lows)
	for _, row := range rows {
		k := m.bucketOf(row)
		f.buckets = append(f.buckets, k)
		f.wanted.Add(&lowWords[k.from>>3])
	}
	f.wanted.Flush()
	for i, k := range f.buckets {
		rows[i] = m.search(k, rows[i])
	}
}
