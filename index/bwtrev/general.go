package bwtrev

import (
	"cmp"
	"slices"

	"github.com/gmap/gmap/index/internal/container"
	"github.com/gmap/gmap/index/internal/rank"
	"github.com/gmap/gmap/index/internal/succinct"
)

// The stored symbols are the codes shifted past two of their own. The text's end
// is apart from the separators so that LF leads from it to row 0.
const (
	endSymbol       = 0
	separatorSymbol = 1
	firstCodeSymbol = 2
)

const samplesSection = "locate.samples"

// General is the transform over any alphabet, in groups that are coded by their
// own frequencies.
type General struct {
	symbols *rank.Sequence
	step    int             // the paper's b
	marks   succinct.Set    // the rows whose position is a multiple of b
	samples succinct.Array  // their positions over b, the paper's SAM_b
	inverse *Inverse        // if it was built here, with one
	file    *container.File // if it was loaded
	// streamed is set if the samples went straight to a file, and so are not here.
	streamed bool
}

// LoadGeneral returns the transform that Save wrote. The caller checks f.Err.
func LoadGeneral(f *container.File) *General {
	g := &General{symbols: rank.Load(f, "groups"), file: f}
	f.Ints("locate.shape", &g.step)
	if !f.Require(g.step > 0 && g.step <= 1<<16, "locate.shape") {
		return nil
	}
	rows := g.Rows()
	samples := multiples(rows, g.step)
	g.marks = succinct.LoadSet(f, "locate.marks", samples, rows)
	g.samples = succinct.LoadArray(f, samplesSection, samples, samples)
	return g
}

// multiples counts the multiples of step below limit, 0 included.
func multiples(limit, step int) int { return (limit-1)/step + 1 }

// Save writes the transform's sections.
func (g *General) Save(w *container.Writer) {
	g.symbols.Save(w, "groups")
	w.Ints("locate.shape", g.step)
	g.marks.Save(w, "locate.marks")
	if !g.streamed {
		g.samples.Save(w, samplesSection)
	}
	if g.inverse != nil {
		g.inverse.save(w)
	}
}

// Free releases a transform that was built and not loaded.
func (g *General) Free() {
	g.symbols.Free()
	g.marks.Free()
	g.samples.Free()
	if g.inverse != nil {
		g.inverse.rows.Free()
	}
}

// Rows implements BWT.
func (g *General) Rows() int { return g.symbols.Len() }

// Sigma returns the bound on codes.
func (g *General) Sigma() int { return g.symbols.Sigma() - firstCodeSymbol }

// SampleStep returns the paper's b.
func (g *General) SampleStep() int { return g.step }

// SmallInterval returns the most rows in which ExtendSmall misses nothing, the paper's log² σ.
func (g *General) SmallInterval() int { return g.symbols.GroupLength() }

// ExtendSmall is Extend by a small-interval rank query (Lemma 1), in constant
// time. The range is not empty, and the code is in the alphabet. In a range of
// more than SmallInterval rows it may miss a code that does not occur that close
// to both ends, and then returns no rows.
func (g *General) ExtendSmall(r Range, code int) Range {
	lo, hi := g.symbols.SmallRank(code+firstCodeSymbol, r.Lo, r.Hi)
	return Range{lo, hi}
}

// Extend implements BWT. Beyond a small interval it takes general rank.
func (g *General) Extend(r Range, code int) Range {
	switch {
	case r.Size() <= 0 || uint(code) >= uint(g.Sigma()):
		return Range{}
	case r.Size() <= g.SmallInterval():
		return g.ExtendSmall(r, code)
	}
	return g.ExtendPlain(r, code)
}

// ExtendPlain is Extend by general rank at both ends, the step of plain
// backward search. The range is not empty, and the code is in the alphabet.
func (g *General) ExtendPlain(r Range, code int) Range {
	lo, hi := g.symbols.Rank(code+firstCodeSymbol, r.Lo, r.Hi)
	return Range{lo, hi}
}

// Agreeing returns a bit for each of at most 64 rows, set where its symbol is code.
func (g *General) Agreeing(r Range, code int) uint64 {
	return g.symbols.Occurrences(code+firstCodeSymbol, r.Lo, r.Hi)
}

// Next implements BWT by access and partial rank.
func (g *General) Next(row int) (code, next int) {
	symbol, next := g.symbols.Access(row)
	return max(symbol, separatorSymbol) - firstCodeSymbol, next
}

// Children implements BWT. Its time follows the number of distinct symbols in
// the range, however large the range or the alphabet.
func (g *General) Children(dst []Child, r Range, minSize int) []Child {
	if r.Size() < minSize {
		return dst
	}
	// Most ranges are mostly one symbol, which leaves too few rows for another.
	likely, _ := g.Next(r.Lo + r.Size()/2)
	first := Child{likely, g.Extend(r, likely)}
	unexplained, start := r.Size()-first.Size(), len(dst)
	if unexplained < minSize {
		if first.Size() >= minSize {
			dst = append(dst, first)
		}
		return dst
	}
	dst = g.appendCandidates(dst, r, minSize)
	candidates := dst[start:]
	dst = dst[:start]
	for _, child := range candidates {
		if child.Code == likely {
			child = first
		} else if unexplained >= minSize {
			child.Range = g.Extend(r, child.Code)
			unexplained -= child.Size()
		}
		if child.Size() >= minSize {
			dst = append(dst, child)
		}
	}
	return dst
}

// appendCandidates appends children without rows, by rising code, for all the
// codes with minSize rows in a range and perhaps more.
func (g *General) appendCandidates(dst []Child, r Range, minSize int) []Child {
	start := len(dst)
	var listed [4]uint64 // spares the sort the repeats of byte-sized codes
	g.symbols.Candidates(r.Lo, r.Hi, minSize, func(symbol int) {
		switch code := symbol - firstCodeSymbol; {
		case code < 0 || len(dst)-start >= g.Sigma():
		case code >= 64*len(listed):
			dst = append(dst, Child{Code: code})
		case listed[code>>6]>>(code&63)&1 == 0:
			listed[code>>6] |= 1 << (code & 63)
			dst = append(dst, Child{Code: code})
		}
	})
	candidates := dst[start:]
	if len(candidates) == g.Sigma() { // listing the whole alphabet takes no more room, and needs no sort
		for code := range candidates {
			candidates[code].Code = code
		}
		return dst
	}
	slices.SortFunc(candidates, func(a, b Child) int { return cmp.Compare(a.Code, b.Code) })
	return dst[:start+len(slices.Compact(candidates))]
}

// Prefetch implements BWT.
func (g *General) Prefetch(row int) {
	g.marks.Prefetch(row)
	g.symbols.Prefetch(row)
}

// PrefetchAll starts loading what steps from many rows will read, faster than Prefetch on each.
func (g *General) PrefetchAll(rows []int) { g.symbols.PrefetchAll(rows) }
