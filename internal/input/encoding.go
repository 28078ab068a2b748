package input

import (
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

const byteOrderMark = "\ufeff"

// wideEncoding returns the encoding of a text that starts with head if that is
// UTF-16 or UTF-32, and otherwise nil. Without a byte-order mark, the zero
// halves of the first two characters tell. The mark is left to the Scanner.
func wideEncoding(head []byte) encoding.Encoding {
	var first [4]byte
	n := copy(first[:], head)
	ascii := func(low, high int) bool { return n == 4 && first[high] == 0 && '\t' <= first[low] && first[low] <= '~' }
	switch {
	case string(first[:n]) == "\xff\xfe\x00\x00":
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)
	case string(first[:n]) == "\x00\x00\xfe\xff":
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)
	case string(first[:2]) == "\xff\xfe", ascii(0, 1) && ascii(2, 3):
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case string(first[:2]) == "\xfe\xff", ascii(1, 0) && ascii(3, 2):
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	}
	return nil
}
