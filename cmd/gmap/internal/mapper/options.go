package mapper

import "github.com/gmap/gmap/index"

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
}

// trim returns the bases of a read that are searched.
func (o *MapOptions) trim(seq []byte) []byte {
	seq = seq[min(o.Trim5, len(seq)):]
	return seq[:max(len(seq)-o.Trim3, 0)]
}

// records returns how many of a read's places are written if it is placed on its own.
func (o *MapOptions) records(places int) int {
	if o.MaxHits > 0 && places > o.MaxHits {
		return 0
	}
	return min(places, o.MaxRecords)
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

// shortestTemplate lets mates overlap or contain each other. They may pass each
// other only with Dovetail, and must then still share a base.
func (o *MapOptions) shortestTemplate(firstLength, secondLength int) int {
	if o.Dovetail {
		return max(o.MinInsert, 1)
	}
	return max(o.MinInsert, min(firstLength, secondLength))
}

// SeedOptions are the settings of Seeds.
type SeedOptions struct {
	index.SeedOptions
	MaxPositions int // a seed with more places is given one, or none in Fastmap
}
