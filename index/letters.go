package index

import (
	"github.com/gmap/gmap/index/internal/layout"
	"github.com/gmap/gmap/index/internal/packed"
	"github.com/gmap/gmap/internal/memory"
)

// letters is an alphabet with the quickest way to pack its patterns.
type letters struct {
	*layout.Alphabet
	table    *packed.Table // for codes narrower than bytes; DNA has its own vector code
	verbatim bool          // each byte is its own code
}

func newLetters(alphabet *layout.Alphabet) *letters {
	l := &letters{Alphabet: alphabet}
	if alphabet.Width < 8 && !alphabet.TwoStrands {
		l.table = packed.NewTable(alphabet.Width)
		for letter := range 256 {
			code := packed.New(1, alphabet.Width)
			if alphabet.Pack(code.Words, []byte{byte(letter)}) == 1 {
				l.table.Set(byte(letter), code.At(0))
			}
		}
	}
	return l
}

// Pack is the alphabet's Pack. Where bytes are their own codes it takes them
// all, and those that the text lacks simply match nothing.
func (l *letters) Pack(dst []uint64, pattern []byte) int {
	if l.TwoStrands {
		return packed.Bases(dst, pattern)
	}
	if l.verbatim {
		return copy(memory.Cast[byte](dst), pattern)
	}
	done := 0
	if l.table != nil {
		done = l.table.Pack(dst, pattern)
	}
	return done + l.Alphabet.Pack(dst[done/packed.BlockLetters*l.Width:], pattern[done:])
}
