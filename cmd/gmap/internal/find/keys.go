package find

import (
	"math/bits"

	"github.com/gmap/gmap/cmd/gmap/internal/locate"
	"github.com/gmap/gmap/index"
)

// A key is a place above the number of its motif and its mismatches, so that keys sort as rows do.
type key uint64

const mismatchBits = 4

// A keyFormat gives keys no more bits than a job needs, which saves passes of the sort.
type keyFormat struct {
	places     locate.KeyFormat
	placeShift int
}

func newKeyFormat(contigs []index.Contig, motifs int) keyFormat {
	longest := 0
	for i := range contigs {
		longest = max(longest, contigs[i].Length)
	}
	places := locate.KeyFormat(bits.Len(uint(longest)))
	placeShift := mismatchBits + bits.Len(uint(motifs-1))
	return keyFormat{places, placeShift}
}

func (f keyFormat) pack(p index.Place, motif, mismatches int) key {
	return key(f.places.Pack(p))<<(f.placeShift&63) | key(motif<<mismatchBits|mismatches)
}

func (f keyFormat) place(k key) index.Place { return f.places.Place(uint64(k >> (f.placeShift & 63))) }

// strand is 0 for forward and 1 for reverse.
func (f keyFormat) strand(k key) int { return int(k >> (f.placeShift & 63) & 1) }

func (f keyFormat) motif(k key) int { return int(k&(1<<(f.placeShift&63)-1)) >> mismatchBits }

func (k key) mismatches() int { return int(k % (1 << mismatchBits)) }
