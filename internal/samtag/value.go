package samtag

import (
	"bytes"
	"encoding/binary"
	"math"
	"slices"
	"strconv"

	"github.com/gmap/gmap/internal/byteclass"
)

var printable = byteclass.New(func(b byte) bool { return ' ' <= b && b <= '~' })

// IsPrintable reports whether a Z tag can hold text.
func IsPrintable(text []byte) bool { return printable.Span(text) == len(text) }

// AppendPrintable appends text with a space for each tab and \xNN for each other byte that a Z tag forbids.
func AppendPrintable(dst, text []byte) []byte {
	const hex = "0123456789abcdef"
	for {
		n := printable.Span(text)
		dst = append(dst, text[:n]...)
		switch {
		case n == len(text):
			return dst
		case text[n] == '\t':
			dst = append(dst, ' ')
		default:
			dst = append(dst, '\\', 'x', hex[text[n]>>4], hex[text[n]&15])
		}
		text = text[n+1:]
	}
}

// IsName reports whether two characters make a tag's name.
func IsName(first, second byte) bool {
	return isLetter(first) && (isLetter(second) || isDigit(second))
}

func isLetter(c byte) bool { return 'a' <= c|0x20 && c|0x20 <= 'z' }
func isDigit(c byte) bool  { return '0' <= c && c <= '9' }

// HasForm reports whether field is laid out as NAME:TYPE:VALUE, valid or not.
func HasForm(field []byte) bool {
	return len(field) >= 5 && IsName(field[0], field[1]) && field[2] == ':' && field[4] == ':'
}

// Value returns the value of a field for which HasForm holds.
func Value(field []byte) []byte { return field[5:] }

// AppendBinary appends a field as BAM holds it, and reports whether the field
// is valid (SAM 1.6, section 1.5). If it is not, what was appended is of no use.
func AppendBinary(dst, field []byte) (_ []byte, ok bool) {
	if !HasForm(field) {
		return dst, false
	}
	dst = append(dst, field[:2]...)
	value := Value(field)
	switch kind := field[3]; kind {
	case 'A':
		return append(append(dst, kind), value...), len(value) == 1 && value[0] != ' ' && IsPrintable(value)
	case 'Z':
		return append(append(append(dst, kind), value...), 0), IsPrintable(value)
	case 'H':
		return append(append(append(dst, kind), value...), 0), len(value)%2 == 0 && consistsOf(value, "0123456789ABCDEF")
	case 'f':
		return appendFloat(append(dst, kind), value)
	case 'i':
		if n, length := parseInt(value); length > 0 && length == len(value) && math.MinInt32 <= n && n <= math.MaxUint32 {
			return AppendInt(dst, n), true
		}
	case 'B':
		if len(value) > 0 {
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
	dst = binary.LittleEndian.AppendUint32(append(dst, kind), uint32(bytes.Count(items, []byte{','})))
	for len(items) > 0 {
		if items[0] != ',' {
			return dst, false
		}
		var length int
		if kind == 'f' {
			item, _, _ := bytes.Cut(items[1:], []byte{','})
			length = len(item)
			dst, ok = appendFloat(dst, item)
		} else {
			var n int64
			n, length = parseInt(items[1:])
			dst = intTypes[t].append(dst, n)
			ok = length > 0 && intTypes[t].holds(n)
		}
		if !ok {
			return dst, false
		}
		items = items[1+length:]
	}
	return dst, true
}

// parseInt returns the integer that text starts with and its length, which is 0
// if there is none. One too large for any tag stays so. Arrays hold a number
// per base, and strconv would need each to be cut out first.
func parseInt(text []byte) (n int64, length int) {
	start := 0
	if len(text) > 0 && (text[0] == '-' || text[0] == '+') {
		start = 1
	}
	for length = start; length < len(text) && isDigit(text[length]); length++ {
		n = min(10*n+int64(text[length]-'0'), 1<<40)
	}
	switch {
	case length == start:
		return 0, 0
	case text[0] == '-':
		return -n, length
	}
	return n, length
}

func appendFloat(dst, text []byte) (_ []byte, ok bool) {
	f, err := strconv.ParseFloat(string(text), 32)
	// Go also reads "inf", "0x1p2" and "1.", which SAM does not.
	_, fraction, point := bytes.Cut(text, []byte{'.'})
	ok = err == nil && consistsOf(text, "0123456789+-.eE") && (!point || len(fraction) > 0 && isDigit(fraction[0]))
	return binary.LittleEndian.AppendUint32(dst, math.Float32bits(float32(f))), ok
}

func consistsOf(text []byte, set string) bool { return len(bytes.TrimLeft(text, set)) == 0 }

// An intType is one of BAM's integer types.
type intType struct {
	code     byte
	size     int
	min, max int64
}

// intTypes lists the types from the one that samtools prefers.
var intTypes = [...]intType{
	{'C', 1, 0, math.MaxUint8}, {'c', 1, math.MinInt8, math.MaxInt8},
	{'S', 2, 0, math.MaxUint16}, {'s', 2, math.MinInt16, math.MaxInt16},
	{'I', 4, 0, math.MaxUint32}, {'i', 4, math.MinInt32, math.MaxInt32},
}

func (t *intType) holds(n int64) bool { return t.min <= n && n <= t.max }

func (t *intType) append(dst []byte, n int64) []byte {
	return binary.LittleEndian.AppendUint32(dst, uint32(n))[:len(dst)+t.size]
}

// AppendInt appends the smallest of BAM's types that holds n, and n. Some type must.
func AppendInt(dst []byte, n int64) []byte {
	i := 0
	for !intTypes[i].holds(n) {
		i++
	}
	return intTypes[i].append(append(dst, intTypes[i].code), n)
}
