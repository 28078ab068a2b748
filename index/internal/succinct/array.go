// Package succinct holds packed arrays and static sets of integers that live in
// sections of an index file, and are checked as they are read.
//
// Whatever is built here holds memory outside the Go heap until it is freed.
package succinct

import (
	"github.com/gmap/gmap/index/internal/container"
	"github.com/gmap/gmap/index/internal/packed"
	"github.com/gmap/gmap/index/internal/prefetch"
	"github.com/gmap/gmap/internal/memory"
)

// An Array is a packed array of values below a limit.
type Array struct {
	values packed.Array
	file   *container.File // nil unless loaded
}

// NewArray returns n zeros.
func NewArray(n, limit int) Array {
	width := packed.WidthFor(limit)
	return Array{values: packed.Array{Words: memory.Alloc[uint64](packed.WordsFor(n, width)), Width: width}}
}

// ArrayBytes returns the size of an array, given what NewArray is given.
func ArrayBytes(n, limit int) int { return 8 * packed.WordsFor(n, packed.WidthFor(limit)) }

// LoadArray returns the array that Save wrote, given what NewArray was given.
func LoadArray(f *container.File, name string, n, limit int) Array {
	width := packed.WidthFor(limit)
	return Array{packed.Array{Words: f.Unchecked(name, packed.WordsFor(n, width)), Width: width}, f}
}

// Save writes the array as a section.
func (a *Array) Save(w *container.Writer, name string) { w.Words(name, a.values.Words) }

// Free releases an array from NewArray.
func (a *Array) Free() { memory.Free(&a.values.Words) }

// Set stores value i, which must still be zero.
func (a *Array) Set(i, value int) { a.values.Set(i, value) }

// SetShared is Set for goroutines that fill one array together.
func (a *Array) SetShared(i, value int) { a.values.SetShared(i, value) }

// At returns value i.
func (a *Array) At(i int) int {
	a.file.Check(a.values.Span(i, i))
	return a.values.At(i)
}

// Pair returns values i and i+1.
func (a *Array) Pair(i int) (int, int) {
	if a.file != nil {
		a.file.Check(a.values.Span(i, i+1))
	}
	width := a.values.Width
	if width > 32 {
		return a.values.At(i), a.values.At(i + 1)
	}
	both, mask := a.values.Window(i), uint64(1)<<(width&63)-1
	return int(both & mask), int(both >> (width & 63) & mask)
}

// Prefetch starts loading value i.
func (a *Array) Prefetch(i int) { prefetch.Line(&a.values.Words[i*a.values.Width>>6]) }

// search returns the first index from lo to hi-1 whose value is at least
// target, or hi. Those values must not fall.
func (a *Array) search(lo, hi, target int) int {
	a.file.Check(a.values.Span(lo, hi))
	for lo < hi {
		if middle := (lo + hi) >> 1; a.values.At(middle) < target {
			lo = middle + 1
		} else {
			hi = middle
		}
	}
	return lo
}
