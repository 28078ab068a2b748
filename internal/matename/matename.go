// Package matename knows the endings by which read names tell mates apart.
package matename

import (
	"bytes"
	"strings"
)

const (
	separators = "/._-:#|"
	longest    = len("_reverse")
)

// words gives the number of the read that each word stands for.
var words = map[string]int{
	"f": 1, "fw": 1, "fwd": 1, "for": 1, "forward": 1, "f3": 1, "left": 1, "l": 1, "first": 1, "5p": 1, "p1": 1, "a": 1, "x": 1,
	"r": 2, "rv": 2, "rev": 2, "reverse": 2, "f5": 2, "right": 2, "second": 2, "3p": 2, "q1": 2, "p2": 2, "b": 2, "y": 2,
}

// Cut splits a name before an ending such as /3, _R2 or .fwd, and returns the
// number of the read that it stands for. Without one, ending is empty.
func Cut(name []byte) (stem, ending []byte, number int) {
	from := max(len(name)-longest, 1)
	if from >= len(name) {
		return name, nil, 0
	}
	at := bytes.LastIndexAny(name[from:], separators)
	if at < 0 {
		return name, nil, 0
	}
	stem, ending = name[:from+at], name[from+at:]
	number, ok := readNumber(ending[0], strings.ToLower(string(ending[1:])))
	if !ok {
		return name, nil, 0
	}
	return stem, ending, number
}

func readNumber(separator byte, word string) (number int, ok bool) {
	if number, ok := words[word]; ok || word == "" {
		return number, ok
	}
	last := len(word) - 1
	number = int(word[last]) - '0'
	// A run has at most two reads and two index reads. A higher number counts
	// something else, except after a slash, which serves no other purpose.
	if number < 0 || number > 9 || number > 4 && separator != '/' {
		return 0, false
	}
	switch word[:last] {
	case "", "r", "read", "mate", "end":
		return number, true
	}
	return 0, false
}

// Endings are those of a file's first and second mates. The zero value is none.
type Endings struct{ First, Second string }

// Of returns the endings of two names that differ in nothing else.
func Of(first, second []byte) (_ Endings, ok bool) {
	stem, a, _ := Cut(first)
	other, b, _ := Cut(second)
	if len(a) == 0 || len(b) == 0 || a[0] != b[0] || bytes.Equal(a, b) || !bytes.Equal(stem, other) {
		return Endings{}, false
	}
	return Endings{string(a), string(b)}, true
}

// Stem returns what is left of two names without these endings, or nil unless
// they have them and agree in the rest.
func (e Endings) Stem(first, second []byte) []byte {
	n := len(first) - len(e.First)
	if n <= 0 || n != len(second)-len(e.Second) || string(first[n:]) != e.First || string(second[n:]) != e.Second {
		return nil
	}
	if !bytes.Equal(first[:n], second[:n]) {
		return nil
	}
	return first[:n]
}

// InSeries reports whether name is stem, a separator and a number, as in SRR7.15.
func InSeries(name, stem []byte) bool {
	rest, ok := bytes.CutPrefix(name, stem)
	return ok && len(rest) > 1 && strings.IndexByte(separators, rest[0]) >= 0 && len(bytes.TrimLeft(rest[1:], "0123456789")) == 0
}
