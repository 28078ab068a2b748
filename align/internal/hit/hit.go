// Package hit has what the aligner's stages pass to each other: a read, what its seeds showed,
// and its hits, which are the alignments that it may be given. It also has the rules that score them.
package hit

// A Diagonal names a contig, a strand of the read, and where in the contig that strand's first base would lie.
// Those of one contig and strand are consecutive numbers.
type Diagonal int64

const (
	offsetBits = 33
	offsetBias = 1 << 31 // a read may hang over a contig's start
	strandBit  = 1 << offsetBits
)

// DiagonalOf returns the diagonal on which a strand of the read starts at an offset in a contig.
func DiagonalOf(contig int, reverse bool, offset int) Diagonal {
	d := Diagonal(contig<<(offsetBits+1) | (offset + offsetBias))
	if reverse {
		d |= strandBit
	}
	return d
}

func (d Diagonal) Contig() int   { return int(d >> (offsetBits + 1)) }
func (d Diagonal) Reverse() bool { return d&strandBit != 0 }
func (d Diagonal) Offset() int   { return int(d&(strandBit-1)) - offsetBias }

// NoScore is the total of a hit that aligns nothing.
const NoScore = -1 << 24

// A Hit is an alignment that may be chosen.
type Hit struct {
	First, Last Diagonal // those of its ends
	Low, High   Diagonal // and the outermost
	InRead      Span     // of its strand
	ops         Span     // among its set's; empty if it has no gap
	Score       int
	Total       int  // the score after the cost of clipping
	Bound       int  // the most that gaps are likely to make its total, or its total once they have been tried
	Mismatches  int  // of the whole read on its diagonal. With a gap, all bases count
	IsScanned   bool // the mate was looked for beside it
	// A chained hit is of a long read, and has estimates of by how much it beats the unseen places, and chance.
	IsChained              bool
	OverUnseen, OverChance int32
}

func (h *Hit) HasGaps() bool { return h.ops.Length() > 0 }
func (h *Hit) Contig() int   { return h.First.Contig() }
func (h *Hit) Reverse() bool { return h.First.Reverse() }

func (h *Hit) InContig() Span {
	return Span{h.First.Offset() + h.InRead.Start, h.Last.Offset() + h.InRead.End}
}

// FivePrime returns where a hit's 5′ end lies, on a line that has each contig far from the next.
func (h *Hit) FivePrime() int {
	if h.Reverse() {
		return int(h.Last-strandBit) + h.InRead.End
	}
	return int(h.First) + h.InRead.Start
}

// SamePlace reports whether two hits are versions of one alignment. In a tandem repeat, each shift is another place.
func (h *Hit) SamePlace(g *Hit) bool {
	return h.Low <= g.High && g.Low <= h.High && h.InRead.Overlap(g.InRead) > 0
}
