// Package longquery packs a DNA query that may be a whole chromosome, so that
// searches can take it a window at a time and in its own coordinates.
package longquery

import (
	"sort"

	"github.com/gmap/gmap/index/internal/packed"
	"github.com/gmap/gmap/index/internal/search"
)

// A Query is both strands of a sequence, in half a byte per letter. It is only read, so goroutines may share it.
type Query struct {
	// Bases holds the letters from position 0 on, and then their reverse complement.
	// A letter that matches nothing has an arbitrary code.
	Bases  packed.Array
	Mirror int // position p on one strand is Mirror-1-p on the other
	Length int // in letters

	stretches []search.Query
}

// New packs letters, and notes their longest runs of bases that have minStretch or more.
func New(letters []byte, minStretch int) *Query {
	half := (len(letters) + packed.BasesPerWord - 1) / packed.BasesPerWord
	words := make([]uint64, 2*half+2)
	q := &Query{Bases: packed.Array{Words: words, Width: 2}, Length: len(letters)}
	for at := 0; at < len(letters); {
		n := packRun(words, letters, at)
		if n >= minStretch {
			q.stretches = append(q.stretches, search.Query{Start: at, Length: n})
		}
		at += n
		for gap := at; at < len(letters) && letters[at] == letters[gap]; {
			at++
		}
	}
	q.Mirror = AddOtherStrand(words)
	return q
}

// packRun packs the bases from a position up to the next other letter, in place, and counts them.
func packRun(words []uint64, letters []byte, at int) int {
	word, used := at/packed.BasesPerWord, at%packed.BasesPerWord
	room := packed.BasesPerWord - used
	var head [2]uint64
	n := packed.Bases(head[:], letters[at:min(len(letters), at+room)])
	words[word] = words[word]&packed.Mask(2*used) | head[0]<<(2*used)
	if n < room {
		return n
	}
	return n + packed.Bases(words[word+1:], letters[at+n:])
}

// AddOtherStrand fills the second half of words with the reverse complement of
// the first, and returns their mirror. Two spare words follow the halves.
func AddOtherStrand(words []uint64) (mirror int) {
	half := len(words)/2 - 1
	for i, word := range words[:half] {
		words[2*half-1-i] = packed.ReverseComplement(word)
	}
	return 2 * half * packed.BasesPerWord
}

// Stretches returns the noted runs of bases that overlap the positions from to to-1, whole and in order.
func (q *Query) Stretches(from, to int) []search.Query {
	all := q.stretches
	first := sort.Search(len(all), func(i int) bool { return all[i].Start+all[i].Length > from })
	end := sort.Search(len(all), func(i int) bool { return all[i].Start >= to })
	return all[first:max(first, end)]
}
