package bwtrev

import (
	"math/bits"
	"slices"
	"sync/atomic"

	"github.com/gmap/gmap/index/internal/bwtsort"
	"github.com/gmap/gmap/index/internal/container"
	"github.com/gmap/gmap/index/internal/packed"
	"github.com/gmap/gmap/index/internal/parallel"
	"github.com/gmap/gmap/index/internal/prefetch"
	"github.com/gmap/gmap/internal/memory"
)

// WriteDNA adds a sorted text's transform and samples to a file, and returns
// the transform for building on. That one cannot locate, and lives in
// sorted.Quads, which it overwrites.
//
// Samples are gathered sampleBytes at a time, each in a pass over all rows.
func WriteDNA(w *container.Writer, sorted *bwtsort.Result, sampleBytes int, opts bwtsort.Options) *DNA {
	d := newDNA(sorted, countBits, opts.Threads)
	d.write(w, sorted, sampleBytes, opts)
	return d
}

// newDNA turns quads into lines in place. Tests lower totalShift to reach the wide positions of large texts.
func newDNA(sorted *bwtsort.Result, totalShift uint, threads int) *DNA {
	d := &DNA{
		lines: memory.Cast[uint64](sorted.Quads), totalShift: totalShift,
		rows: sorted.Rows, endRow: sorted.EndRow, step: sorted.Sample,
	}
	stretches := d.rows>>totalShift + 1
	d.totals = make([]uint64, stretches*totalWords)
	separators := make([][]byte, stretches)
	quadsPerStretch := 1 << totalShift / 64
	parallel.Blocks(threads, len(sorted.Quads), quadsPerStretch, func(_, from, to int) {
		stretch := from / quadsPerStretch
		separators[stretch] = makeLines(sorted.Quads[from:to], d.totals[stretch*totalWords:])
	})
	d.separators = slices.Concat(separators...)

	// Sum the stretches' own counts. Bases go on from one to the next, after the separators' rows.
	sum := len(d.separators)
	for column := range separatorColumn + 1 {
		if column >= sampleColumn {
			sum = 0
		}
		for i := column; i < len(d.totals); i += totalWords {
			own := int(d.totals[i])
			d.totals[i] = uint64(sum)
			sum += own
		}
		if column == 0 {
			sum -= lineRows - d.rows%lineRows // the last line is padded with A
		}
	}
	return d
}

// makeLines converts one stretch, puts its counts in totals, and returns its separators.
func makeLines(quads []bwtsort.Quad, totals []uint64) (separators []byte) {
	var counts [sampleColumn + 1]uint64
	for ; len(quads) > 0; quads = quads[2:] {
		first, second := quads[0], quads[1]
		l := line{0, 0, first.High, second.High, first.Low, second.Low, first.Sampled, second.Sampled}
		for column, count := range counts {
			packed.OrBits(l[:], countBits*column, count)
		}
		for half, q := range quads[:2] {
			counts[0] += uint64(bits.OnesCount64(^(q.High | q.Low | q.Separator)))
			counts[1] += uint64(bits.OnesCount64(q.Low &^ q.High))
			counts[2] += uint64(bits.OnesCount64(q.High &^ q.Low))
			counts[3] += uint64(bits.OnesCount64(q.High & q.Low))
			counts[sampleColumn] += uint64(bits.OnesCount64(q.Sampled))
			for rest := q.Separator; rest != 0; rest &= rest - 1 {
				separators = append(separators, byte(64*half+bits.TrailingZeros64(rest)))
			}
		}
		if first.Separator|second.Separator != 0 {
			l[1] |= 1 << 63
			separators[len(separators)-1] |= lastInLine
		}
		copy(memory.Cast[uint64](quads[:2]), l[:])
	}
	copy(totals, counts[:])
	totals[separatorColumn] = uint64(len(separators))
	return separators
}

func (d *DNA) write(w *container.Writer, sorted *bwtsort.Result, sampleBytes int, opts bwtsort.Options) {
	w.Ints("dna", d.rows, d.endRow, d.step, int(d.totalShift))
	w.Words("dna.totals", d.totals)
	w.Bytes("dna.separators", d.separators)
	w.Words("dna.lines", d.lines)

	w.Words("dna.samples", nil)
	count, width := d.sampleCount(), packed.WidthFor(d.sampleCount())
	perPass := max(1, min(sampleBytes/8/width, count/64+1)) * 64 // whole words
	samples := packed.Array{Words: memory.Alloc[uint64](packed.WordsFor(perPass, width)), Width: width}
	defer memory.Free(&samples.Words)
	total := int64((count + perPass - 1) / perPass * count)
	var done atomic.Int64
	wanted := make([]prefetch.Shared, opts.Threads)
	for first := 0; first < count && w.Err() == nil; first += perPass {
		if first > 0 {
			clear(samples.Words)
		}
		d.visitSamples(sorted, opts.Threads, func(worker int, found []sampledRow) {
			if n := done.Add(int64(len(found))); worker == 0 && n>>20 != (n-int64(len(found)))>>20 {
				opts.Progress("Sampling", n, total)
			}
			found = slices.DeleteFunc(found, func(s sampledRow) bool { return s.index < first || s.index >= first+perPass })
			for _, s := range found {
				wanted[worker].Add(&samples.Words[(s.index-first)*width>>6])
			}
			wanted[worker].Flush()
			for i, s := range found {
				wanted[worker].Again(i)
				samples.SetShared(s.index-first, s.number)
			}
		})
		if first+perPass < count {
			w.More(samples.Words[:perPass*width/64])
		} else {
			w.More(samples.Words[:packed.WordsFor(count-first, width)])
		}
	}
	opts.Progress("Sampling", total, total)
}

// A sampledRow is the index-th sampled row, and has position number*b.
type sampledRow struct{ row, index, number int }

// visitSamples reports every sampled row once, in no fixed order. Several workers call visit at once.
func (d *DNA) visitSamples(sorted *bwtsort.Result, threads int, visit func(worker int, found []sampledRow)) {
	found := make([][bwtsort.MostWalks]sampledRow, max(1, threads))
	sorted.Walk(d.step, threads, d.nextAll, func(worker, first, stride int, rows []int) {
		prefetchRows(d, rows)
		for i, row := range rows {
			index, _ := d.sampleIndex(row)
			found[worker][i] = sampledRow{row, index, first + i*stride}
		}
		visit(worker, found[worker][:len(rows)])
	})
}
