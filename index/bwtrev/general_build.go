package bwtrev

import (
	"github.com/gmap/gmap/index/internal/bwtsort"
	"github.com/gmap/gmap/index/internal/parallel"
	"github.com/gmap/gmap/index/internal/rank"
	"github.com/gmap/gmap/index/internal/succinct"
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
// Room that stays untouched costs nothing.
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
	symbols := rank.BuildMemory(rows, sigma+firstCodeSymbol, form.GroupLength).Finishing
	return symbols + form.markBytes(rows) + form.sampleBytes(rows) + inverseBytes(rows, form.SampleStep)
}

func (form Form) markBytes(rows int) int {
	return succinct.SetBytes(multiples(rows, form.SampleStep), rows)
}

func (form Form) sampleBytes(rows int) int {
	samples := multiples(rows, form.SampleStep)
	return succinct.ArrayBytes(samples, samples)
}
