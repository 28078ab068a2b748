package index

import (
	"github.com/gmap/gmap/index/bwtrev"
	"github.com/gmap/gmap/index/internal/container"
	"github.com/gmap/gmap/index/internal/layout"
)

// A textReader gives back the text between two positions of one forward segment.
type textReader interface {
	// visitCodes gives the symbols' codes, a piece at a time.
	visitCodes(from, to int, visit func(codes []int32))
	// appendLetters appends the letters, of which byCode has one for every code.
	appendLetters(dst []byte, byCode string, from, to int) []byte
}

// storedText reads the packed text that Theorem 2 keeps.
type storedText struct {
	file *container.File
	text *layout.Text
}

func (t storedText) visitCodes(from, to int, visit func(codes []int32)) {
	t.file.Check(t.text.Symbols.Span(from, to))
	piece := make([]int32, min(to-from, 4096))
	for ; from < to; from += len(piece) {
		piece = piece[:min(len(piece), to-from)]
		for i := range piece {
			piece[i] = int32(t.text.Symbols.At(from + i))
		}
		visit(piece)
	}
}

func (t storedText) appendLetters(dst []byte, byCode string, from, to int) []byte {
	return t.text.AppendLetters(dst, byCode, from, to)
}

// invertedText reads the text out of its transform, as a self-index must.
type invertedText struct{ inverse *bwtrev.Inverse }

func (t invertedText) visitCodes(from, to int, visit func(codes []int32)) {
	t.inverse.Extract(from, to, visit)
}

func (t invertedText) appendLetters(dst []byte, byCode string, from, to int) []byte {
	return spell(dst, t, byCode, from, to)
}

// spell is appendLetters code by code, with '?' for a code that has no letter.
func spell(dst []byte, text textReader, byCode string, from, to int) []byte {
	text.visitCodes(from, to, func(codes []int32) {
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

// appendLetters appends the letters between two positions of one forward segment.
func (x *Index) appendLetters(dst []byte, from, to int) []byte {
	if x.alphabet == Symbols { // only those that are bytes have a letter
		return spell(dst, x.parts, x.letters.Letters, from, to)
	}
	return x.parts.appendLetters(dst, x.letters.Letters, from, to)
}
