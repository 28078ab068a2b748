package decimal

import (
	"fmt"
	"testing"
)

func TestAppendInterval(t *testing.T) {
	for power := 1; power <= 1e13; power *= 10 {
		for _, start := range []int{-power, power - 21, power - 1, power, 12*power + 345} {
			for _, length := range []int{-1, 0, 20, 999, 1000} {
				want := fmt.Sprintf("x%d\t%d", start, start+length)
				if got := AppendInterval([]byte("x"), start, start+length); string(got) != want {
					t.Errorf("got %q, want %q", got, want)
				}
			}
		}
	}
}
