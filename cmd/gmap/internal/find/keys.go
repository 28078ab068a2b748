package find

import (
	"math/bits"

	"github.com/gmap/gmap/index"
)

// A key is, from the top, a contig, a start, a strand, the number of a motif and its mismatches, so that keys sort as rows do.
type key uint64

const mismatchBits = 4

// A keyFormat gives keys no more bits than a job needs, which saves passes of the sort.
type keyFormat struct{ startBits, placeShift int }

func newKeyFormat(contigs []index.Contig, motifs int) keyFormat {
	longest := 0
	for i := range contigs {
		longest = max(longest, contigs[i].Length)
	}
	return keyFormat{startBits: bits.Len(uint(longest)), placeShift: mismatchBits + bits.Len(uint(motifs-1))}
}

func (f keyFormat) pack(p index.Place, motif, mismatches int) key {
	place := (key(p.Contig)<<(f.startBits&63) | key(p.Start)) << 1
	if p.Reverse {
		place |= 1
	}
	return place<<(f.placeShift&63) | key(motif<<mismatchBits|mismatches)
}

func (f keyFormat) place(k key) index.Place {
	at := k >> (f.placeShift & 63) >> 1
	return index.Place{Contig: int(at >> (f.startBits & 63)), Start: int(at & (1<<(f.startBits&63) - 1)), Reverse: f.strand(k) == 1}
}

// strand is 0 for forward and 1 for reverse.
func (f keyFormat) strand(k key) int { return int(k >> (f.placeShift & 63) & 1) }

func (f keyFormat) motif(k key) int { return int(k&(1<<(f.placeShift&63)-1)) >> mismatchBits }

func (k key) mismatches() int { return int(k % (1 << mismatchBits)) }
