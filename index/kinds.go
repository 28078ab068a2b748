package index

import (
	"fmt"

	"github.com/gmap/gmap/index/bwtrev"
	"github.com/gmap/gmap/index/compact"
	"github.com/gmap/gmap/internal/layout"
	"github.com/gmap/gmap/internal/packed"
	"github.com/gmap/gmap/internal/search"
)

// parts are the structures that an index's kind and alphabet call for.
type parts struct {
	letters *layout.Alphabet
	bwt     bwtrev.BWT
	compact *compact.Index
}

// plan checks the cap on memory, and returns the function that writes the parts.
func (c construction) plan() (write func(), err error) {
	if c.Kind == KindCompact && c.Alphabet == DNA {
		return c.planCompactDNA()
	}
	return nil, fmt.Errorf("cannot build a %v index of %v", c.Kind, c.Alphabet)
}

// loadParts loads the layout and the parts, or sets the file's error.
func (x *Index) loadParts() {
	if !x.file.Require(x.kind == KindCompact && x.alphabet == DNA, "index") {
		return
	}
	x.letters = lettersOf(x.alphabet)
	x.layout = layout.Load(x.file, x.letters.Width, x.letters.TwoStrands)
	dna := bwtrev.LoadDNA(x.file)
	if x.file.Err() == nil && x.file.Require(dna.Rows() == x.layout.Len()+1, "dna") {
		x.bwt, x.compact = dna, compact.Load(x.file, dna, x.layout.Text)
	}
}

// engines lists what the index holds, the fastest first.
func (x *Index) engines() []Engine { return []Engine{EngineCompact, EngineCompressed} }

// newEngine returns one of engines as a plain search, which checks the blocks
// that it reads, and as a batched one for a verified file, if there is one.
func (x *Index) newEngine(engine Engine) (plain search.Plain, batched search.Engine) {
	if engine == EngineCompact {
		return x.compact.NewPlain(), x.compact.NewBatch()
	}
	return backwardSearch{x.bwt}, compact.NewBackwardBatch(x.bwt.(*bwtrev.DNA))
}

func (x *Index) parameters() []Parameter {
	p := x.compact.Parameters
	return []Parameter{
		{"sample", int64(p.Sample)}, {"root-length", int64(p.RootLength)},
		{"chunk-length", int64(p.ChunkLength)}, {"heavy-rows", int64(p.Heavy)},
	}
}

// appendLetters appends the letters between two positions of one segment.
func (x *Index) appendLetters(dst []byte, from, to int) []byte {
	return x.layout.AppendLetters(dst, x.letters.Letters, from, to)
}

// backwardSearch is Theorem 1's search where rank takes constant time.
type backwardSearch struct{ bwtrev.BWT }

func (s backwardSearch) Longest(patterns packed.Array, q search.Query, minCount int, _ *[]int) search.Result {
	rows, length := bwtrev.Range{Hi: s.Rows()}, 0
	for ; length < q.Length; length++ {
		next := s.Extend(rows, patterns.At(q.Start+length))
		if next.Size() < minCount {
			break
		}
		rows = next
	}
	return search.Result{Length: length, Count: rows.Size(), Row: rows.Lo}
}
