package twobit

import (
	"encoding/binary"
	"math/bits"

	"github.com/gmap/gmap/index/internal/bwtsort"
	"github.com/gmap/gmap/index/internal/container"
	"github.com/gmap/gmap/index/internal/packed"
	"github.com/gmap/gmap/index/internal/parallel"
	"github.com/gmap/gmap/index/internal/root"
	"github.com/gmap/gmap/index/internal/succinct"
	"github.com/gmap/gmap/internal/memory"
)

// BitsPerRow is the size of the transform, without its samples.
const BitsPerRow = 8 * (lineBytes + 16.0/(1<<stretchShift)) / lineRows

// Write adds the transform of a sorted text to a file, sampled at a step that
// divides sorted.Period. It frees sorted.Quads as soon as it has read them.
func Write(w *container.Writer, sorted *bwtsort.Result, step int, opts bwtsort.Options) {
	b := &BWT{rows: sorted.Rows, endRow: sorted.EndRow, step: step}
	defer b.free()
	b.pack(sorted.Quads, opts.Threads)
	memory.Free(&sorted.Quads)
	b.sample(sorted, opts)
	b.root = root.Build(b, baseBits, rootLength(b.rows, step), opts.Threads)
	defer b.root.Free()

	w.Ints("lines.shape", b.rows, b.endRow, b.step, b.root.Length(), b.firsts[0], b.firsts[1], b.firsts[2], b.firsts[3])
	w.Bytes("lines.totals", memory.Cast[byte](b.totals))
	w.Bytes("lines", memory.Cast[byte](b.lines))
	b.separators.Save(w, "lines.separators")
	b.marks.save(w)
	b.samples.Save(w, "lines.samples")
	b.inverse.Save(w, "lines.inverse")
	b.root.Save(w)
}

// rootLength gives the root table half a byte for each sample, so that a greater step shrinks both.
func rootLength(rows, step int) (length int) {
	const longest = 12 // a further step saved is not worth four times the table
	for length < longest && root.Size(rows, baseBits, length+1) <= rows/step/2 {
		length++
	}
	return length
}

// Memory returns the most bytes that Write takes beyond what the quads took.
func Memory(rows, separators, step int) int {
	rowBits := packed.WidthFor(rows + 1)
	transform := int(BitsPerRow*float64(rows))/8 + separators*rowBits/8
	// The row of every sample, half as many inverse samples, the samples, their marks and the root.
	samples := (rows/step+1)*(5*rowBits/2+1+8+4)/8 + startCount(rows)*rowBits/8
	freed := rows/2 - rows/8 // the quads, less a bit for each row
	return transform + max(0, samples-freed) + 4*memory.HugePage
}

func (b *BWT) free() {
	memory.Free(&b.lines)
	memory.Free(&b.totals)
	b.separators.Free()
	b.marks.free()
	b.samples.Free()
	b.inverse.Free()
}

// A tally counts each base, and then the separators.
type tally [5]int

const separatorColumn = 4

// add counts the first n rows of a quad, which has no later ones.
func (t *tally) add(q bwtsort.Quad, n int) {
	t[0] += n - bits.OnesCount64(q.High|q.Low|q.Separator)
	t[1] += bits.OnesCount64(q.Low &^ q.High)
	t[2] += bits.OnesCount64(q.High &^ q.Low)
	t[3] += bits.OnesCount64(q.High & q.Low)
	t[separatorColumn] += bits.OnesCount64(q.Separator)
}

// pack makes the lines. One pass counts each task's rows, so that in a second the tasks are independent.
func (b *BWT) pack(quads []bwtsort.Quad, threads int) {
	const taskRows = 4 * stretchRows
	tasks := make([]tally, b.rows/taskRows+1)
	parallel.Each(threads, len(tasks), func(_, task int) {
		var own tally
		for row := task * taskRows; row < min(b.rows, (task+1)*taskRows); row += 64 {
			own.add(quads[row/64], min(64, b.rows-row))
		}
		tasks[task] = own
	})
	separators := startTasks(tasks, separatorColumn, 0)
	row := separators
	for code := range b.firsts {
		b.firsts[code] = row
		row = startTasks(tasks, code, row)
	}

	b.lines = memory.Alloc[line](b.rows/lineRows + 1)
	b.totals = memory.Alloc[totals](b.rows/stretchRows + 1)
	b.separators = succinct.NewArray(separators, b.rows)
	parallel.Blocks(threads, len(b.lines), taskRows/lineRows, func(_, from, to int) {
		next := tasks[from*lineRows/taskRows]
		for number := from; number < to; number++ {
			b.packLine(number, quads, &next)
		}
	})
}

// startTasks replaces the tasks' own counts in a column with running sums from start, and returns the last sum.
func startTasks(tasks []tally, column, start int) int {
	for i := range tasks {
		own := tasks[i][column]
		tasks[i][column] = start
		start += own
	}
	return start
}

// pieceRows is a quarter of a line: whole bytes that fit a word.
const pieceRows = lineRows / 4

// packLine fills a line. next has the row to which each base's next occurrence
// leads, and the rank of the next separator, and moves on past the line.
func (b *BWT) packLine(number int, quads []bwtsort.Quad, next *tally) {
	l, stretch := &b.lines[number], &b.totals[number>>stretchShift]
	if number%(1<<stretchShift) == 0 {
		for code := range stretch {
			stretch[code] = uint32(next[code] >> totalShift)
		}
	}
	var header uint64
	for offset := 0; offset < lineRows; offset += pieceRows {
		if offset == halfRows {
			for code, total := range stretch {
				header |= uint64(next[code]-int(total)<<totalShift) << (countBits * code)
			}
		}
		row := number*lineRows + offset
		piece := pieceAt(quads, row)
		putPiece(l[offset/8:], piece.High)
		putPiece(l[lowAt+offset/8:], piece.Low)
		rank := next[separatorColumn]
		for rest := piece.Separator; rest != 0; rest &= rest - 1 {
			b.separators.SetShared(rank, row+bits.TrailingZeros64(rest))
			rank++
			header |= separatorHint << 56
		}
		next.add(piece, pieceRows)
	}
	binary.LittleEndian.PutUint64(l[headerAt:], header)
}

// pieceAt returns pieceRows rows from a given one on. Those past the end are A.
func pieceAt(quads []bwtsort.Quad, row int) bwtsort.Quad {
	var pair [2]bwtsort.Quad
	copy(pair[:], quads[min(len(quads), row/64):])
	join := func(first, second uint64) uint64 {
		return (first>>(row&63) | second<<1<<(63-row&63)) & (1<<pieceRows - 1)
	}
	return bwtsort.Quad{
		Separator: join(pair[0].Separator, pair[1].Separator),
		High:      join(pair[0].High, pair[1].High),
		Low:       join(pair[0].Low, pair[1].Low),
	}
}

func putPiece(plane []byte, piece uint64) {
	binary.LittleEndian.PutUint32(plane, uint32(piece))
	binary.LittleEndian.PutUint32(plane[3:], uint32(piece>>24))
}
