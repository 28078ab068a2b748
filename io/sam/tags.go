package sam

import (
	"encoding/binary"
	"math"
	"strconv"

	"github.com/gmap/gmap/internal/decimal"
	"github.com/gmap/gmap/internal/samtag"
)

// A form is a way to encode tags.
type form bool

const asText, asBAM form = false, true

// start appends what comes before a tag's value.
func (f form) start(dst []byte, name string, kind byte) []byte {
	if f == asBAM {
		return append(dst, name[0], name[1], kind)
	}
	return append(dst, '\t', name[0], name[1], ':', kind, ':')
}

func (f form) endString(dst []byte) []byte {
	if f == asBAM {
		return append(dst, 0)
	}
	return dst
}

func (f form) appendInt(dst []byte, name string, n int) []byte {
	switch {
	case f == asText:
		return decimal.Append(f.start(dst, name, 'i'), n)
	case uint(n) <= math.MaxUint8: // as most are
		return append(dst, name[0], name[1], 'C', byte(n))
	}
	return samtag.AppendInt(append(dst, name[0], name[1]), int64(n))
}

func (f form) appendFloat(dst []byte, name string, x float32) []byte {
	if f == asBAM {
		return binary.LittleEndian.AppendUint32(f.start(dst, name, 'f'), math.Float32bits(x))
	}
	return strconv.AppendFloat(f.start(dst, name, 'f'), float64(x), 'g', -1, 32)
}

func (e *Encoder) appendTags(dst []byte, f form, r *Record, flags Flags) []byte {
	if r.Gapped != nil {
		dst = r.Gapped.appendTags(dst, f, flags, r.MateMapQ)
	} else {
		dst = e.appendUngappedTags(dst, f, r, flags)
	}
	if e.tags&TagHI != 0 && flags&unmapped == 0 {
		dst = f.appendInt(dst, "HI", tagCount(r.HitIndex))
	}
	if e.readGroup != "" {
		dst = f.endString(append(f.start(dst, "RG", 'Z'), e.readGroup...))
	}
	if len(r.Comment) > 0 {
		dst = e.appendComment(dst, f, r)
	}
	return dst
}

func (e *Encoder) appendUngappedTags(dst []byte, f form, r *Record, flags Flags) []byte {
	switch {
	case flags&unmapped != 0:
		dst = f.appendInt(dst, "X0", tagCount(r.Places))
	case f == asText && len(r.Mismatches) == 0 && r.Records == 1 && r.Places == 1 && e.tags&TagAS == 0: // as for most reads
		dst = decimal.Append(append(dst, "\tNM:i:0\tMD:Z:"...), r.Alignment.Length)
		dst = append(dst, "\tNH:i:1\tX0:i:1"...)
	default:
		dst = f.appendInt(dst, "NM", len(r.Mismatches))
		dst = f.endString(samtag.AppendMD(f.start(dst, "MD", 'Z'), r.Mismatches, r.Alignment.Length))
		dst = f.appendInt(dst, "NH", tagCount(r.Records))
		if e.tags&TagAS != 0 {
			dst = f.appendInt(dst, "AS", -len(r.Mismatches))
		}
		dst = f.appendInt(dst, "X0", tagCount(r.Places))
	}
	if e.tags&TagX1 != 0 {
		dst = f.appendInt(dst, "X1", tagCount(r.WorsePlaces))
	}
	if hasMappedMate(flags) {
		dst = f.endString(appendCigar(f.start(dst, "MC", 'Z'), &r.Mate, false))
		if e.tags&TagMQ != 0 {
			dst = f.appendInt(dst, "MQ", int(r.MateMapQ))
		}
	}
	return dst
}

func (g *Gapped) appendTags(dst []byte, f form, flags Flags, mateMapQ uint8) []byte {
	if flags&unmapped == 0 {
		dst = f.appendInt(dst, "NM", g.Edits)
		dst = f.endString(append(f.start(dst, "MD", 'Z'), g.MD...))
		dst = f.appendInt(dst, "AS", g.Score)
		if g.NextScore >= 0 {
			dst = f.appendInt(dst, "XS", g.NextScore)
		}
		if g.HasDivergence {
			dst = f.appendFloat(dst, "de", g.Divergence)
		}
	}
	if hasMappedMate(flags) {
		dst = f.endString(samtag.AppendCIGAR(f.start(dst, "MC", 'Z'), g.MateCIGAR, false))
		dst = f.appendInt(dst, "MQ", int(mateMapQ))
	}
	if len(g.Parts) > 0 {
		dst = f.endString(append(f.start(dst, "SA", 'Z'), g.Parts...))
	}
	if len(g.Others) > 0 {
		dst = f.endString(append(f.start(dst, "XA", 'Z'), g.Others...))
	}
	return dst
}
