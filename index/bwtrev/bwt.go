// Package bwtrev is the Burrows-Wheeler transform of the reversed text, the
// paper's B̄, which all three of its indexes search. Programs use it through
// package index.
//
// Sorting the suffixes of the reversed text is sorting the prefixes of the text
// by their last symbols, and this package speaks of prefixes throughout. A text
// T of n symbols has n+1 rows, one for each prefix T[:p], and p is the row's
// position. The row's symbol is T[p], the one that comes next. So the rows of a
// pattern are the places where it ends, the paper's backward step extends the
// pattern to the right, and LF leads from position p to p+1.
//
// Symbols are codes from 0 up, or Separator, which sorts first and matches
// nothing. A text starts and ends with a separator and never has two in a row.
// Row 0 is position 0, and position n has a separator that leads back to it.
package bwtrev

// Separator stands between contigs, and for a run of letters that match nothing.
const Separator = -1

// A Range is the rows from Lo up to, but not including, Hi.
type Range struct{ Lo, Hi int }

// Size returns the number of rows.
func (r Range) Size() int { return r.Hi - r.Lo }

// A Child is the range of a pattern followed by one more symbol.
type Child struct {
	Code int
	Range
}

// BWT is what searches need of every form of the transform.
type BWT interface {
	// Rows returns the number of rows, one more than the text's length.
	Rows() int
	// Extend is the backward step: from the rows of a pattern to the rows of
	// that pattern followed by code. Where there are none, Size is 0.
	Extend(r Range, code int) Range
	// Children appends the extensions of r that have at least minSize rows,
	// which is 1 or more, by rising code. A separator extends nothing.
	Children(dst []Child, r Range, minSize int) []Child
	// Next is LF: it returns a row's symbol and the row of the next position.
	Next(row int) (code, next int)
	// Position locates a row, in fewer than b steps of Next.
	Position(row int) int
	// Prefetch starts loading what a step from the row will read.
	Prefetch(row int)
}
