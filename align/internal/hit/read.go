package hit

import (
	"hash/crc32"

	"github.com/gmap/gmap/internal/nucleotide"
)

// A Read has both strands of a read, in upper case.
type Read struct {
	Forward, Reverse []byte
	hash             uint64
}

var castagnoli = crc32.MakeTable(crc32.Castagnoli)

// NewRead returns a read, and the letters with its strands appended.
func NewRead(letters, name, bases []byte) (Read, []byte) {
	letters = nucleotide.Append(letters, bases, false)
	letters = nucleotide.Append(letters, bases, true)
	both := letters[len(letters)-2*len(bases):]
	r := Read{Forward: both[:len(bases)], Reverse: both[len(bases):]}
	r.hash = uint64(crc32.Checksum(name, castagnoli))<<32 | uint64(crc32.Checksum(r.Forward, castagnoli))
	return r, letters
}

func (r *Read) Length() int { return len(r.Forward) }
func (r *Read) Whole() Span { return Span{0, r.Length()} }

func (r *Read) Strand(reverse bool) []byte {
	if reverse {
		return r.Reverse
	}
	return r.Forward
}

// OnStrand converts a stretch of the read as sequenced to one of a strand, or back.
func (r *Read) OnStrand(s Span, reverse bool) Span {
	if reverse {
		return Span{r.Length() - s.End, r.Length() - s.Start}
	}
	return s
}

// Sequenced returns the stretch of the read, as sequenced, that a hit aligns.
func (r *Read) Sequenced(h *Hit) Span { return r.OnStrand(h.InRead, h.Reverse()) }

// Compete reports whether two hits explain the same bases, and so cannot be two parts of a split read.
func (r *Read) Compete(h, g *Hit) bool {
	s, t := r.Sequenced(h), r.Sequenced(g)
	return 2*s.Overlap(t) >= min(s.Length(), t.Length())
}

// Draw returns a number that looks random, but depends only on the read and on salt.
func (r *Read) Draw(salt uint64) uint64 {
	const golden = 0x9e3779b97f4a7c15
	x := (r.hash ^ salt) * golden
	x = (x ^ x>>32) * golden
	return x ^ x>>29
}
