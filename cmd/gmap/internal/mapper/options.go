package mapper

import (
	"github.com/gmap/gmap/index"
	"github.com/gmap/gmap/io/fastq"
)

// An Orientation says how concordant mates lie on the reference.
type Orientation int

const (
	FR Orientation = iota // facing each other
	RF                    // facing away from each other
	FF                    // on one strand, the first mate leading
)

func (o Orientation) String() string { return [...]string{"fr", "rf", "ff"}[o] }

// MapOptions say which places are chosen.
type MapOptions struct {
	Search       index.MismatchOptions
	Strand       index.Strand // of the read, or of a pair's first mate
	MaxRecords   int          // places written per read, at least 1
	MaxHits      int          // a read with more places is unmapped; 0 for no limit
	Trim5, Trim3 int

	Orientation          Orientation
	MinInsert, MaxInsert int
	Dovetail             bool // concordant mates may pass each other

	// The rest serve other programs' rules.

	// Pattern, if set, gives the bases to search for, in place of Trim5 and Trim3.
	Pattern func(*fastq.Record) []byte
	// AppendPenalties, if set, gives Search.Penalties for a read whose pattern has that length.
	AppendPenalties func(dst []byte, r *fastq.Record, length int) []byte
	// SampleOverLimit writes one place of a read that is over MaxHits.
	SampleOverLimit bool
	// Staggered has one of two concordant mates both start and end before the other.
	Staggered bool
	// WholePairs treats a pair as one read, whose places are its concordant placements.
	// MaxHits counts those, each ranks as its better mate, and no mate is placed on its own.
	WholePairs bool
}

// pattern returns the bases of a read that are searched.
func (o *MapOptions) pattern(r *fastq.Record) []byte {
	if o.Pattern != nil {
		return o.Pattern(r)
	}
	seq := r.Seq[min(o.Trim5, len(r.Seq)):]
	return seq[:max(len(seq)-o.Trim3, 0)]
}

// records returns how many of a read's places are written if it is placed on its own.
func (o *MapOptions) records(places int) int {
	switch {
	case o.MaxHits == 0 || places <= o.MaxHits:
		return min(places, o.MaxRecords)
	case o.SampleOverLimit:
		return 1
	}
	return 0
}

// placementsWanted returns how many of a pair's placements settle what is written.
func (o *MapOptions) placementsWanted() int {
	if o.WholePairs && o.MaxHits > 0 {
		return o.MaxHits + 1
	}
	return o.MaxRecords
}

// seedLength returns how many of a pattern's first bases count towards its strata.
func (o *MapOptions) seedLength(pattern []byte) int {
	if o.Search.SeedLength == 0 {
		return len(pattern)
	}
	return min(o.Search.SeedLength, len(pattern))
}

func (o *MapOptions) secondMateStrand() index.Strand {
	switch {
	case o.Orientation == FF || o.Strand == index.BothStrands:
		return o.Strand
	case o.Strand == index.Forward:
		return index.Reverse
	}
	return index.Forward
}

// A layout is one of the two ways round in which an orientation can lie on the reference.
type layout struct {
	reverse  [2]bool // each mate's strand
	upstream int     // the mate that the template starts with
}

// layouts returns those that the orientation and the first mate's strand allow.
func (o *MapOptions) layouts() (layouts []layout) {
	for _, firstReverse := range [2]bool{false, true} {
		if o.Strand != index.BothStrands && firstReverse != (o.Strand == index.Reverse) {
			continue
		}
		l := layout{reverse: [2]bool{firstReverse, firstReverse == (o.Orientation == FF)}}
		if firstReverse != (o.Orientation == RF) {
			l.upstream = 1
		}
		layouts = append(layouts, l)
	}
	return layouts
}

// shortestTemplate lets mates overlap and, unless Staggered, contain each other.
// They may pass each other only with Dovetail, and must then still share a base.
func (o *MapOptions) shortestTemplate(firstLength, secondLength int) int {
	switch {
	case o.Dovetail:
		return max(o.MinInsert, 1)
	case o.Staggered:
		return max(o.MinInsert, firstLength+1, secondLength+1)
	}
	return max(o.MinInsert, min(firstLength, secondLength))
}

// SeedOptions are the settings of Seeds.
type SeedOptions struct {
	index.SeedOptions
	MaxPositions int // a seed with more places is given one, or none in Fastmap
}
