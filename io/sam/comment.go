package sam

import "github.com/gmap/gmap/internal/samtag"

// appendComment appends a comment as it is if it is made of tags: each of its tab-separated
// fields is a valid tag, and no name repeats. Otherwise it becomes CO:Z.
func (e *Encoder) appendComment(dst []byte, f form, r *Record) []byte {
	start := len(dst)
	var seen samtag.Names
	for field, rest := []byte(nil), r.Comment; rest != nil; {
		field, rest = samtag.Cut(rest)
		tagged, ok := f.appendField(dst, field)
		if !ok || !seen.Add(field) {
			return f.endString(samtag.AppendPrintable(f.start(dst[:start], "CO", 'Z'), r.Comment))
		}
		if !e.writesTag(field[:2], r.Gapped) {
			dst = tagged
		}
	}
	return dst
}

// appendField appends a tag that is given as text, and reports whether it is valid.
func (f form) appendField(dst, field []byte) (_ []byte, ok bool) {
	if f == asBAM {
		return samtag.AppendBinary(dst, field)
	}
	ok = samtag.Valid(field, dst)
	return append(append(dst, '\t'), field...), ok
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
