package sam

import (
	"encoding/binary"
	"math"

	"github.com/gmap/gmap/internal/nucleotide"
	"github.com/gmap/gmap/internal/samtag"
)

// AppendBAM appends r as a BAM record (SAM 1.6, section 4.2), before compression.
func (e *Encoder) AppendBAM(dst []byte, r *Record) []byte {
	flags, own, mate := r.layout()
	seq, qual := r.stored()
	name := r.name()
	cigar := r.operations(make([]uint32, 0, 3))
	var longCigar []uint32 // goes to the tag CG, and a stand-in takes its place (section 4.2.2)
	if len(cigar) > math.MaxUint16 {
		longCigar = cigar
		cigar = []uint32{uint32(len(seq))<<4 | samtag.OpSoftClip, uint32(r.Alignment.Length)<<4 | samtag.OpSkip}
	}

	start := len(dst)
	dst = appendInt32(dst, 0) // the record's size, known at the end
	dst = appendInt32(appendInt32(dst, own.reference), own.offset)
	dst = append(dst, byte(len(name)+1), r.MapQ)
	dst = binary.LittleEndian.AppendUint16(dst, bin(own.offset, own.offset+max(r.Alignment.Length, 1)))
	dst = binary.LittleEndian.AppendUint16(dst, uint16(len(cigar)))
	dst = binary.LittleEndian.AppendUint16(dst, uint16(flags))
	dst = appendInt32(dst, len(seq))
	dst = appendInt32(appendInt32(dst, mate.reference), mate.offset)
	dst = appendInt32(dst, r.TemplateLength)
	dst = append(append(dst, name...), 0)
	dst = appendOperations(dst, cigar, r.HardClip && longCigar == nil)
	dst = nucleotide.AppendPacked(dst, seq, flags&reverse != 0)
	dst = appendPhred(dst, qual, len(seq), flags&reverse != 0)

	dst = e.appendTags(dst, asBAM, r, flags)
	if longCigar != nil {
		dst = appendOperations(appendInt32(append(dst, "CGBI"...), len(longCigar)), longCigar, r.HardClip)
	}
	binary.LittleEndian.PutUint32(dst[start:], uint32(len(dst)-start-4))
	return dst
}

// operations returns the CIGAR, with soft clips. An ungapped one is appended to ops.
func (r *Record) operations(ops []uint32) []uint32 {
	a := &r.Alignment
	switch {
	case !a.Mapped():
		return nil
	case r.Gapped != nil:
		return r.Gapped.CIGAR
	}
	left, right := a.clips()
	if left > 0 {
		ops = append(ops, uint32(left)<<4|samtag.OpSoftClip)
	}
	ops = append(ops, uint32(a.Length)<<4|samtag.OpMatch)
	if right > 0 {
		ops = append(ops, uint32(right)<<4|samtag.OpSoftClip)
	}
	return ops
}

// bin returns the smallest bin of the BAI index that holds [start, end) (section 5.3).
func bin(start, end int) uint16 {
	for shift, first := 14, 4681; first > 0; shift, first = shift+3, first>>3 {
		if start>>shift == (end-1)>>shift {
			return uint16(first + start>>shift)
		}
	}
	return 0
}

func appendPhred(dst, qual []byte, length int, reverse bool) []byte {
	if len(qual) == 0 {
		for range length {
			dst = append(dst, 0xff)
		}
		return dst
	}
	dst = nucleotide.AppendQualities(dst, qual, reverse)
	rest := dst[len(dst)-len(qual):]
	for ; len(rest) >= 8; rest = rest[8:] {
		binary.LittleEndian.PutUint64(rest, binary.LittleEndian.Uint64(rest)-'!'*0x0101010101010101)
	}
	for i := range rest {
		rest[i] -= '!'
	}
	return dst
}
