package radix

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestSortsAsByComparing(t *testing.T) {
	type item = [3]uint64
	r := rand.New(rand.NewPCG(1, 2))
	var s Sorter[item]
	for _, n := range []int{0, 1, insertionLimit, insertionLimit + 1, 1000, 3 * scratchItems} {
		for name, draw := range map[string]func() uint64{
			"uniform": r.Uint64,
			"few":     func() uint64 { return 1<<63 - 1 + r.Uint64N(3) },
			"skewed":  func() uint64 { return r.Uint64() >> r.IntN(65) },
		} {
			items := make([]item, n)
			for i := range items {
				items[i] = item{draw(), draw(), draw()}
			}
			want := slices.SortedFunc(slices.Values(items), func(a, b item) int { return slices.Compare(a[:], b[:]) })
			s.SortByWords(items, 0, 2)
			if !slices.Equal(items, want) {
				t.Errorf("%d %s keys are not sorted", n, name)
			}
		}
	}
	if cap(s.scratch) > scratchItems {
		t.Errorf("the scratch has grown to %d items", cap(s.scratch))
	}
}

func TestRefusesKeyOutsideItem(t *testing.T) {
	defer func() {
		if recover() == nil {
			t.Error("items of 4 bytes were sorted by a key of 8")
		}
	}()
	new(Sorter[uint32]).Sort([]uint32{2, 1})
}
