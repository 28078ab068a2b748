package twobit

import (
	"math/bits"
	"sync/atomic"

	"github.com/gmap/gmap/index/internal/bwtsort"
	"github.com/gmap/gmap/index/internal/parallel"
	"github.com/gmap/gmap/index/internal/prefetch"
	"github.com/gmap/gmap/index/internal/succinct"
	"github.com/gmap/gmap/internal/memory"
)

// sample fills in the marks, their hints, the samples and their inverse, from one walk over the text.
func (b *BWT) sample(sorted *bwtsort.Result, opts bwtsort.Options) {
	rowOf := succinct.NewArray(b.sampleCount(), b.rows) // by position over b
	defer rowOf.Free()
	sampled := memory.Alloc[uint64](b.rows/64 + 1)
	defer memory.Free(&sampled)
	next := func(rows []int) {
		var notes [bwtsort.MostWalks]note
		b.nextAll(rows, rows, notes[:])
	}
	const visitsPerReport = 256
	visits := 0 // by the first worker
	sorted.Walk(b.step, opts.Threads, next, func(worker, first, stride int, rows []int) {
		if worker == 0 {
			if visits%visitsPerReport == 0 {
				opts.Progress("Sampling", int64(first), int64(b.sampleCount()))
			}
			visits++
		}
		for _, row := range rows {
			prefetch.Line(&sampled[row/64])
		}
		for i, row := range rows {
			rowOf.SetShared(first+i*stride, row)
			atomic.OrUint64(&sampled[row/64], 1<<(row%64))
		}
	})

	b.marks = newMarks(sampled, b.sampleCount(), b.rows)
	b.setHints(sampled)
	b.invert(&rowOf, opts.Threads)
	b.inverse = succinct.NewArray(b.inverseCount(), b.rows)
	for number := range b.inverseCount() {
		b.inverse.Set(number, rowOf.At(number))
	}
	opts.Progress("Sampling", int64(b.sampleCount()), int64(b.sampleCount()))
}

func (b *BWT) setHints(sampled []uint64) {
	for i, word := range sampled {
		for ; word != 0; word &= word - 1 {
			row := uint(64*i + bits.TrailingZeros64(word))
			b.lines[row/lineRows][hintsAt] |= 1 << (row % lineRows / cellRows)
		}
	}
}

// invert turns the rows of the sampled positions into the positions of the marked rows.
func (b *BWT) invert(rowOf *succinct.Array, threads int) {
	b.samples = succinct.NewArray(b.sampleCount(), b.sampleCount())
	parallel.Blocks(threads, b.sampleCount(), 128*mostWalks, func(_, from, to int) {
		buckets := make([]bucket, mostWalks)
		indexes := make([]int, 0, mostWalks)
		for first := from; first < to; first += mostWalks {
			indexes = indexes[:0]
			for number := first; number < min(to, first+mostWalks); number++ {
				indexes = append(indexes, rowOf.At(number))
			}
			b.marks.indexAll(indexes, buckets)
			for _, index := range indexes {
				b.samples.Prefetch(index)
			}
			for i, index := range indexes {
				b.samples.SetShared(index, first+i)
			}
		}
	})
}
