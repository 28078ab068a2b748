package memory

import "testing"

func TestShrinkKeepsTheFront(t *testing.T) {
	for _, n := range []int{10, HugePage} {
		array := Alloc[uint32](n)
		for i := range array {
			array[i] = uint32(i)
		}
		array = Shrink(array, n/3)
		if len(array) != n/3 || array[n/3-1] != uint32(n/3-1) {
			t.Errorf("a third of %d elements ends with %d, at %d", n, array[len(array)-1], len(array)-1)
		}
		if last := array[:n][n-1]; n == HugePage && last != 0 {
			t.Errorf("the last page still holds %d", last)
		}
		Free(&array)
	}
}
