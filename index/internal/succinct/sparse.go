package succinct

import (
	"math/bits"

	"github.com/gmap/gmap/index/internal/container"
)

// Sparse is a Set that also finds successors. It lists the low bits of its keys,
// and for each value of the high bits where those keys start. This is Elias and
// Fano's split with 8 to 16 keys to a bucket on average, which costs three more
// bits a key and saves the select query.
type Sparse struct {
	starts, lows   Array
	n, buckets     int
	shift          uint
	added, started int
}

func shapeSparse(n, limit int) *Sparse {
	shift := uint(bits.Len(uint(limit/max(n, 1)))) + 3
	return &Sparse{n: n, buckets: limit>>shift + 1, shift: shift}
}

// NewSparse returns an empty set that is to get n keys below limit.
func NewSparse(n, limit int) *Sparse {
	s := shapeSparse(n, limit)
	s.starts, s.lows = NewArray(s.buckets+1, n+1), NewArray(n, 1<<s.shift)
	return s
}

// LoadSparse returns the set that Save wrote, given what NewSparse was given.
func LoadSparse(f *container.File, name string, n, limit int) *Sparse {
	s := shapeSparse(n, limit)
	s.starts, s.lows = LoadArray(f, name+".starts", s.buckets+1, n+1), LoadArray(f, name, n, 1<<s.shift)
	return s
}

// Add appends a key, which must exceed all before it.
func (s *Sparse) Add(key int) {
	s.startBuckets(key >> s.shift)
	s.lows.Set(s.added, key&(1<<s.shift-1))
	s.added++
	if s.added == s.n {
		s.startBuckets(s.buckets)
	}
}

func (s *Sparse) startBuckets(last int) {
	for ; s.started <= last; s.started++ {
		s.starts.Set(s.started, s.added)
	}
}

// Index reports how many keys are smaller than key, and whether it is in the set.
func (s *Sparse) Index(key int) (int, bool) {
	from, to := s.starts.Pair(key >> s.shift)
	low := key & (1<<s.shift - 1)
	index := s.lows.search(from, to, low)
	return index, index < to && s.lows.At(index) == low
}

// Successor returns the least key that is not below the given one, if there is any.
func (s *Sparse) Successor(key int) (int, bool) {
	index, _ := s.Index(key)
	if index == s.n {
		return 0, false
	}
	// The key's bucket is the last that starts at or before it. Gallop there.
	bucket, stride := key>>s.shift, 1
	for bucket+stride < s.buckets && s.starts.At(bucket+stride) <= index {
		bucket += stride
		stride *= 2
	}
	bucket = s.starts.search(bucket+1, min(bucket+stride, s.buckets), index+1) - 1
	return bucket<<s.shift | s.lows.At(index), true
}

// Prefetch starts loading what Index reads first.
func (s *Sparse) Prefetch(key int) { s.starts.Prefetch(key >> s.shift) }

// Save writes the set, once all its keys are added.
func (s *Sparse) Save(w *container.Writer, name string) {
	s.starts.Save(w, name+".starts")
	s.lows.Save(w, name)
}

// Free releases a set from NewSparse.
func (s *Sparse) Free() {
	s.starts.Free()
	s.lows.Free()
}
