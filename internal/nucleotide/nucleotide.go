// Package nucleotide rewrites a read's letters the way SAM wants them: in upper
// case, with T for U and N for anything that is no IUPAC code, on either strand.
package nucleotide

import "slices"

// A table gives the replacement of each letter by its low five bits, which both
// cases share. Entry 0 serves every byte that is no letter.
type table [32]byte

var (
	//                         @ABCDEFGHIJKLMNOPQRSTUVWXYZ[\]^_
	canonical  = table([]byte("NABCDNNGHNNKNMNNNNRSTTVWNYNNNNNN"))
	complement = table([]byte("NTVGHNNCDNNMNKNNNNYSAABWNRNNNNNN"))
)

func (t *table) lookup(c byte) byte {
	if c&0xc0 != 0x40 {
		c = 0
	}
	return t[c&31]
}

// Append appends the canonical form of seq, reverse-complemented if reverse is set.
func Append(dst, seq []byte, reverse bool) []byte {
	dst, tail := extend(dst, len(seq))
	if reverse {
		translateReversed(tail, seq, &complement)
	} else {
		translate(tail, seq, &canonical)
	}
	return dst
}

// AppendQualities appends qual as it is, or backwards if reverse is set.
func AppendQualities(dst, qual []byte, reverse bool) []byte {
	if !reverse {
		return append(dst, qual...)
	}
	dst, tail := extend(dst, len(qual))
	copyReversed(tail, qual)
	return dst
}

// IsPalindrome reports whether seq equals its reverse complement.
func IsPalindrome(seq []byte) bool {
	for i, j := 0, len(seq)-1; i <= j; i, j = i+1, j-1 {
		if canonical.lookup(seq[i]) != complement.lookup(seq[j]) {
			return false
		}
	}
	return true
}

func extend(b []byte, n int) (whole, tail []byte) {
	whole = slices.Grow(b, n)[:len(b)+n]
	return whole, whole[len(b):]
}

func translateGo(dst, src []byte, t *table) {
	for i, c := range src {
		dst[i] = t.lookup(c)
	}
}

func translateReversedGo(dst, src []byte, t *table) {
	for i, c := range src {
		dst[len(src)-1-i] = t.lookup(c)
	}
}

func copyReversedGo(dst, src []byte) {
	for i, c := range src {
		dst[len(src)-1-i] = c
	}
}
