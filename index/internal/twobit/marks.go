package twobit

import (
	"bytes"
	"math/bits"

	"github.com/gmap/gmap/index/internal/container"
	"github.com/gmap/gmap/index/internal/packed"
	"github.com/gmap/gmap/index/internal/prefetch"
	"github.com/gmap/gmap/internal/memory"
)

// marks is the set of sampled rows: the low byte of each, and for every bucket
// of 256 rows where its bytes start. It is succinct.Sparse with whole bytes, so
// that one vector comparison replaces a binary search.
type marks struct {
	starts packed.Array
	lows   []byte // and spare ones, so that 16 can be read from any on
	count  int
	file   *container.File
}

const bucketShift = 8

func startCount(rows int) int { return rows>>bucketShift + 2 }
func lowWords(count int) int  { return count/8 + 3 }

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

const marksOutOfOrder = "its list of sampled rows is out of order"

// index returns how many marks come before a row of the transform, or unmarked.
func (m *marks) index(row int) int {
	number := row >> bucketShift
	m.file.Check(m.starts.Span(number, number+1))
	k := bucket{from: m.starts.At(number), to: m.starts.At(number + 1)}
	if k.from > k.to || k.to > m.count {
		m.file.Fail(marksOutOfOrder)
	}
	m.file.Check(memory.Cast[uint64](m.lows)[k.from/8 : k.to/8+1])
	at := bytes.IndexByte(m.lows[k.from:k.to], byte(row))
	if at < 0 {
		return unmarked
	}
	return k.from + at
}

// indexAll replaces rows of the transform with their indexes, on a verified file. It needs a bucket for each.
func (m *marks) indexAll(rows []int, buckets []bucket) {
	if useAssembly {
		if !indexAllBMI(m, rows, buckets[:len(rows)]) {
			m.file.Fail(marksOutOfOrder)
		}
		return
	}
	for _, row := range rows {
		prefetch.Line(&m.starts.Span(row>>bucketShift, row>>bucketShift)[0])
	}
	for i, row := range rows {
		rows[i] = m.index(row)
	}
}
