package records

import (
	"sync/atomic"

	"github.com/gmap/gmap/cmd/gmap/internal/job/pipeline"
	"github.com/gmap/gmap/io/fastq"
)

// A Quorum says how many of a pair's mates must be unmapped for the pair to count as unmapped.
type Quorum int

const (
	AnyMate Quorum = iota
	BothMates
)

func (q Quorum) String() string { return [...]string{"any", "both"}[q] }

// Copies says where reads are copied to as they came.
type Copies struct {
	Unmapped, Mapped CopyFiles
	UnmappedWhen     Quorum
}

// CopyFiles take one kind of reads.
type CopyFiles struct {
	Streams [2]pipeline.Stream // without a second, second mates go to the first too
	Singles *atomic.Int64      // counts the single reads that go to the first of two
}

// Any reports whether reads are copied at all.
func (c *Copies) Any() bool {
	return c.Unmapped.Streams[0].Writer != nil || c.Mapped.Streams[0].Writer != nil
}

// Copy copies a read to the stream that takes it, if any does. unmapped counts among it and its mate.
func (w *Writer) Copy(read *fastq.Record, unmapped int) {
	c := &w.Job.Copies
	files, side := &c.Mapped, len(c.Unmapped.Streams)
	if unmapped == 2 || unmapped == 1 && (read.Mate == 0 || c.UnmappedWhen == AnyMate) {
		files, side = &c.Unmapped, 0
	}
	switch {
	case files.Streams[0].Writer == nil:
		return
	case files.Streams[1].Writer == nil:
	case read.Mate == 2:
		side++
	case read.Mate == 0:
		files.Singles.Add(1)
	}
	w.Side[side] = read.AppendTo(w.Side[side])
}
