package mismatch

import (
	"math/bits"
	"slices"
)

// A sorter puts hits in order. Keys are hashes, so one pass over buckets of them
// nearly does it: several times as fast as sorting by comparisons.
type sorter struct {
	spare []hit
	next  []int32 // where each bucket's next hit goes, and so at last its end
}

// byPattern sorts the hits of patterns numbered below a limit.
func (s *sorter) byPattern(hits []hit, patterns int) {
	s.distribute(hits, patterns, func(h *hit) int { return h.class.pattern() })
	for len(hits) > 0 {
		n := 1
		for n < len(hits) && hits[n].class.pattern() == hits[0].class.pattern() {
			n++
		}
		s.onePattern(hits[:n])
		hits = hits[n:]
	}
}

const fewHits = 12

func (s *sorter) onePattern(hits []hit) {
	if len(hits) <= fewHits {
		insertionSort(hits)
		return
	}
	keyBits := max(0, bits.Len(uint(len(hits)))-2)
	fewest, most := MaxMismatches, 0
	for i := range hits {
		fewest = min(fewest, hits[i].class.mismatches())
		most = max(most, hits[i].class.mismatches())
		if hits[i].class.penalty() != 0 {
			keyBits = 0 // penalties come before keys
		}
	}
	buckets := (most - fewest + 1) << keyBits
	s.distribute(hits, buckets, func(h *hit) int {
		return (h.class.mismatches()-fewest)<<keyBits | int(h.key>>(64-keyBits))
	})
	from := int32(0)
	for _, to := range s.next[:buckets] {
		if to-from <= fewHits {
			insertionSort(hits[from:to])
		} else {
			slices.SortFunc(hits[from:to], compareHits)
		}
		from = to
	}
}

// distribute sorts hits by their buckets.
func (s *sorter) distribute(hits []hit, buckets int, bucketOf func(*hit) int) {
	s.spare = append(s.spare[:0], hits...)
	s.next = append(s.next[:0], make([]int32, buckets+1)...)
	for i := range hits {
		s.next[bucketOf(&hits[i])+1]++
	}
	for bucket := range buckets {
		s.next[bucket+1] += s.next[bucket]
	}
	for i := range s.spare {
		slot := &s.next[bucketOf(&s.spare[i])]
		hits[*slot] = s.spare[i]
		*slot++
	}
}

func insertionSort(hits []hit) {
	for i := 1; i < len(hits); i++ {
		for j := i; j > 0 && hits[j].before(&hits[j-1]); j-- {
			hits[j], hits[j-1] = hits[j-1], hits[j]
		}
	}
}

func compareHits(a, b hit) int {
	if a.before(&b) {
		return -1
	}
	return 1 // no two are equal
}
