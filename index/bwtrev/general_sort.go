package bwtrev

import (
	"math/bits"
	"slices"

	"github.com/gmap/gmap/index/internal/blocksort"
	"github.com/gmap/gmap/index/internal/container"
	"github.com/gmap/gmap/index/internal/layout"
	"github.com/gmap/gmap/index/internal/packed"
	"github.com/gmap/gmap/index/internal/rank"
	"github.com/gmap/gmap/index/internal/succinct"
	"github.com/gmap/gmap/internal/memory"
)

// BuildGeneral makes the transform of a text in linear time, without a suffix
// array. The caller frees the result.
func BuildGeneral(text Text, form Form, threads int) *General {
	read := func(dst []uint32, from int) {
		for i := range dst {
			dst[i] = uint32(text.At(from+i) + firstCodeSymbol)
		}
	}
	source := blocksort.Text{Len: text.Len, Sigma: text.Sigma + firstCodeSymbol, Read: read}
	plan := blocksort.Plans(text.Len, text.Sigma, max(1, threads))[0]
	return sortGeneral(source, form, blocksort.Options{Plan: plan}, nil)
}

// SortMemory returns the most bytes that BuildGeneral takes beside Form.Memory, on up to 64 threads.
func SortMemory(length, sigma int) int {
	const threads = 64
	plan := blocksort.Plans(length, sigma, threads)[0]
	// Shorter groups than these take more per row, but a part holds few rows.
	symbols := rank.BuildMemory(length+1, sigma+firstCodeSymbol, rank.MaxGroup/8)
	return plan.Memory(length, sigma+firstCodeSymbol, 0, 0) + plan.Workers*partBytes(symbols, plan)
}

// partBytes bounds a worker's encoded groups, with what growing them leaves behind.
func partBytes(symbols rank.Memory, plan blocksort.Plan) int {
	return symbols.PerPart + 3*symbols.Appending/plan.Blocks
}

// mostHeldBytes of samples wait in memory for their usual place among the
// sections. More go to the file as they are found, ahead of the rest. Tests lower it.
var mostHeldBytes = 16 << 20

// WriteGeneral adds to a file the transform of a one-stranded text with codes
// below sigma. The result serves to build dictionaries, and may be unable to
// locate. The caller frees it.
func WriteGeneral(w *container.Writer, text *layout.Text, sigma int, form Form, opts blocksort.Options) *General {
	rows := text.Len() + 1
	var stream *succinct.ArrayWriter
	if form.sampleBytes(rows) > mostHeldBytes {
		stream = succinct.NewArrayWriter(w, samplesSection, multiples(rows, form.SampleStep))
	}
	read := func(dst []uint32, from int) { readSymbols(dst, text, from) }
	g := sortGeneral(blocksort.Text{Len: text.Len(), Sigma: sigma + firstCodeSymbol, Read: read}, form, opts, stream)
	g.Save(w)
	return g
}

// MemoryToWrite returns the most bytes that WriteGeneral holds at a time, and that
// its result holds. They include the text's symbols, which Options.Packed must free.
func (form Form) MemoryToWrite(text *layout.Text, sigma int, plan blocksort.Plan) (writing, written int) {
	rows := text.Len() + 1
	symbols := rank.BuildMemory(rows, sigma+firstCodeSymbol, form.GroupLength)
	// Each array may end in a huge page that it hardly uses.
	scattered := 3 * memory.HugePage
	if form.Inverse {
		scattered += inverseBytes(rows, form.SampleStep)
	}
	inOrder := form.markBytes(rows)
	if form.sampleBytes(rows) <= mostHeldBytes {
		inOrder += form.sampleBytes(rows)
	}
	parts := plan.Workers * partBytes(symbols, plan)
	sorting := plan.Memory(text.Len(), sigma+firstCodeSymbol, text.SymbolBytes(), symbols.Appending+inOrder)
	return scattered + parts + max(sorting, symbols.Finishing+inOrder), scattered + symbols.Finished + inOrder
}

// readSymbols fills dst with a text's stored symbols from a position on.
func readSymbols(dst []uint32, text *layout.Text, from int) {
	words, width := text.Symbols.Words, text.Symbols.Width
	mask := packed.Mask(width)
	for i := range dst {
		dst[i] = uint32(packed.Bits(words, (from+i)*width)&mask) + firstCodeSymbol
	}
	first, _ := slices.BinarySearch(text.Separators(), uint64(from))
	for _, position := range text.Separators()[first:] {
		if int(position) >= from+len(dst) {
			break
		}
		dst[int(position)-from] = separatorSymbol
	}
}

// An assembly makes a transform from its rows as they come.
type assembly struct {
	*General
	builder *rank.Builder
	parts   []*rank.Part          // by worker
	stream  *succinct.ArrayWriter // takes the samples, if set
	sampled int                   // rows so far
}

func sortGeneral(text blocksort.Text, form Form, opts blocksort.Options, stream *succinct.ArrayWriter) *General {
	g, builder := newGeneral(text.Len+1, text.Sigma-firstCodeSymbol, form)
	finished := false
	defer func() {
		if !finished { // memory has run out
			g.Free()
		}
	}()
	a := assembly{General: g, builder: builder, stream: stream}
	for range opts.Workers {
		a.parts = append(a.parts, builder.NewPart())
	}
	if stream != nil {
		g.streamed = true
		g.samples.Free()
	}
	blocksort.Sort(text, opts, a.take)
	if stream != nil {
		stream.Close()
	}
	builder.Finish()
	finished = true
	return g
}

// A sample is a sampled row, and its position over b. It is as large as a blocksort.Row.
type sample struct{ row, number int }

// take is a blocksort.Sink.
func (a *assembly) take(worker, first int, rows []blocksort.Row) (commit func()) {
	part := a.parts[worker]
	part.Reset(first)
	// The samples overwrite rows that have been read.
	samples, found := memory.Cast[sample](rows), 0
	// Multiplying by this divides a multiple of b exactly, and much sooner than dividing does.
	step := uint64(a.step)
	reciprocal := (1<<63-1)/step + 1
	for i, r := range rows {
		part.Append(r.Symbol())
		position := uint64(r.Position())
		number, _ := bits.Mul64(2*position, reciprocal)
		samples[found] = sample{first + i, int(number)}
		if number*step == position {
			found++
		}
	}
	if a.inverse != nil {
		for _, s := range samples[:found] {
			a.inverse.set(sampledRow{row: s.row, number: s.number})
		}
	}
	return func() {
		a.builder.AppendPart(part)
		a.addSamples(samples[:found])
	}
}

func (a *assembly) addSamples(samples []sample) {
	for _, s := range samples {
		a.marks.Add(s.row)
		if a.stream != nil {
			a.stream.Append(s.number)
		} else {
			a.samples.Set(a.sampled, s.number)
		}
		a.sampled++
	}
}
