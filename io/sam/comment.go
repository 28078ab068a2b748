package sam

import (
	"bytes"
	"math"
	"slices"
	"strconv"
)

// A comment is made of tags if each of its tab-separated fields is a valid tag and no
// name repeats. Encoding it as BAM is the test, so that both formats always agree.

func (e *Encoder) appendCommentSAM(dst, comment []byte) []byte {
	scratch, ok := e.appendBinaryTags(dst, comment)
	dst = scratch[:len(dst)]
	if !ok {
		return appendPrintable(append(dst, "\tCO:Z:"...), comment)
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
	return append(appendPrintable(append(tagged[:len(dst)], "COZ"...), comment), 0)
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

// appendPrintable appends text with a space for each tab and \xNN for each other byte that a Z tag forbids.
func appendPrintable(dst, text []byte) []byte {
	const hex = "0123456789abcdef"
	for _, c := range text {
		switch {
		case c == '\t':
			dst = append(dst, ' ')
		case c < ' ' || c > '~':
			dst = append(dst, '\\', 'x', hex[c>>4], hex[c&15])
		default:
			dst = append(dst, c)
		}
	}
	return dst
}

func (e *Encoder) appendBinaryTags(dst, comment []byte) (_ []byte, ok bool) {
	seen := make([][2]byte, 0, 32)
	for field := range bytes.SplitSeq(comment, []byte{'\t'}) {
		if len(field) < 5 || !isTagName(field[0], field[1]) || field[2] != ':' || field[4] != ':' ||
			slices.Contains(seen, [2]byte(field)) {
			return dst, false
		}
		seen = append(seen, [2]byte(field))
		start := len(dst)
		if dst, ok = appendTagValue(append(dst, field[:2]...), field[3], field[5:]); !ok {
			return dst, false
		}
		if e.writesTag(field[:2]) {
			dst = dst[:start]
		}
	}
	return dst, true
}

// appendTagValue appends a tag's type and value, if they are valid (SAM 1.6, section 1.5).
func appendTagValue(dst []byte, kind byte, value []byte) (_ []byte, ok bool) {
	switch kind {
	case 'A':
		return append(append(dst, kind), value...), len(value) == 1 && value[0] != ' ' && isPrintable(value)
	case 'Z':
		return append(append(append(dst, kind), value...), 0), isPrintable(value)
	case 'H':
		return append(append(append(dst, kind), value...), 0), len(value)%2 == 0 && consistsOf(value, "0123456789ABCDEF")
	case 'f':
		return appendFloat(append(dst, kind), value)
	case 'i':
		if n, ok := parseInt(value); ok && math.MinInt32 <= n && n <= math.MaxUint32 {
			return appendTypedInt(dst, n), true
		}
	case 'B':
		if len(value) == 1 || len(value) > 1 && value[1] == ',' {
			return appendArray(append(dst, kind), value[0], value[1:])
		}
	}
	return dst, false
}

// appendArray appends an array of the given type, each of whose items follows a comma.
func appendArray(dst []byte, kind byte, items []byte) (_ []byte, ok bool) {
	t := slices.IndexFunc(intTypes[:], func(t intType) bool { return t.code == kind })
	if t < 0 && kind != 'f' {
		return dst, false
	}
	dst = appendInt32(append(dst, kind), bytes.Count(items, []byte{','}))
	if len(items) == 0 {
		return dst, true
	}
	for item := range bytes.SplitSeq(items[1:], []byte{','}) {
		if kind == 'f' {
			dst, ok = appendFloat(dst, item)
		} else {
			n, valid := parseInt(item)
			dst, ok = intTypes[t].append(dst, n), valid && intTypes[t].holds(n)
		}
		if !ok {
			return dst, false
		}
	}
	return dst, true
}

func parseInt(text []byte) (n int64, ok bool) {
	n, err := strconv.ParseInt(string(text), 10, 64)
	return n, err == nil
}

func appendFloat(dst, text []byte) (_ []byte, ok bool) {
	f, err := strconv.ParseFloat(string(text), 32)
	// Go also reads "inf", "0x1p2" and "1.", which SAM does not.
	_, fraction, point := bytes.Cut(text, []byte{'.'})
	ok = err == nil && consistsOf(text, "0123456789+-.eE") && (!point || len(fraction) > 0 && isDigit(fraction[0]))
	return appendInt32(dst, int(math.Float32bits(float32(f)))), ok
}

func consistsOf(text []byte, set string) bool { return len(bytes.TrimLeft(text, set)) == 0 }

func isPrintable(text []byte) bool {
	return !slices.ContainsFunc(text, func(c byte) bool { return c < ' ' || c > '~' })
}

func isTagName(first, second byte) bool {
	return isLetter(first) && (isLetter(second) || isDigit(second))
}

func isLetter(c byte) bool { return 'a' <= c|0x20 && c|0x20 <= 'z' }
func isDigit(c byte) bool  { return '0' <= c && c <= '9' }
