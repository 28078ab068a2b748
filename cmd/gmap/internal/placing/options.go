package placing

import (
	"github.com/gmap/gmap/align"
	"github.com/gmap/gmap/index"
	"github.com/gmap/gmap/io/fastq"
)

// Options say which places are chosen.
type Options struct {
	Search       index.MismatchOptions
	Strand       index.Strand // of the read, or of a pair's first mate
	MaxRecords   int          // places written per read, at least 1
	MaxHits      int          // a read with more places is unmapped; 0 for no limit
	Trim5, Trim3 int

	Orientation          align.Orientation
	MinInsert, MaxInsert int
	Dovetail             bool // concordant mates may pass each other
	MaxPlacements        int  // a pair with more concordant placements is unmapped; 0 for no limit
	NoMixed              bool // no mate is placed on its own

	// The rest let another program bring its rules.

	// Pattern, if set, gives the bases to search for, in place of Trim5 and Trim3.
	Pattern func(*fastq.Record) []byte
	// AppendPenalties, if set, gives Search.Penalties for a read whose pattern has that length.
	AppendPenalties func(dst []byte, r *fastq.Record, length int) []byte
	// RankPair, if set, gives the mismatches by which the placements from two strata fall into
	// strata, and the score that orders them. Otherwise both are the sum of the mates' mismatches.
	RankPair func(first, second *index.Stratum) (mismatches, score int)
	// SampleOverLimit writes one place of a read or pair that is over its limit.
	SampleOverLimit bool
	// Staggered has one of two concordant mates both start and end before the other.
	Staggered bool
}

// Trim returns a read's bases or qualities, less so many at its start and at its end.
func Trim(letters []byte, start, end int) []byte {
	letters = letters[min(start, len(letters)):]
	return letters[:max(len(letters)-end, 0)]
}

// records returns how many of the places or placements that were found are written.
func (o *Options) records(found, limit int) int {
	switch {
	case limit == 0 || found <= limit:
		return min(found, o.MaxRecords)
	case o.SampleOverLimit:
		return 1
	}
	return 0
}

// recordsAlone returns how many of a read's places are written if it is placed on its own.
func (o *Options) recordsAlone(r *Read) int {
	if o.NoMixed && r.Mate != 0 {
		return 0
	}
	return o.records(r.Places, o.MaxHits)
}

// mayPair reports whether both mates have places, and neither too many.
func (o *Options) mayPair(pair *[2]Read) bool {
	return o.records(pair[0].Places, o.MaxHits) > 0 && o.records(pair[1].Places, o.MaxHits) > 0
}

// placementsWanted returns how many of a pair's placements settle what is written.
func (o *Options) placementsWanted() int {
	if o.MaxPlacements > 0 {
		return o.MaxPlacements + 1
	}
	return o.MaxRecords
}

// seedLength returns how many of a pattern's first bases count towards its strata.
func (o *Options) seedLength(pattern []byte) int {
	if o.Search.SeedLength == 0 {
		return len(pattern)
	}
	return min(o.Search.SeedLength, len(pattern))
}

func (o *Options) secondMateStrand() index.Strand {
	switch {
	case o.Orientation == align.FF || o.Strand == index.BothStrands:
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
func (o *Options) layouts() (layouts []layout) {
	for _, firstReverse := range [2]bool{false, true} {
		if o.Strand != index.BothStrands && firstReverse != (o.Strand == index.Reverse) {
			continue
		}
		l := layout{reverse: [2]bool{firstReverse, firstReverse == (o.Orientation == align.FF)}}
		if firstReverse != (o.Orientation == align.RF) {
			l.upstream = 1
		}
		layouts = append(layouts, l)
	}
	return layouts
}

// shortestTemplate lets mates overlap and, unless Staggered, contain each other.
// They may pass each other only with Dovetail, and must then still share a base.
func (o *Options) shortestTemplate(firstLength, secondLength int) int {
	switch {
	case o.Dovetail:
		return max(o.MinInsert, 1)
	case o.Staggered:
		return max(o.MinInsert, firstLength+1, secondLength+1)
	}
	return max(o.MinInsert, min(firstLength, secondLength))
}
