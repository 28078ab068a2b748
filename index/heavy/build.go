package heavy

import (
	"math/bits"

	"github.com/gmap/gmap/index/bwtrev"
	"github.com/gmap/gmap/index/internal/parallel"
	"github.com/gmap/gmap/internal/memory"
)

// Construction goes down from the root by backward steps. What lies under a
// locus depends only on its rows, and a text has fewer distinct ranges of rows
// than symbols, so it takes linear time as long as no range is explored twice.
// To remember them all would take O(n log n) bits. It remembers the ranges of
// the dictionaries and their entries, and one in every stride along a chain: a
// walk that joins the path of another meets one of those within a stride.

const (
	// strideFactor times d₁ is a stride.
	strideFactor = 4
	// waveLoci are explored side by side, each without knowing what the others find.
	waveLoci = 1024
)

// A dictionary is a D_u under construction.
type dictionary struct {
	rows            bwtrev.Range
	firstEntry, end uint32 // in the builder's entries
	address         int
}

type entry struct {
	rows  bwtrev.Range
	code  uint32
	locus uint32 // of the child, if a dictionary can lie under it
}

// The builder's lists are from memory.Alloc. Locus 0 and dictionary 0 stand for none.
type builder struct {
	*Tree
	loci         locusTable
	dictionaries []dictionary
	entries      []entry
	steps        int // taken by all walks
}

// BuildMemory returns the most bytes that Build takes, which is the same for every form of transform.
func BuildMemory(length, sigma, d int, form bwtrev.Form) int {
	// For every d₁ rows there are at most a dictionary, two entries and three loci.
	const perHeavyNode = 32 + 2*24 + 3*40 + 40 // the last is the result, and the tables' indexes
	const perCode = 256                        // the children of the nodes being explored
	heavyNodes := length/d + 1
	findings := 24 * min(2*heavyNodes, waveLoci*sigma)
	return heavyNodes*perHeavyNode + findings + sigma*perCode + min(3*memory.HugePage, length)
}

// Build makes the dictionaries for a transform, and does not read its text. A
// node is heavy from d leaves on: d is d₁, from 2 to the transform's SmallInterval.
func Build(text bwtrev.Text, bwt *bwtrev.General, d, threads int) *Tree {
	b := newBuilder(bwt, d)
	defer b.free()
	b.encode(b.explore(max(1, threads)))
	return b.Tree
}

func newBuilder(bwt *bwtrev.General, d int) *builder {
	b := &builder{Tree: newTree(bwt)}
	b.dictionaryRows = d
	heavyNodes := bwt.Rows()/d + 2
	b.loci = newLocusTable(bwt.Rows(), strideFactor*d, 3*heavyNodes)
	b.dictionaries = memory.Alloc[dictionary](heavyNodes)[:1]
	b.entries = memory.Alloc[entry](2 * heavyNodes)[:0]
	return b
}

func (b *builder) free() {
	b.loci.free()
	memory.Free(&b.dictionaries)
	memory.Free(&b.entries)
}

// explore finds all the dictionaries, and returns the root's locus.
func (b *builder) explore(threads int) (root uint32) {
	root = b.locusOf(bwtrev.Range{Hi: b.bwt.Rows()})
	scouts, findings := make([]scout, threads), make([]finding, waveLoci)
	for first := 1; first < len(b.loci.all); {
		wave := findings[:min(waveLoci, len(b.loci.all)-first)]
		parallel.Each(threads, len(wave), func(worker, i int) {
			wave[i] = scouts[worker].walk(b, b.loci.all[first+i])
		})
		for i, found := range wave {
			b.record(first+i, found)
		}
		first += len(wave)
		clear(wave)
	}
	return root
}

// locusOf returns the locus of a range, which is explored in its turn if it is
// new. A dictionary takes a heavy child and d₁ more rows, so a smaller range gets none.
func (b *builder) locusOf(rows bwtrev.Range) uint32 {
	if rows.Size() < 2*b.dictionaryRows {
		return 0
	}
	return b.loci.add(rows)
}

func (b *builder) record(locus int, found finding) {
	b.steps += found.steps
	if found.entries == nil {
		b.continueChain(locus, found.onward)
		return
	}
	firstEntry := uint32(len(b.entries))
	memory.Grow(&b.entries, len(found.entries))
	for _, child := range found.entries {
		b.entries = append(b.entries, entry{child.Range, uint32(child.Code), b.locusOf(child.Range)})
	}
	b.loci.all[locus].dictionary = uint32(len(b.dictionaries))
	memory.Grow(&b.dictionaries, 1)
	b.dictionaries = append(b.dictionaries, dictionary{rows: b.loci.all[locus].rows, firstEntry: firstEntry, end: uint32(len(b.entries))})
}

func (b *builder) continueChain(locus int, rows bwtrev.Range) {
	known := len(b.loci.all)
	onward := b.locusOf(rows)
	from, to := &b.loci.all[locus], &b.loci.all[onward]
	from.onward = onward
	if int(onward) < known {
		return
	}
	to.walks = from.walks + 1
	if bits.OnesCount32(to.walks) > 1 {
		to.landmark = from.landmark
	}
}
