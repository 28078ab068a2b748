package kind

import (
	"github.com/gmap/gmap/index/bwtrev"
	"github.com/gmap/gmap/index/compact"
	"github.com/gmap/gmap/index/internal/backward"
	"github.com/gmap/gmap/index/internal/root"
	"github.com/gmap/gmap/index/internal/search"
)

// loadCompactDNA loads the default index: Theorem 2's dictionaries and the packed
// text, over a transform in cache lines. The heavy-path kind adds to it.
func (l *loader) loadCompactDNA(kind Kind) {
	bwt := bwtrev.LoadDNA(l.file)
	if !l.setTransform(bwt) {
		return
	}
	dictionaries := compact.Load(l.file, bwt, l.text)
	if l.file.Err() != nil {
		return
	}
	l.Root = root.Load(l.file, bwt.Rows(), dictionaries.Width, dictionaries.RootLength)
	l.describe("sample", dictionaries.Sample)
	l.describeDictionaries(dictionaries)
	l.NewEngine[EngineCompact] = func() (search.Plain, search.Engine) { return dictionaries.NewPlain(), dictionaries.NewBatch() }
	l.NewEngine[EngineCompressed] = func() (search.Plain, search.Engine) {
		return backward.Plain{BWT: bwt}, backward.NewBatch(backward.OnLines(bwt), nil)
	}
	if kind == HeavyPath {
		l.loadPaths(dictionaries, func() func([]int) { return backward.OnLines(bwt).Locate })
	}
}
