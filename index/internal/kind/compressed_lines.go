package kind

import (
	"sync/atomic"

	"github.com/gmap/gmap/index/internal/backward"
	"github.com/gmap/gmap/index/internal/container"
	"github.com/gmap/gmap/index/internal/search"
	"github.com/gmap/gmap/index/internal/twobit"
	"github.com/gmap/gmap/internal/nucleotide"
)

const (
	// linesSample makes locating a read cost a quarter of matching 150 bases, for a quarter of the file.
	// It must be a multiple of the groups' step, since one sort serves both forms.
	linesSample = 2 * compressedSample
	// bytesPerStep is how much of an unverified file one step checks: a block.
	bytesPerStep = 64 << 10
)

// linesDNA reads the text out of a transform at two bits a base.
type linesDNA struct {
	bwt       *twobit.BWT
	file      *container.File
	extracted atomic.Int64 // letters, before the file was verified
}

func (l *loader) loadLines() {
	bwt := twobit.Load(l.file)
	if !l.setTransform(bwt) {
		return
	}
	l.TextReader = &linesDNA{bwt: bwt, file: l.file}
	l.Root = bwt.Root()
	l.describe("sample", bwt.SampleStep())
	l.describe("root-length", bwt.Root().Length())
	l.NewEngine[EngineCompressed] = func() (search.Plain, search.Engine) {
		return backward.Plain{BWT: bwt}, backward.NewBatch(bwt.NewStepper(), bwt.Root())
	}
}

// willExtract verifies the file once the steps would have checked most of its blocks, which opens the quick way.
func (k *linesDNA) willExtract(letters int) {
	if k.file.Verified() {
		return
	}
	after, enough := k.extracted.Add(int64(letters)), int64(k.file.Size()/bytesPerStep)
	if after > enough && after-int64(letters) <= enough {
		_ = k.file.Verify() // a damaged block is reported by the step that reads it
	}
}

func (k *linesDNA) AppendLetters(dst []byte, byCode string, from, to int) []byte {
	k.willExtract(to - from)
	return k.bwt.AppendStretches(dst, byCode, []int{from}, to-from)
}

// appendStretches is as layout.Text's AppendStretches, for at most MaxStretches positions.
func (k *linesDNA) appendStretches(dst []byte, byCode string, positions []int, n int) []byte {
	k.willExtract(n * len(positions))
	// Only the forward strand has inverse samples.
	length := k.bwt.Rows() - 1
	var forward [MaxStretches]int
	for i, p := range positions {
		forward[i] = min(p, length-p-n)
	}
	all := k.bwt.AppendStretches(dst, byCode, forward[:len(positions)], n)
	for i, p := range positions {
		if forward[i] != p {
			nucleotide.ReverseComplement(all[len(dst)+i*n:][:n])
		}
	}
	return all
}

func (k *linesDNA) VisitCodes(from, to int, visit func(codes []int32)) {
	const pieceLength = 1 << 13
	letters := make([]byte, min(to-from, pieceLength))
	codes := make([]int32, len(letters))
	for ; from < to; from += pieceLength {
		letters = k.AppendLetters(letters[:0], "\x00\x01\x02\x03", from, min(to, from+pieceLength))
		for i, code := range letters {
			codes[i] = int32(code)
		}
		visit(codes[:len(letters)])
	}
}
