package input

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"
)

// An Error says where an input went wrong, and why, on one line.
type Error struct {
	File string
	Item string // such as `record 3 ("r3")`; may be empty
	Line int64  // from 1; 0 if the error has no line
	Err  error
}

func (e *Error) Error() string {
	place := e.File
	if strings.ContainsFunc(place, unicode.IsControl) {
		place = strconv.Quote(place)
	}
	separator := ": "
	if e.Item != "" {
		place += separator + e.Item
		separator = ", "
	}
	if e.Line > 0 {
		place += fmt.Sprintf("%sline %d", separator, e.Line)
	}
	return place + ": " + e.Err.Error()
}

func (e *Error) Unwrap() error { return e.Err }

// Quote returns text from an input in a form fit for a message: quoted,
// escaped and short.
func Quote(text []byte) string {
	const longest = 80
	if len(text) > longest {
		return strconv.Quote(string(text[:longest])) + "..."
	}
	return strconv.Quote(string(text))
}

// NameByte says in words which byte b is.
func NameByte(b byte) string {
	switch {
	case b == ' ':
		return "a space"
	case b == '\t':
		return "a tab"
	case '0' <= b && b <= '9':
		return fmt.Sprintf("the digit %c", b)
	case Graphic.Has(b):
		return fmt.Sprintf("'%c'", b)
	}
	return fmt.Sprintf("the byte 0x%02X", b)
}

// NotABase is the cause to report for a byte that stands among bases.
func NotABase(b byte) error {
	if b == '>' {
		return fmt.Errorf("%s among the bases; if files were joined, one lacked its final newline", NameByte(b))
	}
	return fmt.Errorf("%s among the bases, where only letters, '-', '.' and '*' may stand", NameByte(b))
}
