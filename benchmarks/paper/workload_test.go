package main

import (
	"bytes"
	"math"
	"strings"
	"testing"
	"time"
)

func TestEntropy(t *testing.T) {
	// After 0 comes 0 or 1 equally often, and after two symbols the next is certain.
	codes := bytes.Repeat([]byte{0, 0, 1, 1}, 10_000)
	for k, want := range []float64{1, 1, 0} {
		if got := entropy(codes, 2, k); math.Abs(got-want) > 1e-3 {
			t.Errorf("H_%d = %v, want %v", k, got, want)
		}
	}
}

func TestRaceRefusesCountsThatDiffer(t *testing.T) {
	always := func(count int) counter[byte] {
		return func([][]byte) ([]int, time.Duration) { return []int{count}, time.Millisecond }
	}
	if times, err := race([]byte("abc"), 1, 2, always(1), always(1)); err != nil || times[1] != 1000 {
		t.Errorf("equal counts give %v, %v", times, err)
	}
	if _, err := race([]byte("abc"), 1, 2, always(1), always(2)); err == nil || !strings.Contains(err.Error(), "count differently") {
		t.Errorf("unequal counts give %v", err)
	}
}
