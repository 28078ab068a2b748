package samtag

import (
	"bytes"
	"slices"

	"github.com/gmap/gmap/internal/nucleotide"
)

// Items returns the number of an array's numbers, or else of a value's characters.
func Items(field []byte) int {
	if field[3] == 'B' {
		return bytes.Count(field, []byte{','})
	}
	return len(Value(field))
}

// AppendClipped appends a valid string or array without so many of its first and last items.
func AppendClipped(dst, field []byte, first, last int) []byte {
	if field[3] != 'B' {
		return append(append(dst, field[:len("t0:Z:")]...), field[len("t0:Z:")+first:len(field)-last]...)
	}
	head, items := field[:len("tp:B:c")], field[len("tp:B:c"):] // each item follows a comma
	for range last {
		items = items[:bytes.LastIndexByte(items, ',')]
	}
	for range first {
		items = items[1+bytes.IndexByte(items[1:], ','):]
	}
	return append(append(dst, head...), items...)
}

// Turn rewrites an AlongSeq or AlongQual field in place, for the other strand.
func Turn(field []byte) {
	value := Value(field)
	switch {
	case string(field[:2]) == "E2":
		copy(value, nucleotide.Append(nil, value, true))
	case field[3] == 'B':
		_, numbers, _ := bytes.Cut(value, []byte{','})
		slices.Reverse(numbers)
		for number := range bytes.SplitSeq(numbers, []byte{','}) {
			slices.Reverse(number)
		}
	default:
		slices.Reverse(value)
	}
}
