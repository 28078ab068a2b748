package aligner

import (
	"math"
	"slices"
	"sync"
	"unsafe"

	"github.com/gmap/gmap/align"
	"github.com/gmap/gmap/cmd/gmap/internal/job/reads"
	"github.com/gmap/gmap/index"
	"github.com/gmap/gmap/io/fastq"
)

const (
	// SamplePairs is how many of a lane's first pairs teach its insert sizes. A peak
	// that holds 2% of them still has 80.
	SamplePairs = 4000
	// sampleBytes ends a sample early, so that long or sparse pairs do not fill the memory.
	sampleBytes = 8 << 20
	// longestSampled keeps huge mates out of the sample, as a second aligner's memory for them would break the bound.
	longestSampled = 10_000
	// unknownMax is the longest proper insert if no mean is known. It is map's default.
	unknownMax = 1000
)

// Overrides are the values that the user gave, and are nil for those to be learned.
type Overrides struct {
	Orientation *align.Orientation
	Peak        *Peak
	Min, Max    *int
}

// A Peak describes insert sizes. The zero value says that they are unknown.
type Peak struct{ Mean, SD float64 }

// apply lets the given values replace the learned ones. A learned bound yields to a given one.
func (o *Overrides) apply(learned align.Inserts) align.Inserts {
	in := learned
	if o.Peak != nil {
		in = align.Inserts{Max: unknownMax}
		if o.Peak.Mean > 0 {
			in = align.InsertsAround(o.Peak.Mean, o.Peak.SD)
		}
		in.Orientation = learned.Orientation
	}
	if o.Orientation != nil {
		in.Orientation = *o.Orientation
	}
	if o.Min != nil {
		if *o.Min > in.Max {
			in.Max = *o.Min + min(in.Max-in.Min, math.MaxInt32-*o.Min)
		}
		in.Min = *o.Min
	}
	if o.Max != nil {
		if *o.Max < in.Min {
			in.Min = 0
		}
		in.Max = *o.Max
	}
	return in
}

// LaneInserts are those by which one lane's mates are paired.
type LaneInserts struct {
	align.Inserts
	Lane           int // from 0
	ConfidentPairs int // that they were learned from
}

// A sampler is a reads.Source that reads ahead from each lane's first pair, and
// learns the lane's inserts before it hands that pair out. So each file is read once.
type sampler struct {
	source reads.Source
	index  *index.Index
	opts   *Options

	held []*reads.Batch // read, but not handed out
	err  error          // follows them

	mu      sync.Mutex
	learned []LaneInserts // only Read appends to it
}

func (s *sampler) Read(b *reads.Batch, size int) error {
	if err := s.next(b, size); err != nil {
		return err
	}
	if n := len(s.learned); n > 0 && s.learned[n-1].Lane == b.Lane || firstPair(b) < 0 {
		return nil
	}
	lane, err := s.learn(b, size)
	s.mu.Lock()
	defer s.mu.Unlock()
	s.learned = append(s.learned, lane)
	return err
}

func (s *sampler) next(b *reads.Batch, size int) error {
	switch {
	case len(s.held) > 0:
		*b = *s.held[0]
		s.held = slices.Delete(s.held, 0, 1)
		return nil
	case s.err != nil:
		return s.err
	}
	return s.source.Read(b, size)
}

func firstPair(b *reads.Batch) int {
	return slices.IndexFunc(b.Records, func(r fastq.Record) bool { return r.Mate == 1 })
}

// learn takes the batch that holds a lane's first pair.
func (s *sampler) learn(first *reads.Batch, size int) (LaneInserts, error) {
	given := &s.opts.Given
	lane := LaneInserts{Lane: first.Lane}
	if given.Peak == nil || given.Orientation == nil {
		aligner, err := align.New(s.index, s.opts.Options)
		if err != nil {
			return lane, err
		}
		var among []align.Orientation
		if given.Orientation != nil {
			among = append(among, *given.Orientation)
		}
		lane.Inserts, lane.ConfidentPairs, err = aligner.LearnInserts(s.sample(first, size), among...)
		if err != nil {
			return lane, err
		}
	}
	lane.Inserts = given.apply(lane.Inserts)
	return lane, nil
}

// sample returns the lane's first pairs, which do not depend on where batches end.
func (s *sampler) sample(first *reads.Batch, size int) (mates []align.Read) {
	// Titles count apart: they change when reads are copied to BAM, and the copy should give the same sample.
	baseBytes, titleBytes := 0, 0
	rest := first.Records[firstPair(first):]
	for ahead := 0; ; ahead++ {
		for i := range rest {
			read := &rest[i]
			if read.Mate == 1 && max(len(read.Seq), len(rest[i+1].Seq)) <= longestSampled {
				mates = append(mates, align.Read{Bases: read.Seq}, align.Read{Bases: rest[i+1].Seq})
			}
			baseBytes += max(2*len(read.Seq), recordBytes) // with their qualities
			titleBytes += len(read.Name) + len(read.Comment)
			if len(mates) == 2*SamplePairs || max(baseBytes, titleBytes) >= sampleBytes {
				return mates
			}
		}
		b := s.peek(ahead, size)
		if b == nil || b.Lane != first.Lane {
			return mates
		}
		rest = b.Records
	}
}

// recordBytes is the memory that even the shortest read takes in a batch.
const recordBytes = int(unsafe.Sizeof(fastq.Record{}))

// peek returns the i-th of the coming batches, or nil if the reads end or fail before it.
// i is at most the number of those held.
func (s *sampler) peek(i, size int) *reads.Batch {
	if i == len(s.held) && s.err == nil {
		b := new(reads.Batch)
		if s.err = s.source.Read(b, size); s.err == nil {
			s.held = append(s.held, b)
		}
	}
	if i == len(s.held) {
		return nil
	}
	return s.held[i]
}

// insertsOf takes a lane of which a pair has been handed out. Any goroutine may call it.
func (s *sampler) insertsOf(lane int) align.Inserts {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.learned[slices.IndexFunc(s.learned, func(l LaneInserts) bool { return l.Lane == lane })].Inserts
}
