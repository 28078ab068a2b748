package sam

import (
	"encoding/binary"

	"github.com/gmap/gmap/internal/samtag"
)

// Gapped holds what a gapped aligner says of a record. A record that has it gets
// these fields' tags, and MQ, in place of NH, X0, X1 and those from Mismatches.
// The Length of its Alignment and Mate is then the span on the reference.
type Gapped struct {
	// Operations are as in BAM, length<<4 | op, along the forward strand.
	// Clips are given as soft, also with Record.HardClip.
	CIGAR, MateCIGAR []uint32

	MD        []byte
	Edits     int    // NM
	Score     int    // AS
	NextScore int    // XS; left out if negative
	Parts     []byte // SA's value; left out if empty
	Others    []byte // XA's, likewise

	Divergence    float32 // de, minimap2's gap-compressed divergence
	HasDivergence bool
}

// appendOperations appends a CIGAR as BAM holds it.
func appendOperations(dst []byte, cigar []uint32, hard bool) []byte {
	for _, op := range cigar {
		if hard && op&0xf == samtag.OpSoftClip {
			op = op&^0xf | samtag.OpHardClip
		}
		dst = binary.LittleEndian.AppendUint32(dst, op)
	}
	return dst
}
