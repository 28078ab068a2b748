package index

import (
	"sync/atomic"

	"github.com/gmap/gmap/index/bwtrev"
	"github.com/gmap/gmap/index/internal/backward"
	"github.com/gmap/gmap/index/internal/container"
	"github.com/gmap/gmap/index/internal/layout"
	"github.com/gmap/gmap/index/internal/mismatch"
	"github.com/gmap/gmap/index/internal/search"
	"github.com/gmap/gmap/index/internal/twobit"
)

const (
	// linesSample makes locating a read cost a quarter of matching 150 bases, for a quarter of the file.
	linesSample = 2 * compressedSample
	// bytesPerStep is how much of an unverified file one step checks: a block.
	bytesPerStep = 64 << 10
)

// linesDNA is a transform at two bits a base, without the text.
type linesDNA struct {
	bwt       *twobit.BWT
	file      *container.File
	extracted atomic.Int64 // letters, before the file was verified
}

func loadLinesDNA(f *container.File, contigs *layout.Layout) parts {
	k := &linesDNA{bwt: twobit.Load(f), file: f}
	spansLayout(f, k.bwt, contigs)
	return k
}

func (k *linesDNA) transform() bwtrev.BWT { return k.bwt }

func (k *linesDNA) rootTable() mismatch.Root { return k.bwt.Root() }

func (k *linesDNA) engines() []Engine { return []Engine{EngineCompressed} }

func (k *linesDNA) newEngine(Engine) (search.Plain, search.Engine) {
	return backward.Plain{BWT: k.bwt}, backward.NewBatchFrom(k.bwt.Root(), k.bwt.NewStepper())
}

func (k *linesDNA) parameters() []Parameter {
	return []Parameter{parameter("sample", k.bwt.SampleStep()), parameter("root-length", k.bwt.Root().Length())}
}

func (k *linesDNA) formName() string { return formNames[linesForm] }

func (k *linesDNA) appendLetters(dst []byte, byCode string, from, to int) []byte {
	if !k.file.Verified() {
		// Once the steps would have checked most blocks, checking all of them opens the quick way.
		after, enough := k.extracted.Add(int64(to-from)), int64(k.file.Size()/bytesPerStep)
		if after > enough && after-int64(to-from) <= enough {
			_ = k.file.Verify() // a damaged block is reported by the step that reads it
		}
	}
	return k.bwt.AppendLetters(dst, byCode, from, to)
}

func (k *linesDNA) visitCodes(from, to int, visit func(codes []int32)) {
	const pieceLength = 1 << 14
	var letters []byte
	var codes []int32
	for ; from < to; from += pieceLength {
		letters = k.appendLetters(letters[:0], "\x00\x01\x02\x03", from, min(to, from+pieceLength))
		codes = codes[:0]
		for _, code := range letters {
			codes = append(codes, int32(code))
		}
		visit(codes)
	}
}
