package sam

import (
	"github.com/gmap/gmap/internal/decimal"
	"github.com/gmap/gmap/internal/nucleotide"
	"github.com/gmap/gmap/internal/samtag"
)

// AppendSAM appends r as a line of text.
func (e *Encoder) AppendSAM(dst []byte, r *Record) []byte {
	flags, own, mate := r.layout()
	dst = append(dst, r.name()...)
	dst = decimal.AppendField(dst, int(flags))
	dst = e.appendPosition(dst, own)
	dst = append(decimal.AppendField(dst, int(r.MapQ)), '\t')
	if r.Gapped != nil && flags&unmapped == 0 {
		dst = samtag.AppendCIGAR(dst, r.Gapped.CIGAR, r.HardClip)
	} else {
		dst = appendCigar(dst, &r.Alignment, r.HardClip)
	}
	if flags&paired == 0 {
		dst = append(dst, "\t*\t0\t0\t"...)
	} else {
		if mate.reference == own.reference && own.reference >= 0 {
			dst = decimal.AppendField(append(dst, "\t="...), mate.offset+1)
		} else {
			dst = e.appendPosition(dst, mate)
		}
		dst = append(decimal.AppendField(dst, r.TemplateLength), '\t')
	}

	seq, qual := r.stored()
	if len(seq) == 0 {
		dst = append(dst, '*')
	}
	dst = append(nucleotide.Append(dst, seq, flags&reverse != 0), '\t')
	if len(qual) == 0 {
		dst = append(dst, '*')
	}
	dst = nucleotide.AppendQualities(dst, qual, flags&reverse != 0)
	return append(e.appendTags(dst, asText, r, flags), '\n')
}

func (e *Encoder) appendPosition(dst []byte, p position) []byte {
	if p.reference < 0 {
		return append(dst, "\t*\t0"...)
	}
	dst = append(append(dst, '\t'), e.references[p.reference].Name...)
	return decimal.AppendField(dst, p.offset+1)
}

func appendCigar(dst []byte, a *Alignment, hard bool) []byte {
	if !a.Mapped() {
		return append(dst, '*')
	}
	clip := byte('S')
	if hard {
		clip = 'H'
	}
	left, right := a.clips()
	if left > 0 {
		dst = append(decimal.Append(dst, left), clip)
	}
	dst = append(decimal.Append(dst, a.Length), 'M')
	if right > 0 {
		dst = append(decimal.Append(dst, right), clip)
	}
	return dst
}
