package backward

import (
	"math/bits"
	"sync"

	"github.com/gmap/gmap/index/bwtrev"
	"github.com/gmap/gmap/index/internal/packed"
)

// A Root lists the rows of every string of a few bases, which spares a search its
// first and widest steps. It takes milliseconds to fill, so no file stores one: the
// first batch fills it, and all goroutines share it.
type Root struct {
	length int
	ranges func() []bwtrev.Range // by the packed string
}

const (
	rowsPerEntry  = 256 // keeps the table within a quarter of two bits a row
	maxRootLength = 10
)

// A Branching transform extends many ranges at once by each base, on a verified file.
type Branching interface {
	Rows() int
	ChildrenAll(ranges []bwtrev.Range, children [][4]bwtrev.Range)
}

// NewRoot returns a transform's root, without reading the transform.
func NewRoot(bwt Branching) *Root {
	length := min(max(1, (bits.Len(uint(bwt.Rows()/rowsPerEntry))-1)/2), maxRootLength)
	return &Root{length, sync.OnceValue(func() []bwtrev.Range { return fillRoot(bwt, length) })}
}

// fillRoot goes a level at a time. Packing puts a string's last base on top, so each
// level starts with the children by A, which replace their parents.
func fillRoot(bwt Branching, length int) []bwtrev.Range {
	ranges := make([]bwtrev.Range, 1<<(2*length))
	ranges[0].Hi = bwt.Rows()
	children := make([][4]bwtrev.Range, 256)
	for parents := 1; parents < len(ranges); parents *= 4 {
		for first := 0; first < parents; first += len(children) {
			burst := ranges[first:min(parents, first+len(children))]
			bwt.ChildrenAll(burst, children)
			for i := range burst {
				for code, child := range children[i] {
					ranges[code*parents+first+i] = child
				}
			}
		}
	}
	return ranges
}

// key returns the entry for the pattern that starts at a base.
func (r *Root) key(patterns packed.Array, at int) int {
	return int(patterns.Window(at) & packed.Mask(2*r.length))
}

// Length returns the number of bases in the table's strings.
func (r *Root) Length() int { return r.length }

// LookUpAll gives the rows of each packed string, on a verified file. Its loop is
// so short that the processor overlaps the misses by itself.
func (r *Root) LookUpAll(keys []int, rows []bwtrev.Range) {
	ranges := r.ranges()
	for i, key := range keys {
		rows[i] = ranges[key]
	}
}
