package index

import (
	"cmp"

	"github.com/gmap/gmap/index/bwtrev"
	"github.com/gmap/gmap/index/compact"
	"github.com/gmap/gmap/index/internal/backward"
	"github.com/gmap/gmap/index/internal/container"
	"github.com/gmap/gmap/index/internal/layout"
	"github.com/gmap/gmap/index/internal/search"
)

// heavyPathDNA is the default index with Theorem 3's paths.
type heavyPathDNA struct {
	*compactDNA
	paths *compact.Paths
}

func (c construction) planHeavyPathDNA() (write func(), err error) {
	rows := c.contigs.Len() + 1
	dictionaries := dnaParameters(rows, cmp.Or(c.Sample, dnaSample))
	paths := pathParameters(rows, dictionaries.Sample)
	laterBytes := max(compact.Memory(rows, dictionaries), compact.PathMemory(paths), sampleBytes(rows, paths.Sample))
	plan, err := c.planDNA(dictionaries.Sample, laterBytes)
	return func() {
		sorted, free := c.sortDNA(plan)
		defer free()
		bwt := bwtrev.WriteDNA(c.file, sorted, plan.sampleBytes, plan.sort)
		c.writeDictionaries(bwt, dictionaries)
		c.stage("Heavy paths", func() {
			bwt.WriteInverse(c.file, sorted, c.Threads)
			compact.WritePaths(c.file, bwt, paths)
		})
	}, err
}

func loadHeavyPathDNA(f *container.File, contigs *layout.Layout) parts {
	k := &heavyPathDNA{compactDNA: newCompactDNA(f, contigs)}
	if f.Err() == nil {
		k.paths = compact.LoadPaths(f, k.bwt)
	}
	return k
}

func (k *heavyPathDNA) engines() []Engine {
	return []Engine{EngineCompact, EngineHeavyPath, EngineCompressed}
}

func (k *heavyPathDNA) newEngine(engine Engine) (search.Plain, search.Engine) {
	if engine == EngineHeavyPath {
		return oneByOne(k.dictionaries.NewPathSearch(k.paths), backward.OnLines(k.bwt).Locate)
	}
	return k.compactDNA.newEngine(engine)
}

func (k *heavyPathDNA) parameters() []Parameter {
	return append(k.compactDNA.parameters(), describePaths(k.paths)...)
}
