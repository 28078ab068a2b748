// Package cover ranks a sample of a text's prefixes that settles any comparison
// of two prefixes within a fixed number of symbols, however the text repeats
// (Burkhardt and Kärkkäinen, "Fast lightweight suffix array construction and
// checking", 2003). Prefixes are sorted by their last symbols, as in package bwtrev.
package cover

import "slices"

// A Cover is a set of residues modulo the period such that every residue is the
// difference of two of them. Its members are the prefixes whose length has one
// of those residues. Shortening any two prefixes by the same amount, less than
// the period, therefore turns both into members, whose order is known.
type Cover struct {
	Period   int
	Residues []int
	Slots    []int    // by residue, its index in Residues or -1
	Ranks    []uint32 // of the members, in the text's order; from memory.Alloc
}

// New takes the marks of a Wichmann ruler, which measures every distance up to
// 12r²+18r+6 with 6r+4 marks: about √(1.5·period) residues. The ruler runs backward from residue 0,
// so that a prefix of that residue and any other become members within about half a period.
func New(period int) *Cover {
	r := 0
	for 24*r*r+36*r+13 < period {
		r++
	}
	c := &Cover{Period: period, Residues: []int{0}, Slots: slices.Repeat([]int{-1}, period)}
	mark := 0
	for _, gaps := range [][2]int{{1, r}, {r + 1, 1}, {2*r + 1, r}, {4*r + 3, 2*r + 1}, {2*r + 2, r + 1}, {1, r}} {
		for range gaps[1] {
			mark += gaps[0]
			c.Residues = append(c.Residues, (period-mark%period)%period)
		}
	}
	slices.Sort(c.Residues)
	c.Residues = slices.Compact(c.Residues)
	for slot, residue := range c.Residues {
		c.Slots[residue] = slot
	}
	return c
}

// Members counts the members of a text.
func (c *Cover) Members(textLength int) int {
	inLastPiece, _ := slices.BinarySearch(c.Residues, textLength%c.Period+1)
	return textLength/c.Period*len(c.Residues) + inLastPiece
}

// Position returns the length of a member.
func (c *Cover) Position(member uint32) int {
	size := uint32(len(c.Residues))
	return int(member/size)*c.Period + c.Residues[member%size]
}
