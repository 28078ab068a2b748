package index

import (
	"cmp"
	"math/bits"
	"runtime/debug"

	"github.com/gmap/gmap/index/bwtrev"
	"github.com/gmap/gmap/index/compact"
	"github.com/gmap/gmap/index/heavy"
	"github.com/gmap/gmap/index/internal/layout"
)

// This file plans the indexes of proteins and symbols.
// benchmarks/paper measures what its choices give.

const (
	generalSample  = 2
	generalHeavy   = 24
	symbolsPerEdge = 64 // 0.6 bytes per symbol at most
	symbolsPerKey  = 8  // of the root: 0.5 bytes per symbol at most

	// dictionaryRows is Theorem 1's d. The paper's log σ would make the
	// dictionaries several times the size of the compressed transform.
	dictionaryRows = 256
)

func (c construction) form() bwtrev.Form {
	if c.Kind == KindCompressed {
		return c.compressedForm()
	}
	// Short groups are quicker to read, as long as the list of their starts stays in cache.
	group := min(max(256, 1<<bits.Len(uint(c.contigs.Len()>>17))), compressedGroup)
	return bwtrev.Form{SampleStep: cmp.Or(c.Sample, generalSample), GroupLength: group, Inverse: c.Kind == KindHeavyPath}
}

func generalParameters(rows, width, sample int) compact.Parameters {
	return compact.Parameters{
		Width: width, RootLength: min(bits.Len(uint(rows/symbolsPerKey|1))-1, 30) / width, ChunkLength: max(1, 32/width),
		Heavy: generalHeavy, Sample: sample, MaxEntries: max(rows/symbolsPerEdge, 256),
	}
}

// planGeneral plans any kind of index over one strand. Those sort whole suffix
// arrays, so a cap on memory can refuse them but not shrink them.
func (c construction) planGeneral() (write func(), err error) {
	text, form := c.generalText(), c.form()
	rows := text.Len + 1
	dictionaries := generalParameters(rows, c.contigs.Symbols.Width, form.SampleStep)
	paths := pathParameters(rows, form.SampleStep)

	largestStage := heavy.BuildMemory(text.Len, text.Sigma, dictionaryRows, form)
	if c.Kind != KindCompressed {
		largestStage = max(largestStage, compact.Memory(rows, dictionaries))
	}
	if c.Kind == KindHeavyPath {
		largestStage = max(largestStage, compact.PathMemory(paths))
	}
	needed := c.baseMemory() + c.contigs.SymbolBytes() + form.Memory(rows, text.Sigma) + largestStage
	if c.Memory > 0 && int64(needed) > c.Memory {
		return nil, c.tooLittleMemory(needed)
	}
	return func() {
		c.Progress("Sorting", 0, 1)
		bwt := bwtrev.BuildGeneral(text, form, c.Threads)
		defer bwt.Free()
		bwt.Save(c.file)
		c.Progress("Sorting", 1, 1)
		c.stage("Heavy nodes", func() { heavy.Build(text, bwt, dictionaryRows, c.Threads).Save(c.file) })
		c.freeText()
		if c.Kind != KindCompressed {
			if c.Memory > 0 {
				debug.FreeOSMemory() // the heavy nodes
			}
			c.writeDictionaries(bwt, dictionaries)
		}
		if c.Kind == KindHeavyPath {
			c.stage("Heavy paths", func() { compact.WritePaths(c.file, bwt, paths) })
		}
	}, nil
}

func (c construction) generalText() bwtrev.Text {
	text := c.contigs.Text
	sigma := len(layout.Protein.Letters)
	if c.Alphabet == Symbols {
		sigma = 0
		for p := range text.Len() {
			sigma = max(sigma, text.Symbols.At(p)+1)
		}
	}
	return bwtrev.Text{Len: text.Len(), Sigma: sigma, At: func(p int) int {
		code := text.Symbols.At(p)
		if code == 0 && (p == 0 || text.Room(p) == 0) {
			return bwtrev.Separator
		}
		return code
	}}
}
