package bwtrev

import (
	"math"

	"github.com/gmap/gmap/index/internal/bwtsort"
	"github.com/gmap/gmap/index/internal/packed"
	"github.com/gmap/gmap/index/internal/parallel"
	"github.com/gmap/gmap/index/internal/rank"
	"github.com/gmap/gmap/index/internal/sais"
	"github.com/gmap/gmap/index/internal/succinct"
	"github.com/gmap/gmap/internal/memory"
)

// A Text is Len symbols: separators, and codes below Sigma.
type Text struct {
	Len, Sigma int
	At         func(position int) int // may be called from many goroutines
}

// A Form says how a General is stored.
type Form struct {
	SampleStep  int  // the paper's b
	GroupLength int  // a power of two up to 2048; longer is smaller and slower
	Compressed  bool // prefer the shortest codes to the quickest
	Inverse     bool // keep what LoadInverse needs
}

// newGeneral returns a transform with room for its samples, and the builder of its symbols.
func newGeneral(rows, sigma int, form Form) (*General, *rank.Builder) {
	symbols := rank.NewBuilder(rows, sigma+firstCodeSymbol, form.GroupLength, form.Compressed)
	samples := multiples(rows, form.SampleStep)
	g := &General{
		symbols: symbols.Sequence,
		step:    form.SampleStep,
		marks:   succinct.NewSet(samples, rows),
		samples: succinct.NewArray(samples, samples),
	}
	if form.Inverse {
		g.inverse = newInverse(g, g.step)
	}
	return g, symbols
}

// setSample may be called from many goroutines.
func (g *General) setSample(s sampledRow) {
	g.samples.SetShared(s.index, s.number)
	if g.inverse != nil {
		g.inverse.set(s)
	}
}

// CompressDNA makes a General with the same rows as the DNA transform of a
// sorted text, whose Quads it overwrites. The form's sample step is the text's.
// The caller frees the result.
func CompressDNA(sorted *bwtsort.Result, form Form, threads int) *General {
	d := newDNA(sorted, countBits, threads)
	g, symbols := newGeneral(d.rows, 4, form)
	parallel.Each(threads, 2, func(_, task int) {
		if task == 0 {
			g.copyRows(d, symbols)
			return
		}
		d.visitSamples(sorted, max(1, threads-1), func(_ int, found []sampledRow) {
			for _, s := range found {
				g.samples.Prefetch(s.index)
			}
			for _, s := range found {
				g.setSample(s)
			}
		})
	})
	return g
}

func (g *General) copyRows(d *DNA, symbols *rank.Builder) {
	for first := 0; first < d.rows; first += lineRows {
		l := d.line(first)
		var separators rowSet
		if l.hasSeparator() {
			separators, _ = d.separatorsOf(l, first)
		}
		for row := first; row < min(first+lineRows, d.rows); row++ {
			switch {
			case !separators.has(row):
				symbols.Append(l.code(row) + firstCodeSymbol)
			case row == d.endRow:
				symbols.Append(endSymbol)
			default:
				symbols.Append(separatorSymbol)
			}
			if l.set(sampledAt).has(row) {
				g.marks.Add(row)
			}
		}
	}
	symbols.Finish()
}

// Memory returns the most bytes that a transform can take while it is made from its rows.
func (form Form) Memory(rows, sigma int) int {
	const markBits = 16 // for each sample, in either kind of set
	samples := multiples(rows, form.SampleStep)*(markBits+packed.WidthFor(rows))/8 + inverseBytes(rows, form.SampleStep)
	return rank.BuildMemory(rows, sigma+firstCodeSymbol, form.GroupLength) + samples
}

// SortMemory returns the most bytes that BuildGeneral takes beside Form.Memory.
func SortMemory(length, sigma int) int {
	symbolBytes, positionBytes := 4, 4
	if sigma < 1<<8 {
		symbolBytes = 1
	} else if sigma < 1<<16 {
		symbolBytes = 2
	}
	if length > narrowLength {
		positionBytes = 8
	}
	return length*(symbolBytes+positionBytes) + length/4 + positionBytes*max(2*sigma, length/2)
}

// narrowLength is the longest text that is sorted with 32-bit positions. Tests lower it.
var narrowLength = math.MaxInt32 - 1

// BuildGeneral makes the transform of a text from its whole suffix array, in
// linear time. The caller frees the result.
func BuildGeneral(text Text, form Form, threads int) *General {
	if text.Len > narrowLength {
		return buildWith[int64](text, form, threads)
	}
	return buildWith[int32](text, form, threads)
}

func buildWith[P sais.Position](text Text, form Form, threads int) *General {
	switch {
	case text.Sigma < 1<<8:
		return build[byte, P](text, form, threads)
	case text.Sigma < 1<<16:
		return build[uint16, P](text, form, threads)
	}
	return build[uint32, P](text, form, threads)
}

func build[S sais.Symbol, P sais.Position](text Text, form Form, threads int) *General {
	const blockLength = 1 << 16
	n := text.Len
	reversed := memory.Alloc[S](n)
	defer memory.Free(&reversed)
	parallel.Blocks(threads, n, blockLength, func(_, from, to int) {
		for i := from; i < to; i++ {
			reversed[i] = S(text.At(n-1-i) - Separator)
		}
	})
	order := memory.Alloc[P](n)
	defer memory.Free(&order)
	sais.Sort(reversed, text.Sigma+1, order)

	g, symbols := newGeneral(n+1, text.Sigma, form)
	marked := 0
	add := func(row, position, symbol int) {
		symbols.Append(symbol)
		if position%g.step == 0 {
			g.marks.Add(row)
			g.setSample(sampledRow{row, marked, position / g.step})
			marked++
		}
	}
	add(0, 0, separatorSymbol)
	// Symbols are fetched in a loop of their own, where the cache misses overlap.
	next := make([]int, min(n, blockLength))
	for from := 0; from < n; from += blockLength {
		suffixes := order[from:min(n, from+blockLength)]
		for i, suffix := range suffixes {
			if next[i] = endSymbol; suffix > 0 {
				next[i] = int(reversed[suffix-1]) + separatorSymbol
			}
		}
		for i, suffix := range suffixes {
			add(1+from+i, n-int(suffix), next[i])
		}
	}
	symbols.Finish()
	return g
}
