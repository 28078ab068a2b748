package texttest

import "slices"

// Repetitive returns the texts that are hardest to sort and to walk, by name.
// Each has n codes below 2, between two separators.
func Repetitive(n int) map[string][]int {
	fibonacci, previous := []int{0, 1}, []int{0}
	for len(fibonacci) < n {
		fibonacci, previous = slices.Concat(fibonacci, previous), fibonacci
	}
	var staircase []int // every level has a small branch that sorts after the large one
	for length := 1; len(staircase) < n; length++ {
		staircase = slices.Concat(staircase, []int{1}, make([]int, length))
	}
	rng := Random(n)
	tandem := func(period int) []int {
		unit := make([]int, period)
		for i := range unit {
			unit[i] = rng.IntN(2)
		}
		return slices.Repeat(unit, n/period+1)
	}
	texts := map[string][]int{
		"one letter": make([]int, n), "period 2": slices.Repeat([]int{0, 1}, n/2+1), "period 512": tandem(512),
		"Fibonacci": fibonacci, "staircase": staircase, "copies": tandem(n / 8),
	}
	for name, codes := range texts {
		texts[name] = slices.Concat([]int{separator}, codes[:n], []int{separator})
	}
	return texts
}
