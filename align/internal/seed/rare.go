package seed

import (
	"bytes"
	"slices"

	"github.com/gmap/gmap/align/internal/hit"
	"github.com/gmap/gmap/index"
)

// A cut is a read that is being cut into rare pieces.
type cut struct {
	read   *hit.Set
	next   int // where its next piece starts
	pieces []hit.Span
	common hit.Span // the longest stretch met that has too many places
}

// Rare cuts each read, from its start on, into the shortest pieces that have at most so many places. No other cut has more
// such pieces, and so none proves more about the unseen places. In a satellite they are long, and an error ends one.
// The longest stretch with too many places is a seed too, for a sample of them.
func (f *Finder) Rare(reads []*hit.Set, places int) []index.Seed {
	f.cuts = slices.Grow(f.cuts[:0], len(reads))[:len(reads)]
	f.uncut = f.uncut[:0]
	for i, r := range reads {
		f.cuts[i] = cut{read: r, pieces: f.cuts[i].pieces[:0]}
		f.uncut = append(f.uncut, &f.cuts[i])
	}
	for len(f.uncut) > 0 && f.cutNext(places) {
		f.uncut = slices.DeleteFunc(f.uncut, func(c *cut) bool { return c.read.Length()-c.next < f.minLength })
	}
	f.seeds = f.seeds[:0]
	for query := range f.cuts {
		c := &f.cuts[query]
		for _, piece := range c.pieces {
			f.seeds = append(f.seeds, index.Seed{Query: query, Start: piece.Start, End: piece.End})
		}
		if c.common.Length() >= f.minLength {
			f.seeds = append(f.seeds, index.Seed{Query: query, Start: c.common.Start, End: c.common.End})
		}
	}
	return f.match(reads)
}

// cutNext cuts one more piece off each read that is not used up.
func (f *Finder) cutNext(places int) (ok bool) {
	f.patterns = f.patterns[:0]
	for _, c := range f.uncut {
		f.patterns = append(f.patterns, c.read.Forward[c.next:])
	}
	var err error
	f.prefixes, err = f.searcher.Prefixes(f.prefixes[:0], f.patterns, places+1)
	for i, prefix := range f.prefixes {
		c := f.uncut[i]
		common := hit.Between(c.next, c.next+prefix.Length)
		if isPalindrome(&c.read.Read, common) {
			common.End--
		}
		if common.Length() > c.common.Length() {
			c.common = common
		}
		piece := hit.Between(c.next, c.next+max(prefix.Length+1, f.minLength))
		if piece.End <= c.read.Length() && isPalindrome(&c.read.Read, piece) {
			piece.End++
		}
		if piece.End <= c.read.Length() {
			c.pieces = append(c.pieces, piece)
		}
		c.next = piece.End
	}
	return f.ref.Keep(err)
}

// isPalindrome reports whether a piece is its own reverse complement. The index would list only one of its strands.
func isPalindrome(r *hit.Read, piece hit.Span) bool {
	return bytes.Equal(piece.Of(r.Forward), r.OnStrand(piece, true).Of(r.Reverse))
}
