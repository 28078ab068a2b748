package layout

import "github.com/gmap/gmap/index/internal/packed"

// An Alphabet says which letters match, and gives each a code.
type Alphabet struct {
	Letters    string // by code
	Width      int    // bits per code
	TwoStrands bool   // the alphabet is DNA
	codes      [256]int16
}

var (
	// DNA matches A, C, G and T in either case, and U as T.
	DNA = &Alphabet{Letters: "ACGT", Width: 2, TwoStrands: true}
	// Protein matches the 22 amino acids in either case. X, B, Z and J stand
	// for several and so, like N in DNA, match nothing.
	Protein = NewAlphabet("ACDEFGHIKLMNOPQRSTUVWY", true)
)

// NewAlphabet returns the one-stranded alphabet of the given letters.
// With anyCase they are upper-case and match their lower case too.
func NewAlphabet(letters string, anyCase bool) *Alphabet {
	a := &Alphabet{Letters: letters, Width: packed.WidthFor(len(letters))}
	for letter := range a.codes {
		a.codes[letter] = -1
	}
	for code, letter := range []byte(letters) {
		a.codes[letter] = int16(code)
		if anyCase {
			a.codes[letter|0x20] = int16(code)
		}
	}
	return a
}

// Pack writes the codes of letters to dst, up to the first letter that matches
// nothing, and returns how many. dst has packed.WordsFor words for all the
// letters. Bits past the last code are arbitrary.
func (a *Alphabet) Pack(dst []uint64, letters []byte) int {
	if a.TwoStrands {
		return packed.Bases(dst, letters)
	}
	var word uint64
	used, words := 0, 0
	for i, letter := range letters {
		code := a.codes[letter]
		if code < 0 {
			dst[words] = word
			return i
		}
		word |= uint64(code) << (used & 63)
		used += a.Width
		if used >= 64 {
			dst[words] = word
			words++
			used -= 64
			word = uint64(code) >> ((a.Width - used) & 63)
		}
	}
	dst[words] = word
	return len(letters)
}
