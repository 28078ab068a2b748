package patternfile

import (
	"bytes"
	"fmt"
	"io"
	"unicode/utf8"

	"github.com/gmap/gmap/internal/input"
)

const (
	skippedSequence = "skipped as a title, a header or a comment, but it holds a sequence"
	splitSequence   = "a sequence seems to be spread over several cells, and is not searched whole; join them"
	swallowedRows   = "a quoted cell starts here that seems to hold further rows, which are not searched; is the quote a ditto mark?"
)

// A flaw is something that rows may have and that is worth one warning.
type flaw struct {
	rows      int
	firstLine int64
}

func (f *flaw) add(r row) {
	if f.rows == 0 {
		f.firstLine = r.line
	}
	f.rows++
}

func (f *flaw) report(warn func(string), file, cause string) {
	if f.rows > 0 {
		warn(fmt.Sprintf("%s: line %d: %s (rows like it in all: %d)", file, f.firstLine, cause, f.rows))
	}
}

// read visits the patterns of a table that text is at the start of.
func (l *layout) read(text *input.Scanner, warn func(string), visit Visitor) error {
	rows := rowReader{text: text, separator: l.separator}
	for _, advice := range l.advice {
		warn(text.Name() + ": " + advice)
	}
	var skipped, swallowed, split, joined, shifted, noSequence, legacyName flaw
	for {
		r, err := rows.next()
		if err == io.EOF {
			break
		}
		if err != nil {
			return text.Fail("", r.line, err)
		}
		if l.swallowsRows(r) {
			swallowed.add(r)
		}
		cell := r.cell(l.sequences)
		pattern := l.sequenceIn(cell)
		if l.splitsSequence(r, pattern) {
			split.add(r)
		}
		stranger := input.Letters.Span(pattern)
		switch {
		case r.line < l.bodyLine, l.repeatsHeader(r), r.isComment() && l.grade(pattern) == unlike:
			if l.skipsSequence(r) {
				skipped.add(r)
			}
			continue
		case r.line < l.firstLine, isMissing(pattern):
			noSequence.add(r)
			continue
		case stranger < len(pattern):
			item := fmt.Sprintf("column %d (%s)", l.sequences+1, input.Quote(cell))
			return text.Fail(item, r.line, input.NotABase(pattern[stranger]))
		case len(pattern) < len(cell) && joinsSequences(cell):
			joined.add(r)
		case l.isShifted(r, pattern):
			shifted.add(r)
		}
		name := r.cell(l.names)
		if len(name) == 0 {
			name = pattern
		}
		if !utf8.Valid(name) {
			legacyName.add(r)
		}
		if err := visit(string(name), pattern); err != nil {
			return err
		}
	}
	skipped.report(warn, text.Name(), skippedSequence)
	swallowed.report(warn, text.Name(), swallowedRows)
	split.report(warn, text.Name(), splitSequence)
	joined.report(warn, text.Name(), fmt.Sprintf("column %d seems to hold several sequences, which are searched as one; give each its own row", l.sequences+1))
	shifted.report(warn, text.Name(), fmt.Sprintf("column %d is searched, but the sequence seems to be in another", l.sequences+1))
	noSequence.report(warn, text.Name(), fmt.Sprintf("left out, as column %d has no sequence", l.sequences+1))
	legacyName.report(warn, text.Name(), "the name is not UTF-8, and is copied byte for byte; save the table as UTF-8")
	return nil
}

// repeatsHeader reports whether r is a header again, as where tables were joined.
func (l *layout) repeatsHeader(r row) bool {
	cell := r.cell(l.sequences)
	heading := l.header.cell(l.sequences)
	if len(heading) > 0 && bytes.Equal(cell, heading) && bytes.Equal(r.cell(l.names), l.header.cell(l.names)) {
		return true
	}
	return !l.protein && !all(dnaCodes, cell) && isSequenceHeading(cell)
}
