package succinct

import "github.com/gmap/gmap/index/internal/container"

// A Set is a bit vector with rank: a fixed number of keys below a limit.
type Set interface {
	// Add appends a key, which must exceed all before it.
	Add(key int)
	// Index reports whether key is in the set and, if so, how many keys are smaller.
	Index(key int) (int, bool)
	// Prefetch starts loading what Index reads first.
	Prefetch(key int)
	// Save writes the set, once all its keys are added.
	Save(w *container.Writer, name string)
	// Free releases a set from NewSet.
	Free()
}

// isDense picks a bit per possible key where that is about as small as a list.
func isDense(n, limit int) bool { return limit <= 12*n }

// NewSet returns an empty set that is to get n keys below limit.
func NewSet(n, limit int) Set {
	if isDense(n, limit) {
		return newDense(limit)
	}
	return NewSparse(n, limit)
}

// SetBytes returns the size of a set, given what NewSet is given.
func SetBytes(n, limit int) int {
	if isDense(n, limit) {
		return 8 * denseWords(limit)
	}
	s := shapeSparse(n, limit)
	return ArrayBytes(s.buckets+1, n+1) + ArrayBytes(n, 1<<s.shift)
}

// LoadSet returns the set that Save wrote, given what NewSet was given.
func LoadSet(f *container.File, name string, n, limit int) Set {
	if isDense(n, limit) {
		return &dense{lines: f.Unchecked(name, denseWords(limit)), file: f}
	}
	return LoadSparse(f, name, n, limit)
}
