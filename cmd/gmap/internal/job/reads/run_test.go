package reads

import (
	"io"
	"slices"
	"testing"

	"github.com/gmap/gmap/cmd/gmap/internal/job/pipeline"
)

// sizesAsked is a source of empty batches, as many as its capacity.
type sizesAsked []int

func (s *sizesAsked) Read(_ *Batch, size int) error {
	if len(*s) == cap(*s) {
		return io.EOF
	}
	*s = append(*s, size)
	return nil
}

type noCounts struct{}

func (*noCounts) Add(*noCounts) {}

func TestBatchesGrowOnlyIfAskedAndNotAtFirst(t *testing.T) {
	for grow, last := range map[bool]int{false: 100, true: 100 * growthFactor} {
		sizes := make(sizesAsked, 0, smallBatches+1)
		_, err := Run(Job{Reads: &sizes, BatchSize: 100, GrowBatches: grow}, func(*pipeline.Output, *noCounts) (Processor, error) {
			return func(*Batch) error { return nil }, nil
		})
		if want := append(slices.Repeat([]int{100}, smallBatches), last); err != nil || !slices.Equal(sizes, want) {
			t.Errorf("growing %v: sizes %v, %v", grow, sizes, err)
		}
	}
}
