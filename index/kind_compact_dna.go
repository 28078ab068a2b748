package index

import (
	"cmp"

	"github.com/gmap/gmap/index/bwtrev"
	"github.com/gmap/gmap/index/compact"
	"github.com/gmap/gmap/index/internal/backward"
	"github.com/gmap/gmap/index/internal/container"
	"github.com/gmap/gmap/index/internal/layout"
	"github.com/gmap/gmap/index/internal/mismatch"
	"github.com/gmap/gmap/index/internal/root"
	"github.com/gmap/gmap/index/internal/search"
)

// The default DNA index takes at most 2.25 bytes per base: 1 for the transform,
// 0.25 for the text, 0.5 to 0.83 for the samples, and the rest for dictionaries.
// Samples buy more speed per byte than a longer root does.
const (
	dnaSample       = 10
	dnaBytesPerBase = 2.245
	dnaBasesPerEdge = 640 // 0.06 bytes per base
	dnaChunkRows    = 32  // Theorem 2's d
	dnaChunkLength  = 16
)

// compactDNA is the default index: Theorem 2's dictionaries and the packed
// text, over a transform in cache lines.
type compactDNA struct {
	storedText
	bwt          *bwtrev.DNA
	dictionaries *compact.Index
	root         *root.Table // the first of those, which the search with mismatches also starts from
}

// dnaParameters fits the dictionaries to a two-stranded text. A sampling step
// other than the default changes the index's size and not theirs.
func dnaParameters(rows, sample int) compact.Parameters {
	bases := rows / 2
	p := compact.Parameters{
		Width: 2, ChunkLength: dnaChunkLength, Heavy: dnaChunkRows, Sample: sample,
		MaxEntries: max(bases/dnaBasesPerEdge, 1024),
	}
	room := int((dnaBytesPerBase-1.25)*float64(bases)) - sampleBytes(rows, dnaSample)
	for {
		longer := p
		longer.RootLength++
		if compact.Size(rows, longer) > max(room, 48<<10) || 1<<(2*longer.RootLength) > rows {
			return p
		}
		p = longer
	}
}

func (c construction) planCompactDNA() (write func(), err error) {
	rows := c.contigs.Len() + 1
	dictionaries := dnaParameters(rows, cmp.Or(c.Sample, dnaSample))
	plan, err := c.planDNA(dictionaries.Sample, compact.Memory(rows, dictionaries))
	return func() {
		sorted, free := c.sortDNA(plan)
		defer free()
		bwt := bwtrev.WriteDNA(c.file, sorted, plan.sampleBytes, plan.sort)
		c.writeDictionaries(bwt, dictionaries)
	}, err
}

func loadCompactDNA(f *container.File, contigs *layout.Layout) parts {
	return newCompactDNA(f, contigs)
}

func newCompactDNA(f *container.File, contigs *layout.Layout) *compactDNA {
	k := &compactDNA{storedText: storedText{f, contigs.Text}, bwt: bwtrev.LoadDNA(f)}
	if spansLayout(f, k.bwt, contigs) {
		k.dictionaries = compact.Load(f, k.bwt, contigs.Text)
	}
	if f.Err() == nil {
		k.root = root.Load(f, k.bwt.Rows(), k.dictionaries.Width, k.dictionaries.RootLength)
	}
	return k
}

func (k *compactDNA) transform() bwtrev.BWT { return k.bwt }

func (k *compactDNA) rootTable() mismatch.Root { return k.root }

func (k *compactDNA) engines() []Engine { return []Engine{EngineCompact, EngineCompressed} }

func (k *compactDNA) newEngine(engine Engine) (search.Plain, search.Engine) {
	if engine == EngineCompressed {
		return backward.Plain{BWT: k.bwt}, backward.NewBatch(backward.OnLines(k.bwt))
	}
	return k.dictionaries.NewPlain(), k.dictionaries.NewBatch()
}

func (k *compactDNA) parameters() []Parameter {
	return append([]Parameter{parameter("sample", k.dictionaries.Sample)}, describeDictionaries(k.dictionaries)...)
}
