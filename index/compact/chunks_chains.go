package compact

import (
	"github.com/gmap/gmap/index/bwtrev"
	"github.com/gmap/gmap/index/internal/parallel"
)

func (b *chunkBuilder) lengthen(edges []candidate) {
	workers := make([]expansion, b.threads)
	parallel.Blocks(b.threads, len(edges), 1024, func(worker, from, to int) { workers[worker].lengthen(b, edges[from:to]) })
}

// lengthen gives chains the longer step ℓ′: it carries each edge on for as long
// as there is one heavy child, and that has nearly all of the chunk's rows.
func (e *expansion) lengthen(b *chunkBuilder, edges []candidate) {
	type chain struct{ edge, minRows int }
	chains := make([]chain, 0, len(edges))
	for i := range edges {
		size := edges[i].rows().Size()
		minRows := size - size/8
		if b.followRun(&edges[i].edge, minRows) {
			continue
		}
		chains = append(chains, chain{i, minRows})
		b.prefetch(edges[i].rows())
	}
	for length := b.ChunkLength; length < labelBits/b.Width && len(chains) > 0; length++ {
		going := chains[:0]
		for _, c := range chains {
			e.children = b.bwt.Children(e.children[:0], edges[c.edge].rows(), b.Heavy)
			if len(e.children) == 1 && e.children[0].Size() >= c.minRows {
				edges[c.edge].extend(e.children[0], b.Width)
				if len(chains) > 1 { // a lone chain, as in a tandem repeat, has nothing to overlap with
					b.prefetch(e.children[0].Range)
				}
				going = append(going, c)
			}
		}
		chains = going
	}
}

// followRun lengthens at once an edge that lies deep in a run of one symbol, and reports whether
// it did. Such a run is a single chain as long as the text, which threads cannot share.
func (b *chunkBuilder) followRun(e *edge, minRows int) bool {
	symbols := labelBits/b.Width - e.length()
	code, isRun := e.repeatedCode(b.Width)
	if !isRun || symbols == 0 {
		return false
	}
	rows := unpackRange(e[toWord])
	next := b.bwt.Extend(rows, code)
	loShift, hiShift := next.Lo-rows.Lo, next.Hi-rows.Hi
	last := bwtrev.Range{Lo: rows.Lo + symbols*loShift, Hi: rows.Hi + symbols*hiShift}
	staysChain := last.Size() >= max(minRows, b.Heavy) && !b.isHeavy(rows.Size()-next.Size())
	if !staysChain || !b.allHave(code, rows.Lo, last.Lo) || !b.allHave(code, rows.Hi, last.Hi) {
		return false
	}
	for range symbols {
		e.extend(bwtrev.Child{Code: code, Range: last}, b.Width)
	}
	return true
}

// allHave reports whether the rows between two have one symbol. A step by it then moves each of them equally far.
func (b *chunkBuilder) allHave(code, row, other int) bool {
	between := bwtrev.Range{Lo: min(row, other), Hi: max(row, other)}
	if between.Lo < 0 || between.Hi > b.bwt.Rows() {
		return false
	}
	return row == other || b.bwt.Extend(between, code).Size() == between.Size()
}
