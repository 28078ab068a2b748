package index

import (
	"slices"

	"github.com/gmap/gmap/index/internal/layout"
	"github.com/gmap/gmap/index/internal/packed"
)

// Symbol lists the types that a text may be made of. Symbols are equal if their values are.
type Symbol interface {
	~int8 | ~int16 | ~int32 | ~int64 | ~int | ~uint8 | ~uint16 | ~uint32 | ~uint64 | ~uint
}

// smallSymbols bounds the values whose codes are looked up and not searched for.
const smallSymbols = 1 << 21

// A symbolTable numbers the distinct symbols of a text, so that its codes are as
// short as they can be.
type symbolTable struct {
	values  []uint64 // by code, rising
	small   []int32  // one more than each small value's code, or 0
	width   int
	letters *letters // the symbols that are bytes
}

func newSymbolTable(values []uint64) *symbolTable {
	t := &symbolTable{values: values, width: packed.WidthFor(len(values))}
	for code, value := range values {
		if value < smallSymbols {
			t.small = append(t.small, make([]int32, max(0, int(value)+1-len(t.small)))...)
			t.small[value] = int32(code) + 1
		}
	}
	t.letters = t.byteLetters()
	return t
}

// distinctValues lists the symbols that a text's table needs, rising.
func distinctValues[S Symbol](text []S) []uint64 {
	var seen []bool
	var values, large []uint64
	for _, symbol := range text {
		value := uint64(symbol)
		if value >= smallSymbols {
			if len(large) == cap(large) { // so that it follows the alphabet and not the text
				slices.Sort(large)
				large = slices.Compact(large)
				large = slices.Grow(large, len(large)+1024)
			}
			large = append(large, value)
			continue
		}
		if int(value) >= len(seen) {
			seen = append(seen, make([]bool, int(value)+1-len(seen))...)
		}
		seen[value] = true
	}
	for value, occurs := range seen {
		if occurs {
			values = append(values, uint64(value))
		}
	}
	slices.Sort(large)
	values = append(values, slices.Compact(large)...)
	if len(values) > 128 && values[len(values)-1] < 256 {
		// Codes are as wide as bytes anyway, so let bytes be their own: patterns then need no packing.
		values = values[:0]
		for value := range seen {
			values = append(values, uint64(value))
		}
	}
	return values
}

// code returns a value's code, or -1.
func (t *symbolTable) code(value uint64) int {
	if value < uint64(len(t.small)) {
		return int(t.small[value]) - 1
	}
	if code, ok := slices.BinarySearch(t.values, value); ok {
		return code
	}
	return -1
}

func (t *symbolTable) byteLetters() *letters {
	var bytes []byte
	for _, value := range t.values[:min(len(t.values), 256)] {
		if value < 256 {
			bytes = append(bytes, byte(value))
		}
	}
	alphabet := layout.NewAlphabet(string(bytes), false)
	alphabet.Width = t.width
	l := newLetters(alphabet)
	l.verbatim = t.width == 8 && t.values[len(t.values)-1] == uint64(len(t.values)-1)
	return l
}

// packSymbols writes codes to dst, which has packed.WordsFor words for them. It
// reports false if it finds a symbol that has no code.
func packSymbols[S Symbol](dst []uint64, t *symbolTable, symbols []S) bool {
	if bytes, ok := any(symbols).([]byte); ok {
		return t.letters.Pack(dst, bytes) == len(bytes)
	}
	clear(dst)
	for i, symbol := range symbols {
		code := t.code(uint64(symbol))
		if code < 0 {
			return false
		}
		packed.OrBits(dst, i*t.width, uint64(code))
	}
	return true
}
