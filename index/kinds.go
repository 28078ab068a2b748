package index

import (
	"github.com/gmap/gmap/index/bwtrev"
	"github.com/gmap/gmap/index/compact"
	"github.com/gmap/gmap/index/heavy"
	"github.com/gmap/gmap/index/internal/layout"
	"github.com/gmap/gmap/index/internal/search"
)

// parts are the structures that an index's kind and alphabet call for.
type parts struct {
	letters *letters
	symbols *symbolTable // if the alphabet is Symbols
	sample  int
	bwt     bwtrev.BWT      // a DNA for DNA with its text, and otherwise a General
	tree    *heavy.Tree     // unless the alphabet is DNA
	compact *compact.Index  // unless the kind is compressed
	inverse *bwtrev.Inverse // if it is
	paths   *compact.Paths  // if the kind is heavy-path
}

// plan checks the cap on memory, and returns the function that writes the parts.
func (c construction) plan() (write func(), err error) {
	switch {
	case c.Alphabet != DNA:
		return c.planGeneral()
	case c.Kind == KindCompressed:
		return c.planCompressedDNA()
	}
	return c.planCompactDNA()
}

// loadParts loads the layout and the parts, or sets the file's error.
func (x *Index) loadParts() {
	f := x.file
	if x.alphabet == Symbols {
		x.symbols = newSymbolTable(f.Words("symbols"))
		x.letters = x.symbols.letters
	} else {
		x.letters = newLetters(lettersOf(x.alphabet))
	}
	x.layout = layout.Load(f, x.letters.Width, x.letters.TwoStrands)
	if x.alphabet == DNA && x.kind != KindCompressed {
		x.bwt = bwtrev.LoadDNA(f)
	} else if general := bwtrev.LoadGeneral(f); general != nil {
		if x.bwt, x.sample = general, general.SampleStep(); x.alphabet != DNA {
			x.tree = heavy.Load(f, general)
		}
	}
	if f.Err() != nil || !f.Require(x.bwt.Rows() == x.layout.Len()+1, "layout.separators") {
		return
	}
	if x.kind == KindCompressed {
		x.inverse = bwtrev.LoadInverse(f, x.bwt, x.sample)
		return
	}
	if x.compact = compact.Load(f, x.bwt, x.layout.Text); x.compact != nil {
		x.sample = x.compact.Sample
	}
	if x.kind == KindHeavyPath {
		x.paths = compact.LoadPaths(f, x.bwt)
	}
}

// engines lists what the index holds, the fastest first.
func (x *Index) engines() []Engine {
	switch x.kind {
	case KindCompressed:
		return []Engine{EngineCompressed}
	case KindHeavyPath:
		return []Engine{EngineCompact, EngineHeavyPath, EngineCompressed}
	}
	return []Engine{EngineCompact, EngineCompressed}
}

// newEngine returns one of engines as a plain search, which checks the blocks
// that it reads, and as the engine to use on a verified file.
func (x *Index) newEngine(engine Engine) (plain search.Plain, batched search.Engine) {
	switch {
	case engine == EngineCompact:
		plain = x.compact.NewPlain()
	case engine == EngineHeavyPath:
		plain = x.compact.NewPathSearch(x.paths)
	case x.tree != nil:
		plain = x.tree
	default:
		plain = backwardSearch{x.bwt}
	}
	dna, isDNA := x.bwt.(*bwtrev.DNA)
	general, _ := x.bwt.(*bwtrev.General)
	switch {
	case isDNA && engine == EngineCompact:
		return plain, x.compact.NewBatch()
	case isDNA && engine == EngineCompressed:
		return plain, compact.NewBackwardBatch(dna)
	case isDNA:
		return plain, batchLocating{search.OneByOne(plain), compact.NewBackwardBatch(dna).Locate}
	case x.alphabet == DNA:
		return plain, &backwardBatch{General: general}
	}
	return plain, batchLocating{search.OneByOne(plain), general.Locate}
}

// batchLocating gives an engine that searches one by one a batched Locate.
type batchLocating struct {
	search.Engine
	locate func(rows []int)
}

func (e batchLocating) Locate(rows []int) { e.locate(rows) }

func (x *Index) parameters() []Parameter {
	var list []Parameter
	add := func(name string, value int) { list = append(list, Parameter{name, int64(value)}) }
	add("sample", x.sample)
	if general, ok := x.bwt.(*bwtrev.General); ok {
		add("group-length", general.SmallInterval())
	}
	if x.tree != nil {
		add("dictionary-rows", x.tree.Threshold())
	}
	if x.compact != nil {
		add("root-length", x.compact.RootLength)
		add("chunk-length", x.compact.ChunkLength)
		add("heavy-rows", x.compact.Heavy)
	}
	if x.paths != nil {
		add("path-heavy-rows", x.paths.Heavy)
		add("path-light-rows", x.paths.LightHeavy)
	}
	return list
}

// appendLetters appends the letters between two positions of one segment.
func (x *Index) appendLetters(dst []byte, from, to int) []byte {
	byCode := x.letters.Letters
	if x.compact != nil && x.symbols == nil {
		return x.layout.AppendLetters(dst, byCode, from, to)
	}
	x.visitCodes(from, to, func(codes []int32) {
		for _, code := range codes {
			if int(code) < len(byCode) {
				dst = append(dst, byCode[code])
			} else {
				dst = append(dst, '?')
			}
		}
	})
	return dst
}

// visitCodes gives the codes between two positions of one segment, a piece at a time.
func (x *Index) visitCodes(from, to int, visit func(codes []int32)) {
	if x.inverse != nil {
		x.inverse.Extract(from, to, visit)
		return
	}
	text := x.layout.Symbols
	x.file.Check(text.Span(from, to))
	for piece := make([]int32, min(to-from, 4096)); from < to; from += len(piece) {
		piece = piece[:min(len(piece), to-from)]
		for i := range piece {
			piece[i] = int32(text.At(from + i))
		}
		visit(piece)
	}
}
