package pair

import (
	"math"

	"github.com/gmap/gmap/align/internal/hit"
)

// An Orientation is how two mates face. Package align explains each.
type Orientation uint8

const (
	FR Orientation = iota
	RF
	FF
)

// A Library says how mates lie, as align.Inserts does.
type Library struct {
	Orientation Orientation
	Mean, SD    float64
	Min, Max    int
}

// LongestInsert is beyond any mate-pair library.
const LongestInsert = 50_000

// InsertOf returns how a hit of the first mate and one of the second lie, if they are on one contig in any Orientation.
func InsertOf(first, second *hit.Hit) (o Orientation, size int, ok bool) {
	if first.Contig() != second.Contig() {
		return 0, 0, false
	}
	downstream := second.FivePrime() - first.FivePrime()
	if first.Reverse() {
		downstream = -downstream
	}
	switch {
	case first.Reverse() == second.Reverse():
		return FF, downstream, downstream >= 0
	case downstream > 0:
		return FR, downstream, true
	}
	return RF, -downstream, true
}

const (
	// oddSizeMatches is the most that an insert size within the proper range costs: about half of what lying apart does.
	oddSizeMatches = 8
	// leastSD keeps an amplicon with a small indel from costing that much.
	leastSD = 10
)

// insertCost returns what the insert between a hit of each mate costs, if they lie as expected.
// An insert that is shorter than a read is always proper: the read ran on into the adapter.
func (p *Pairer) insertCost(mates Mates, hits [2]*hit.Hit) (cost int, isProper bool) {
	library := &p.Library
	orientation, size, ok := InsertOf(hits[0], hits[1])
	if !ok || orientation != library.Orientation || size > library.Max {
		return 0, false
	}
	if size < library.Min && (orientation != FR || size >= max(mates[0].Length(), mates[1].Length())) {
		return 0, false
	}
	if library.Mean == 0 {
		return 0, true
	}
	// A size z deviations from the mean is less likely by a factor of exp(z²/2).
	const phredPerNat = 4.343
	z := (float64(size) - library.Mean) / max(library.SD, leastSD)
	mismatches := z * z / 2 * phredPerNat / hit.PhredPerMismatch
	return int(min(mismatches*float64(p.rules.MismatchLoss()), float64(oddSizeMatches*p.rules.Match)) + 0.5), true
}

// rangeSlack allows for a gap or a clip at the mate's 5′ end.
const rangeSlack = 16

// mateRange returns the diagonals on which the other mate would lie properly beside a hit of one side.
func (l *Library) mateRange(mates Mates, side int, h *hit.Hit) (first, end hit.Diagonal) {
	r, mate := mates[side], mates[1-side]
	sizes := hit.Between(l.Min, l.Max)
	if l.Orientation == FR && (h.InRead != r.Whole() || mate.Length() > r.Length()) {
		sizes.Start = 0 // one of them may have run into the adapter
	}
	sizes.End = min(sizes.End, sizes.Start+LongestInsert)
	isDownstream := l.Orientation == FR || l.Orientation == FF && side == 0
	if isDownstream == h.Reverse() {
		sizes = hit.Between(-sizes.End, -sizes.Start)
	}
	reverse := h.Reverse() == (l.Orientation == FF)
	origin := h.InContig().Start
	if h.Reverse() {
		origin = h.InContig().End
	}
	if reverse {
		origin -= mate.Length()
	}
	// A diagonal has room for offsets as far from 0 as a contig may be long.
	onContig := func(offset int) hit.Diagonal {
		return hit.DiagonalOf(h.Contig(), reverse, min(max(offset, math.MinInt32), math.MaxUint32))
	}
	return onContig(origin + sizes.Start - rangeSlack), onContig(origin + sizes.End + rangeSlack)
}
