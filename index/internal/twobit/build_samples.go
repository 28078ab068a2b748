package twobit

import (
	"math/bits"
	"sync/atomic"

	"github.com/gmap/gmap/index/internal/bwtsort"
	"github.com/gmap/gmap/index/internal/parallel"
	"github.com/gmap/gmap/index/internal/succinct"
	"github.com/gmap/gmap/internal/memory"
	"github.com/gmap/gmap/internal/prefetch"
)

// sample fills in the marks, their hints, the samples and their inverse, from one walk over the text.
func (b *BWT) sample(sorted *bwtsort.Result, opts bwtsort.Options) {
	rowOf := succinct.NewArray(b.sampleCount(), b.rows) // by position over b
	defer rowOf.Free()
	sampled := memory.Alloc[uint64](b.rows/64 + 1)
	defer memory.Free(&sampled)
	b.walkText(sorted, opts, func(first, stride int, rows []int) {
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

// walkText visits the row of every b-th position once, by walking from many waypoints in step.
// rows[i] is that of position (first + i·stride)·b. Several workers call visit at once.
func (b *BWT) walkText(sorted *bwtsort.Result, opts bwtsort.Options, visit func(first, stride int, rows []int)) {
	count, stride := b.sampleCount(), sorted.Period/b.step
	const blocksPerReport = 64
	walked := 0 // blocks, by the first worker
	parallel.Blocks(opts.Threads, (count-1)/stride+1, mostWalks, func(worker, from, to int) {
		if worker == 0 {
			if walked%blocksPerReport == 0 {
				opts.Progress("Sampling", int64(from*stride), int64(count))
			}
			walked++
		}
		var walks [mostWalks]int
		var notes [mostWalks]note
		rows := walks[:to-from]
		for i, row := range sorted.Waypoints[from:to] {
			rows[i] = int(row)
		}
		// Each waypoint lies just before its first sample, but for the text's start, which is one.
		b.nextAll(rows, rows, notes[:])
		if from == 0 {
			rows[0] = 0
		}
		for sample := range stride {
			if (to-1)*stride+sample == count {
				rows = rows[:len(rows)-1] // the last walk has passed the text's end
			}
			visit(from*stride+sample, stride, rows)
			for step := 0; step < b.step && sample+1 < stride; step++ {
				b.nextAll(rows, rows, notes[:])
			}
		}
	})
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
