package sam

import (
	"encoding/binary"
	"math"
	"strconv"

	"github.com/gmap/gmap/internal/decimal"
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

func (g *Gapped) appendTagsSAM(dst []byte, flags Flags, mateMapQ uint8) []byte {
	if flags&unmapped == 0 {
		dst = decimal.Append(append(dst, "\tNM:i:"...), g.Edits)
		dst = append(append(dst, "\tMD:Z:"...), g.MD...)
		dst = decimal.Append(append(dst, "\tAS:i:"...), g.Score)
		if g.NextScore >= 0 {
			dst = decimal.Append(append(dst, "\tXS:i:"...), g.NextScore)
		}
		if g.HasDivergence {
			dst = strconv.AppendFloat(append(dst, "\tde:f:"...), float64(g.Divergence), 'g', -1, 32)
		}
	}
	if hasMappedMate(flags) {
		dst = samtag.AppendCIGAR(append(dst, "\tMC:Z:"...), g.MateCIGAR, false)
		dst = decimal.Append(append(dst, "\tMQ:i:"...), int(mateMapQ))
	}
	if len(g.Parts) > 0 {
		dst = append(append(dst, "\tSA:Z:"...), g.Parts...)
	}
	if len(g.Others) > 0 {
		dst = append(append(dst, "\tXA:Z:"...), g.Others...)
	}
	return dst
}

func (g *Gapped) appendTagsBAM(dst []byte, flags Flags, mateMapQ uint8) []byte {
	if flags&unmapped == 0 {
		dst = samtag.AppendInt(append(dst, "NM"...), int64(g.Edits))
		dst = appendString(dst, "MDZ", g.MD)
		dst = samtag.AppendInt(append(dst, "AS"...), int64(g.Score))
		if g.NextScore >= 0 {
			dst = samtag.AppendInt(append(dst, "XS"...), int64(g.NextScore))
		}
		if g.HasDivergence {
			dst = binary.LittleEndian.AppendUint32(append(dst, "def"...), math.Float32bits(g.Divergence))
		}
	}
	if hasMappedMate(flags) {
		dst = append(samtag.AppendCIGAR(append(dst, "MCZ"...), g.MateCIGAR, false), 0)
		dst = append(dst, 'M', 'Q', 'C', mateMapQ)
	}
	if len(g.Parts) > 0 {
		dst = appendString(dst, "SAZ", g.Parts)
	}
	if len(g.Others) > 0 {
		dst = appendString(dst, "XAZ", g.Others)
	}
	return dst
}

func appendString(dst []byte, nameAndType string, value []byte) []byte {
	return append(append(append(dst, nameAndType...), value...), 0)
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
