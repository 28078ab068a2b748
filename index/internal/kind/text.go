package kind

import (
	"github.com/gmap/gmap/index/bwtrev"
	"github.com/gmap/gmap/index/internal/container"
	"github.com/gmap/gmap/index/internal/layout"
)

// A TextReader gives back the text between two positions of one forward segment.
type TextReader interface {
	// VisitCodes gives the symbols' codes, a piece at a time.
	VisitCodes(from, to int, visit func(codes []int32))
	// AppendLetters appends the letters, of which byCode has one for every code.
	AppendLetters(dst []byte, byCode string, from, to int) []byte
}

// storedText reads the packed text that Theorem 2 keeps.
type storedText struct {
	file *container.File
	*layout.Text
}

func (t storedText) VisitCodes(from, to int, visit func(codes []int32)) {
	t.file.Check(t.Symbols.Span(from, to))
	piece := make([]int32, min(to-from, 4096))
	for ; from < to; from += len(piece) {
		piece = piece[:min(len(piece), to-from)]
		for i := range piece {
			piece[i] = int32(t.Symbols.At(from + i))
		}
		visit(piece)
	}
}

// invertedText reads the text out of its transform, as a self-index must.
type invertedText struct{ inverse *bwtrev.Inverse }

func (t invertedText) VisitCodes(from, to int, visit func(codes []int32)) {
	t.inverse.Extract(from, to, visit)
}

func (t invertedText) AppendLetters(dst []byte, byCode string, from, to int) []byte {
	return Spell(dst, t, byCode, from, to)
}

// Spell is AppendLetters code by code, with '?' for a code that has no letter.
func Spell(dst []byte, text TextReader, byCode string, from, to int) []byte {
	text.VisitCodes(from, to, func(codes []int32) {
		for _, code := range codes {
			if uint(code) < uint(len(byCode)) {
				dst = append(dst, byCode[code])
			} else {
				dst = append(dst, '?')
			}
		}
	})
	return dst
}

// MaxStretches is how many stretches' letters are on their way from memory together.
const MaxStretches = 64

// Stretches reads many short stretches at once. It is no interface, through
// which the caller's positions would be allocated on each call.
type Stretches struct {
	stored *layout.Text
	lines  *linesDNA
}

// StretchesOf reports false if the reader takes one stretch at a time.
func StretchesOf(reader TextReader, text *layout.Text) (Stretches, bool) {
	lines, isInLines := reader.(*linesDNA)
	return Stretches{text, lines}, isInLines || text.Symbols.Words != nil
}

// Append appends n letters from each of at most MaxStretches positions, on either strand.
func (s Stretches) Append(dst []byte, byCode string, positions []int, n int) []byte {
	if s.lines != nil {
		return s.lines.appendStretches(dst, byCode, positions, n)
	}
	return s.stored.AppendStretches(dst, byCode, positions, n)
}
