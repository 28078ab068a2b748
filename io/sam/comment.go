package sam

import "github.com/gmap/gmap/internal/samtag"

// A comment is made of tags if each of its tab-separated fields is a valid tag and no name repeats.

func (e *Encoder) appendCommentSAM(dst []byte, r *Record) []byte {
	comment := r.Comment
	start := len(dst)
	var seen samtag.Names
	for field, rest := []byte(nil), comment; rest != nil; {
		field, rest = samtag.Cut(rest)
		if !samtag.Valid(field, dst) || !seen.Add(field) {
			return samtag.AppendPrintable(append(dst[:start], "\tCO:Z:"...), comment)
		}
		if !e.writesTag(field[:2], r.Gapped) {
			dst = append(append(dst, '\t'), field...)
		}
	}
	return dst
}

func (e *Encoder) appendCommentBAM(dst []byte, r *Record) []byte {
	comment := r.Comment
	start := len(dst)
	var seen samtag.Names
	for field, rest := []byte(nil), comment; rest != nil; {
		field, rest = samtag.Cut(rest)
		tagged, ok := samtag.AppendBinary(dst, field)
		if !ok || !seen.Add(field) {
			return append(samtag.AppendPrintable(append(dst[:start], "COZ"...), comment), 0)
		}
		if !e.writesTag(field[:2], r.Gapped) {
			dst = tagged
		}
	}
	return dst
}

// writesTag reports whether the tag is the encoder's own. A comment's copy
// describes some earlier alignment and is left out.
func (e *Encoder) writesTag(name []byte, g *Gapped) bool {
	gapped := g != nil
	switch string(name) {
	case "NM", "MD", "NH", "X0", "MC":
		return true
	case "AS":
		return gapped || e.tags&TagAS != 0
	case "MQ":
		return gapped || e.tags&TagMQ != 0
	case "XS", "SA", "XA", "CG":
		return gapped
	case "de":
		return gapped && g.HasDivergence
	case "HI":
		return e.tags&TagHI != 0
	case "X1":
		return e.tags&TagX1 != 0
	}
	return string(name) == "RG" && e.readGroup != ""
}
