package bwtsort

import "github.com/gmap/gmap/index/internal/cover"

// A shortening turns the prefixes of one class into members.
type shortening struct {
	ranks        []uint32
	stride, base int
}

// rank returns a pointer to the rank of the member that a piece's prefix becomes.
func (s shortening) rank(piece int) *uint32 { return &s.ranks[piece*s.stride+s.base] }

// meet returns the fewest symbols to take off a class and off class 0 so that both become members.
func meet(c *cover.Cover, class int) (symbols int, ofClass, ofAnchors shortening) {
	for ; ; symbols++ {
		a, okA := shorten(c, class, symbols)
		b, okB := shorten(c, 0, symbols)
		if okA && okB {
			return symbols, a, b
		}
	}
}

func shorten(c *cover.Cover, class, symbols int) (shortening, bool) {
	s := shortening{ranks: c.Ranks, stride: len(c.Residues)}
	class -= symbols
	if class < 0 {
		class += c.Period
		s.base = -s.stride
	}
	s.base += c.Slots[class]
	return s, c.Slots[class] >= 0
}
