package sam

import (
	"bytes"
	"slices"

	"github.com/gmap/gmap/internal/samtag"
)

// A comment is made of tags if each of its tab-separated fields is a valid tag and no
// name repeats. Encoding it as BAM is the test, so that both formats always agree.

func (e *Encoder) appendCommentSAM(dst, comment []byte) []byte {
	scratch, ok := e.appendBinaryTags(dst, comment)
	dst = scratch[:len(dst)]
	if !ok {
		return samtag.AppendPrintable(append(dst, "\tCO:Z:"...), comment)
	}
	for field := range bytes.SplitSeq(comment, []byte{'\t'}) {
		if !e.writesTag(field[:2]) {
			dst = append(append(dst, '\t'), field...)
		}
	}
	return dst
}

func (e *Encoder) appendCommentBAM(dst, comment []byte) []byte {
	tagged, ok := e.appendBinaryTags(dst, comment)
	if ok {
		return tagged
	}
	return append(samtag.AppendPrintable(append(tagged[:len(dst)], "COZ"...), comment), 0)
}

// writesTag reports whether the tag is the encoder's own. A comment's copy
// describes some earlier alignment and is left out.
func (e *Encoder) writesTag(name []byte) bool {
	switch string(name) {
	case "NM", "MD", "NH", "X0", "MC":
		return true
	case "AS":
		return e.tags&TagAS != 0
	case "MQ":
		return e.tags&TagMQ != 0
	case "X1":
		return e.tags&TagX1 != 0
	}
	return string(name) == "RG" && e.readGroup != ""
}

func (e *Encoder) appendBinaryTags(dst, comment []byte) (_ []byte, ok bool) {
	seen := make([][2]byte, 0, 32)
	for field := range bytes.SplitSeq(comment, []byte{'\t'}) {
		start := len(dst)
		dst, ok = samtag.AppendBinary(dst, field)
		if !ok || slices.Contains(seen, [2]byte(field)) {
			return dst, false
		}
		seen = append(seen, [2]byte(field))
		if e.writesTag(field[:2]) {
			dst = dst[:start]
		}
	}
	return dst, true
}
