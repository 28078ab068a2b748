// Package oracle answers searches by brute force, and makes awkward sequences
// to ask about. Only tests and benchmarks use it.
package oracle

import (
	"bytes"
	"cmp"
	"slices"
)

// A Place is where a pattern lies in a reference.
type Place struct {
	Contig, Start int
	Reverse       bool
}

// Compare orders places by coordinate.
func Compare(a, b Place) int {
	strand := func(p Place) int {
		if p.Reverse {
			return 1
		}
		return 0
	}
	return cmp.Or(a.Contig-b.Contig, a.Start-b.Start, strand(a)-strand(b))
}

// Normal returns letters in upper case, with T for U.
func Normal(letters []byte) []byte {
	return bytes.ReplaceAll(bytes.ToUpper(letters), []byte("U"), []byte("T"))
}

// ReverseComplement returns the other strand of DNA, with N for any letter that is no base.
func ReverseComplement(letters []byte) []byte {
	other := Normal(letters)
	slices.Reverse(other)
	for i, letter := range other {
		other[i] = "NTGCA"[bytes.IndexByte([]byte("ACGT"), letter)+1]
	}
	return other
}

// A Reference is DNA contigs in Normal form.
type Reference [][]byte

// NewReference normalises contigs.
func NewReference(contigs [][]byte) Reference {
	r := make(Reference, len(contigs))
	for i, contig := range contigs {
		r[i] = Normal(contig)
	}
	return r
}

// Places lists where a pattern lies on either strand, in order. A palindrome lies on both.
func (r Reference) Places(pattern []byte) (places []Place) {
	other := ReverseComplement(pattern)
	if len(pattern) == 0 || bytes.Contains(other, []byte("N")) {
		return nil
	}
	for strand, letters := range [][]byte{Normal(pattern), other} {
		for contig, sequence := range r {
			for start := 0; ; start++ {
				skipped := bytes.Index(sequence[start:], letters)
				if skipped < 0 {
					break
				}
				start += skipped
				places = append(places, Place{contig, start, strand == 1})
			}
		}
	}
	slices.SortFunc(places, Compare)
	return places
}

// A Seed is a super-maximal exact match.
type Seed struct {
	Start, End int
	Places     []Place
}

// Seeds lists the stretches of a query that have minCount places, lie in no
// longer one that has, and are at least minLength long.
func (r Reference) Seeds(query []byte, minLength, minCount int) (seeds []Seed) {
	end := 0 // of the longest stretch from the start before, which is a lower bound
	for start := range query {
		previous := max(end, start)
		for end = previous; end < len(query) && len(r.Places(query[start:end+1])) >= minCount; {
			end++
		}
		if end > previous && end-start >= minLength {
			seeds = append(seeds, Seed{start, end, r.Places(query[start:end])})
		}
	}
	return seeds
}
