package index

import (
	"github.com/gmap/gmap/index/bwtrev"
	"github.com/gmap/gmap/index/compact"
	"github.com/gmap/gmap/index/internal/container"
	"github.com/gmap/gmap/index/internal/layout"
	"github.com/gmap/gmap/index/internal/mismatch"
	"github.com/gmap/gmap/index/internal/search"
)

// parts are the structures of one kind of index. Each kind has a type for the
// DNA alphabet and one for all others, in the files named kind_*.go.
type parts interface {
	// engines lists the searches that it holds, the fastest first.
	engines() []Engine
	// newEngine returns one of them as a plain search, which checks the blocks
	// that it reads, and as the engine to use on a verified file.
	newEngine(Engine) (plain search.Plain, batched search.Engine)
	parameters() []Parameter
	transform() bwtrev.BWT
	// rootTable returns the intervals of short strings of bases, or nil.
	rootTable() mismatch.Root
	textReader
}

// A recipe says how one kind of index is written and read back.
type recipe struct {
	// plan checks the cap on memory, and returns the function that writes the parts.
	plan func(construction) (write func(), err error)
	// load returns the parts, which are of no use if the file's Err is set.
	load func(*container.File, *layout.Layout) parts
	// writesHead says that write calls writeHead, because it learns the file's version only as it works.
	writesHead bool
}

var (
	dnaRecipes = [...]recipe{
		KindCompact:    {plan: construction.planCompactDNA, load: loadCompactDNA},
		KindCompressed: {plan: construction.planCompressedDNA, load: loadCompressedDNA, writesHead: true},
		KindHeavyPath:  {plan: construction.planHeavyPathDNA, load: loadHeavyPathDNA},
	}
	generalRecipes = [...]recipe{
		KindCompact:    {plan: construction.planGeneral, load: loadCompactGeneral},
		KindCompressed: {plan: construction.planGeneral, load: loadCompressedGeneral},
		KindHeavyPath:  {plan: construction.planGeneral, load: loadHeavyPathGeneral},
	}
)

func recipeFor(kind Kind, alphabet Alphabet) recipe {
	if alphabet == DNA {
		return dnaRecipes[kind]
	}
	return generalRecipes[kind]
}

// spansLayout reports whether a transform has loaded and is of the layout's text, and sets the file's Err if not.
func spansLayout(f *container.File, bwt bwtrev.BWT, contigs *layout.Layout) bool {
	return f.Err() == nil && f.Require(bwt.Rows() == contigs.Len()+1, "layout.separators")
}

// oneByOne gives a plain search the form of an engine, with a batched Locate.
func oneByOne(plain search.Plain, locate func(rows []int)) (search.Plain, search.Engine) {
	return plain, batchLocating{search.OneByOne(plain), locate}
}

type batchLocating struct {
	search.Engine
	locate func(rows []int)
}

func (e batchLocating) Locate(rows []int) { e.locate(rows) }

func parameter(name string, value int) Parameter { return Parameter{name, int64(value)} }

func describeGroups(bwt *bwtrev.General) []Parameter {
	return []Parameter{parameter("sample", bwt.SampleStep()), parameter("group-length", bwt.SmallInterval())}
}

func describeDictionaries(dictionaries *compact.Index) []Parameter {
	return []Parameter{
		parameter("root-length", dictionaries.RootLength),
		parameter("chunk-length", dictionaries.ChunkLength),
		parameter("heavy-rows", dictionaries.Heavy),
	}
}

func describePaths(paths *compact.Paths) []Parameter {
	return []Parameter{parameter("path-heavy-rows", paths.Heavy), parameter("path-light-rows", paths.LightHeavy)}
}

const (
	pathRows       = 256 // Theorem 3's d
	lightHeavyRows = 8   // its e
)

func pathParameters(rows, sample int) compact.PathParameters {
	return compact.PathParameters{Heavy: pathRows, LightHeavy: lightHeavyRows, Sample: sample, MaxStops: min(rows/8+1<<12, 1<<31)}
}
