package bwtsort

import (
	"github.com/gmap/gmap/index/internal/cover"
	"github.com/gmap/gmap/internal/memory"
)

// A rankTable holds the ranks of a cover's members residue by residue. A round
// reads just two residues, which thus stay in the cache on all but large texts.
type rankTable struct {
	cover  *cover.Cover
	ranks  []uint32 // from memory.Alloc
	stride int      // a residue has an unused rank, for the piece before the text, and then one for each piece
}

// newRankTable takes the ranks from the cover, and frees them there.
func newRankTable(c *cover.Cover) rankTable {
	defer memory.Free(&c.Ranks)
	residues := len(c.Residues)
	t := rankTable{cover: c, stride: len(c.Ranks)/residues + 2}
	t.ranks = memory.Alloc[uint32](residues * t.stride)
	for piece := range t.stride - 1 {
		for slot, rank := range c.Ranks[piece*residues : min(len(c.Ranks), (piece+1)*residues)] {
			t.ranks[slot*t.stride+1+piece] = rank
		}
	}
	return t
}

// shortened returns, by piece, the ranks of the members that a class becomes when it loses some symbols.
func (t *rankTable) shortened(class, symbols int) []uint32 {
	if symbols > class {
		return t.ranks[t.cover.Slots[class+t.cover.Period-symbols]*t.stride:]
	}
	return t.ranks[t.cover.Slots[class-symbols]*t.stride+1:]
}

// horizon returns the fewest symbols to take off a class and off class 0 so that both become members.
func horizon(c *cover.Cover, class int) (symbols int) {
	for c.Slots[(class+c.Period-symbols)%c.Period] < 0 || c.Slots[(c.Period-symbols)%c.Period] < 0 {
		symbols++
	}
	return symbols
}
