package mapper

import (
	"sync/atomic"

	"github.com/gmap/gmap/cmd/gmap/internal/pipeline"
)

// A Quorum says how many of a pair's mates must be unmapped for the pair to count as unmapped.
type Quorum int

const (
	AnyMate Quorum = iota
	BothMates
)

func (q Quorum) String() string { return [...]string{"any", "both"}[q] }

// Copies says where reads are copied to as they came. Second mates go to the
// second stream of two, or to the first if there is no second.
type Copies struct {
	Unmapped, Mapped [2]Stream
	UnmappedWhen     Quorum

	// UnmappedSingles and MappedSingles, if set, count the single reads that go to the first of two streams.
	UnmappedSingles, MappedSingles *atomic.Int64
}

// Where each kind's two streams start in streams.
const (
	unmappedStreams = 0
	mappedStreams   = 2
)

func (c *Copies) streams() []Stream {
	return []Stream{c.Unmapped[0], c.Unmapped[1], c.Mapped[0], c.Mapped[1]}
}

// ifAny returns c, or nil if it has no stream.
func (c *Copies) ifAny() *Copies {
	if c.Unmapped[0].Writer == nil && c.Mapped[0].Writer == nil {
		return nil
	}
	return c
}

// keep copies a read or a pair to the side streams of out, if they take it.
func (c *Copies) keep(out *pipeline.Output, reads []Read) {
	streams, first, singles := &c.Mapped, mappedStreams, c.MappedSingles
	if c.isUnmapped(reads) {
		streams, first, singles = &c.Unmapped, unmappedStreams, c.UnmappedSingles
	}
	if streams[0].Writer == nil {
		return
	}
	if len(reads) == 1 && streams[1].Writer != nil && singles != nil {
		singles.Add(1)
	}
	for i := range reads {
		side := first
		if streams[1].Writer != nil {
			side += i
		}
		out.Side[side] = reads[i].AppendTo(out.Side[side])
	}
}

func (c *Copies) isUnmapped(reads []Read) bool {
	unmapped := 0
	for i := range reads {
		if reads[i].Records == 0 {
			unmapped++
		}
	}
	if c.UnmappedWhen == BothMates {
		return unmapped == len(reads)
	}
	return unmapped > 0
}
