// Package compact is the packed-pattern index of the paper's Theorem 2, which
// takes a pattern a machine word at a time. Programs use it through package index.
//
// A search has three stages. A direct table, the root's dictionary, takes the
// first symbols (package root). While the node reached is heavy, with at least d₂
// rows, chunk dictionaries take ℓ symbols at a time, or up to ℓ′ along a chain
// (chunks.go). Below them it takes backward steps until so few rows are left
// that it pays to locate them and compare the rest of the pattern with the
// packed text (compare.go, harvest.go), or follows Theorem 3's heavy paths
// (paths.go). search.go runs the stages for one pattern, and stages.go for many
// DNA patterns at once.
//
// The paper has a threshold d in each theorem. Here Theorem 2's is d₂, which is
// Parameters.Heavy, and Theorem 3's is d₃, which is PathParameters.Heavy.
//
// It departs from the paper in three ways:
//
//   - A node is named by its rows in the reversed BWT, so there is no suffix
//     tree, and strings that end at the same places share one dictionary.
//   - An entry holds its whole label, up to ℓ′ symbols, where the paper points
//     into the text. That saves a cache miss. Repetitive texts can have more
//     heavy nodes than O(n/d₂), so the entries have a budget; past it, d₂ rises
//     and the deepest nodes go without. In collections of copies, bundles then
//     take the search on: edges that many nodes share (bundles.go).
//   - Under a light node every row is compared with the text. The paper skips an
//     edge on the word of its first and last row, which can miss occurrences.
//     The bound of O(d₂·b) steps is the same.
package compact

import (
	"math/bits"

	"github.com/gmap/gmap/index/bwtrev"
	"github.com/gmap/gmap/index/internal/container"
	"github.com/gmap/gmap/index/internal/layout"
	"github.com/gmap/gmap/index/internal/root"
)

// Parameters are the choices made in building an index.
type Parameters struct {
	Width       int // bits per symbol
	RootLength  int // symbols that the root's dictionary takes; may be 0
	ChunkLength int // the paper's ℓ; at most 64 bits of symbols
	Heavy       int // d₂: nodes with so many rows get chunk dictionaries
	Sample      int // the paper's b, which the transform was built with
	MaxEntries  int // the budget of all chunk dictionaries, which bundles share
}

func (p *Parameters) isHeavy(rows int) bool { return rows >= p.Heavy }

func (p *Parameters) areSound() bool {
	return p.ChunkLength > 0 && p.ChunkLength*p.Width <= 64 && p.Heavy > 0 && p.Sample > 0
}

// An Index searches a transform and its text.
type Index struct {
	Parameters
	bwt     bwtrev.BWT
	text    *layout.Text
	root    *root.Table
	chunks  chunks
	bundles *bundles // or nil
}

// Write adds the dictionaries for a transform to a file.
func Write(w *container.Writer, bwt bwtrev.BWT, p Parameters, threads int, progress func(done, total int64)) {
	r := root.Build(bwt, p.Width, p.RootLength, threads)
	defer r.Free()
	b := newChunkBuilder(bwt, p, threads)
	defer b.free()
	var bundles bundleStore
	defer bundles.free()
	complete := b.build(r, progress)
	if allowance := bundleAllowance(bwt, p, complete); allowance > 0 {
		b.dropTable()
		bundles = buildBundles(bwt, r, p, allowance, p.MaxEntries-len(b.edges))
	}
	b.finish(p.MaxEntries - (bundles.words()+wordsPerEntry-1)/wordsPerEntry)

	w.Ints("compact", p.Width, p.RootLength, p.ChunkLength, b.Heavy, p.Sample, len(b.table.words)/bucketWords)
	r.Save(w)
	w.Words("compact.chunks", b.table.words)
	bundles.save(w, p.Heavy)
}

// Size returns the most bytes that Write adds for a transform with the given rows.
func Size(rows int, p Parameters) int {
	return root.Size(rows, p.Width, p.RootLength) + 8*bucketWords*bucketsFor(p.MaxEntries)
}

// Memory returns the most bytes that Write allocates.
func Memory(rows int, p Parameters) int {
	return Size(rows, p) + p.MaxEntries*candidateBytes + waveRows/p.Heavy*3*candidateBytes + bundleMemory(rows, p)
}

// Load reads what Write wrote. It returns nil if f.Err is set.
func Load(f *container.File, bwt bwtrev.BWT, text *layout.Text) *Index {
	x := &Index{bwt: bwt, text: text}
	var buckets int
	f.Ints("compact", &x.Width, &x.RootLength, &x.ChunkLength, &x.Heavy, &x.Sample, &buckets)
	sound := x.Width == text.Symbols.Width && x.areSound() && buckets > 0 && bits.Len(uint(buckets)) <= 32
	if !f.Require(sound, "compact") || !f.Require(text.Symbols.Words != nil, "text") {
		return nil
	}
	x.root = root.Load(f, bwt.Rows(), x.Width, x.RootLength)
	x.chunks = newChunks(f.Unchecked("compact.chunks", buckets*bucketWords), x.Parameters)
	x.chunks.file = f
	x.bundles = loadBundles(f, x.Width)
	x.MaxEntries = buckets * bucketEntries
	if f.Err() != nil {
		return nil
	}
	return x
}
