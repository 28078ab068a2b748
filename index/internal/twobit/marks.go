package twobit

import (
	"bytes"
	"math/bits"

	"github.com/gmap/gmap/index/internal/container"
	"github.com/gmap/gmap/index/internal/packed"
	"github.com/gmap/gmap/internal/memory"
	"github.com/gmap/gmap/internal/prefetch"
)

// marks is the set of sampled rows: the low byte of each, and for every bucket
// of 256 rows where its bytes start. It is succinct.Sparse with whole bytes, so
// that one vector comparison replaces a binary search.
type marks struct {
	starts packed.Array
	lows   []byte // padded to whole words
	file   *container.File
}

const bucketShift = 8

func startCount(rows int) int { return rows>>bucketShift + 2 }
func lowWords(count int) int  { return count/8 + 1 }

func loadMarks(f *container.File, count, rows int) marks {
	m := marks{file: f}
	m.starts.Width = packed.WidthFor(count + 1)
	m.starts.Words = f.Unchecked("lines.marks.starts", packed.WordsFor(startCount(rows), m.starts.Width))
	m.lows = memory.Cast[byte](f.Unchecked("lines.marks", lowWords(count)))
	return m
}

// newMarks lists the count rows that have a bit in sampled. The caller frees the result.
func newMarks(sampled []uint64, count, rows int) marks {
	var m marks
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
	number := row >> bucketShift
	k := bucket{m.starts.At(number), m.starts.At(number + 1)}
	if k.from > k.to || k.to >= len(m.lows) {
		m.file.Fail("its list of sampled rows is out of order")
	}
	return k
}

func (m *marks) search(k bucket, row int) int {
	at := bytes.IndexByte(m.lows[k.from:k.to], byte(row))
	if at < 0 {
		return unmarked
	}
	return k.from + at
}

// index returns how many marks come before a row, or unmarked.
func (m *marks) index(row int) int {
	m.file.Check(m.starts.Span(row>>bucketShift, row>>bucketShift+1))
	k := m.bucketOf(row)
	m.file.Check(memory.Cast[uint64](m.lows)[k.from/8 : k.to/8+1])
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
