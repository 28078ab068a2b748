package patternfile

import (
	"bytes"
	"errors"
	"io"
	"unicode"

	"github.com/gmap/gmap/internal/input"
)

var errOpenQuote = errors.New("a quote opens a cell on this line, and none closes it")

// A row is a table's cells, without their quotes and outer blanks.
type row struct {
	line    int64 // where it starts
	cells   [][]byte
	wrapped [][]byte // the text between each two quotes that are on different lines
}

// cell returns nothing for a column that the row lacks.
func (r row) cell(column int) []byte {
	if column < 0 || column >= len(r.cells) {
		return nil
	}
	return r.cells[column]
}

// isComment reports whether the row starts as a comment does. Since names such as "#1"
// do too, a row that has a sequence in its place is data all the same.
func (r row) isComment() bool {
	first := r.cell(0)
	return len(first) > 0 && (first[0] == '#' || first[0] == ';')
}

// A rowReader splits a text into rows, with the quoting of RFC 4180.
//
// encoding/csv is not used. It either refuses the stray quotes of typed tables or lets
// one swallow the rest of the file, has no bound on a row, and knows no CR line ends.
type rowReader struct {
	text      *input.Scanner
	separator byte

	buf     []byte // the current row's lines
	cells   [][]byte
	wrapped [][]byte
}

// next returns the next row that is not empty, which is valid until the next call, or io.EOF.
// With any other error, the row has only its line.
func (r *rowReader) next() (row, error) {
	for {
		line := r.text.Line()
		var ok bool
		r.buf, ok = r.text.ReadLine(r.buf[:0])
		isEmpty, err := r.split()
		switch {
		case r.text.Err() != nil:
			return row{line: line}, r.text.Err()
		case err != nil:
			return row{line: line}, err
		case !ok:
			return row{}, io.EOF
		case !isEmpty:
			return row{line, r.cells, r.wrapped}, nil
		}
	}
}

// split cuts the current line into cells, and takes more lines where a quoted cell goes on.
func (r *rowReader) split() (isEmpty bool, err error) {
	r.cells = r.cells[:0]
	r.wrapped = r.wrapped[:0]
	isEmpty = true
	for start := 0; start <= len(r.buf); {
		end := r.cellEnd(start)
		cell := trim(r.buf[start:end])
		if len(cell) > 0 && cell[0] == '"' {
			cell, end, err = r.quotedCell(start)
			if err != nil {
				return false, err
			}
		}
		r.cells = append(r.cells, cell)
		isEmpty = isEmpty && len(cell) == 0
		start = end + 1
	}
	return isEmpty, nil
}

// cellEnd returns where the next separator is, or the end of the line.
func (r *rowReader) cellEnd(from int) int {
	n := bytes.IndexByte(r.buf[from:], r.separator)
	if n < 0 {
		return len(r.buf)
	}
	return from + n
}

// quotedCell reads the cell at start, whose first character after any blanks is a quote.
func (r *rowReader) quotedCell(start int) (cell []byte, end int, err error) {
	firstLineEnd := len(r.buf)
	opening := start + bytes.IndexByte(r.buf[start:], '"')
	closing, ok := r.closingQuote(opening + 1)
	if !ok {
		return nil, 0, errOpenQuote
	}
	end = r.cellEnd(closing)
	switch {
	case len(trim(r.buf[closing+1:end])) == 0:
		cell = r.buf[opening+1 : closing]
		if len(r.buf) > firstLineEnd {
			r.wrapped = append(r.wrapped, cell)
		}
		if bytes.IndexByte(cell, '"') >= 0 {
			cell = bytes.ReplaceAll(cell, []byte(`""`), []byte(`"`))
		}
		return trim(cell), end, nil
	case len(r.buf) > firstLineEnd:
		return nil, 0, errOpenQuote
	}
	return trim(r.buf[start:end]), end, nil // the quotes are part of the text, as in: "best" primer
}

// closingQuote finds the next quote that is not doubled, and adds lines to the row until there is one.
func (r *rowReader) closingQuote(from int) (at int, ok bool) {
	for at = from; len(r.buf) <= input.MaxLine; {
		n := bytes.IndexByte(r.buf[at:], '"')
		if n < 0 {
			at = len(r.buf)
			r.buf, ok = r.text.ReadLine(append(r.buf, '\n'))
			if !ok {
				break
			}
			continue
		}
		at += n
		if !bytes.HasPrefix(r.buf[at:], []byte(`""`)) {
			return at, true
		}
		at += 2
	}
	return 0, false
}

// trim removes outer blanks, and the invisible characters that come with pasted text.
func trim(cell []byte) []byte {
	if len(cell) == 0 || input.Graphic.Has(cell[0]) && input.Graphic.Has(cell[len(cell)-1]) {
		return cell
	}
	return bytes.TrimFunc(cell, isInvisible)
}

func isInvisible(c rune) bool { return unicode.IsSpace(c) || unicode.Is(unicode.Cf, c) }
