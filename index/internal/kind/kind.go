// Package kind builds and loads the structures of each kind of index, for package
// index to search. Each kind has a file for DNA, and all other alphabets share general.go.
package kind

import (
	"github.com/gmap/gmap/index/bwtrev"
	"github.com/gmap/gmap/index/compact"
	"github.com/gmap/gmap/index/internal/container"
	"github.com/gmap/gmap/index/internal/layout"
	"github.com/gmap/gmap/index/internal/root"
	"github.com/gmap/gmap/index/internal/search"
)

// A Kind is an index.Kind, and has its numbers.
type Kind int

const (
	Compact Kind = iota
	Compressed
	HeavyPath
)

// An Engine is an index.Engine, and has its numbers.
type Engine int

const (
	EngineCompact Engine = iota + 1
	EngineCompressed
	EngineHeavyPath
)

// A Parameter is a number that was chosen in building.
type Parameter struct {
	Name  string
	Value int
}

// Parts are the structures of an index.
type Parts struct {
	TextReader
	Transform  bwtrev.BWT
	Root       *root.Table // the intervals of short strings of bases, or nil
	Parameters []Parameter
	Form       string // "lines" or "groups", if the file records that choice

	Engines   []Engine // that they serve, the fastest first
	NewEngine map[Engine]NewEngine
}

// NewEngine returns a search as a plain one, which checks the blocks that it
// reads, and as the engine to use on a verified file.
type NewEngine func() (plain search.Plain, batched search.Engine)

// A loader adds one structure after another to the parts.
type loader struct {
	Parts
	file *container.File
	text *layout.Text
}

// Load returns the parts in a file, which are of no use if its Err is set.
func Load(f *container.File, text *layout.Text, kind Kind) Parts {
	l := &loader{Parts{TextReader: storedText{f, text}, NewEngine: map[Engine]NewEngine{}}, f, text}
	switch {
	case !text.TwoStrands:
		l.loadGeneral(kind)
	case kind == Compressed:
		l.loadCompressedDNA()
	default:
		l.loadCompactDNA(kind)
	}
	for _, engine := range []Engine{EngineCompact, EngineHeavyPath, EngineCompressed} {
		if l.NewEngine[engine] != nil {
			l.Engines = append(l.Engines, engine)
		}
	}
	return l.Parts
}

// setTransform reports whether a transform has loaded and is of the layout's text, and sets the file's Err if not.
func (l *loader) setTransform(bwt bwtrev.BWT) bool {
	l.Transform = bwt
	return l.file.Err() == nil && l.file.Require(bwt.Rows() == l.text.Len()+1, "layout.separators")
}

func (l *loader) describe(name string, value int) {
	l.Parameters = append(l.Parameters, Parameter{name, value})
}

// describeDictionaries describes Theorem 2's.
func (l *loader) describeDictionaries(dictionaries *compact.Index) {
	l.describe("root-length", dictionaries.RootLength)
	l.describe("chunk-length", dictionaries.ChunkLength)
	l.describe("heavy-rows", dictionaries.Heavy)
}

// loadPaths adds Theorem 3 to Theorem 2. locator makes each engine's batched Locate.
func (l *loader) loadPaths(dictionaries *compact.Index, locator func() func(rows []int)) {
	paths := compact.LoadPaths(l.file, l.Transform)
	if l.file.Err() != nil {
		return
	}
	l.describe("path-heavy-rows", paths.Heavy)
	l.describe("path-light-rows", paths.LightHeavy)
	l.NewEngine[EngineHeavyPath] = func() (search.Plain, search.Engine) {
		return oneByOne(dictionaries.NewPathSearch(paths), locator())
	}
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
