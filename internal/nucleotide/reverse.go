package nucleotide

import "slices"

// Sign returns a strand's.
func Sign(reverse bool) byte {
	if reverse {
		return '-'
	}
	return '+'
}

// ReverseComplement turns a reference's upper-case letters round in place.
// Unlike Append, it keeps what is no IUPAC code as it is.
func ReverseComplement(letters []byte) {
	slices.Reverse(letters)
	for i, letter := range letters {
		if other := complement.lookup(letter); other != 'N' {
			letters[i] = other
		}
	}
}
