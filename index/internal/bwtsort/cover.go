package bwtsort

import "slices"

// A cover is a set of residues modulo the period such that every residue is the
// difference of two of them. Its members are the prefixes whose length has one
// of those residues. Shortening any two prefixes by the same amount, less than
// the period, therefore turns both into members, whose order is known.
type cover struct {
	period   int
	residues []int
	slots    []int    // by residue, its index in residues or -1
	ranks    []uint32 // of the members, in the text's order
}

// newCover takes the marks of a Wichmann ruler, which measures every distance
// up to 12r²+18r+6 with 6r+4 marks: about √(1.5·period) residues.
func newCover(period int) *cover {
	r := 0
	for 24*r*r+36*r+13 < period {
		r++
	}
	c := &cover{period: period, residues: []int{0}, slots: slices.Repeat([]int{-1}, period)}
	mark := 0
	for _, gaps := range [][2]int{{1, r}, {r + 1, 1}, {2*r + 1, r}, {4*r + 3, 2*r + 1}, {2*r + 2, r + 1}, {1, r}} {
		for range gaps[1] {
			mark += gaps[0]
			c.residues = append(c.residues, mark%period)
		}
	}
	slices.Sort(c.residues)
	c.residues = slices.Compact(c.residues)
	for slot, residue := range c.residues {
		c.slots[residue] = slot
	}
	return c
}

// members counts the members of a text.
func (c *cover) members(textLength int) int {
	inLastPiece, _ := slices.BinarySearch(c.residues, textLength%c.period+1)
	return textLength/c.period*len(c.residues) + inLastPiece
}

// position returns the length of a member.
func (c *cover) position(member uint32) int {
	size := uint32(len(c.residues))
	return int(member/size)*c.period + c.residues[member%size]
}

// A shortening turns the prefixes of one class into members.
type shortening struct {
	ranks        []uint32
	stride, base int
}

// rank returns a pointer to the rank of the member that a piece's prefix becomes.
func (s shortening) rank(piece int) *uint32 { return &s.ranks[piece*s.stride+s.base] }

// meet returns the fewest symbols to take off a class and off class 0 so that both become members.
func (c *cover) meet(class int) (symbols int, ofClass, ofAnchors shortening) {
	for ; ; symbols++ {
		a, okA := c.shorten(class, symbols)
		b, okB := c.shorten(0, symbols)
		if okA && okB {
			return symbols, a, b
		}
	}
}

func (c *cover) shorten(class, symbols int) (shortening, bool) {
	s := shortening{ranks: c.ranks, stride: len(c.residues)}
	if class -= symbols; class < 0 {
		class += c.period
		s.base = -s.stride
	}
	s.base += c.slots[class]
	return s, c.slots[class] >= 0
}
