package align

import (
	"fmt"
	"math"
	"slices"

	"github.com/gmap/gmap/align/internal/hit"
	"github.com/gmap/gmap/align/internal/pair"
)

// An Orientation is how two mates face.
type Orientation uint8

const (
	// FR mates face each other, as in an ordinary library.
	FR = Orientation(pair.FR)
	// RF mates face away from each other, as in a mate-pair library.
	RF = Orientation(pair.RF)
	// FF mates lie on one strand, the first before the second.
	FF = Orientation(pair.FF)
)

// String returns "fr", "rf" or "ff".
func (o Orientation) String() string {
	if o > FF {
		return fmt.Sprintf("Orientation(%d)", o)
	}
	return [...]string{"fr", "rf", "ff"}[o]
}

// Inserts say how a library's mates lie. Sizes run from 5′ end to 5′ end.
type Inserts struct {
	Orientation Orientation
	Mean, SD    float64 // with a Mean of 0, every proper size is as likely
	Min, Max    int     // of a proper pair. With FR, a size below a mate's length is proper too
}

const (
	// leastSpare is how far the proper range reaches beyond the sizes that were seen: an amplicon has no spread, but may have an indel.
	leastSpare = 50
	// fewestPairs are needed to learn from. With fewer, sizes up to unknownMax are proper.
	fewestPairs = 50
	unknownMax  = 1000
	// confidentOdds against both mates, a MAPQ of 20, make a pair fit to learn from.
	confidentOdds = 0.01
)

// InsertsAround returns FR inserts whose proper range is four deviations on either side of the mean, and at least 50 bases.
func InsertsAround(mean, sd float64) Inserts {
	spare := max(4*sd, leastSpare)
	return Inserts{Mean: mean, SD: sd, Min: int(max(mean-spare, 0)), Max: int(min(math.Ceil(mean+spare), math.MaxInt32))}
}

func (in Inserts) check() error {
	if in.Orientation > FF || !(in.Mean >= 0 && in.SD >= 0) || math.IsInf(in.Mean+in.SD, 0) || in.Min < 0 || in.Min > in.Max || in.Max > math.MaxInt32 {
		return fmt.Errorf("insert sizes make no sense: %+v", in)
	}
	return nil
}

func (in Inserts) library() pair.Library {
	return pair.Library{Orientation: pair.Orientation(in.Orientation), Mean: in.Mean, SD: in.SD, Min: in.Min, Max: in.Max}
}

// LearnInserts returns the inserts of a library from a few thousand of its pairs, given as to Pairs, and the number
// of pairs with confident places that taught them. The orientation is the commonest, among those given if there are any.
// With fewer than 50 such pairs it is the first given or FR, and sizes from 0 to 1,000 are proper.
func (a *Aligner) LearnInserts(mates []Read, among ...Orientation) (in Inserts, sure int, err error) {
	if len(among) == 0 {
		among = []Orientation{FR, RF, FF}
	}
	if err := checkMates(mates); err != nil {
		return in, 0, err
	}
	if o := slices.Max(among); o > FF {
		return in, 0, fmt.Errorf("unknown orientation: %v", o)
	}
	learning := shortPieceRound
	if a.ref.Alternates != nil { // on which a seed has more places
		learning.places = rarePieceRound.places
	}
	sizes := map[Orientation][]int{}
	err = a.eachBatch(mates, false, func(b *batch) {
		a.search(b, []*round{&learning})
		for i := 0; i < len(b.reads); i += 2 {
			first, second := a.confidentHit(&b.reads[i].Set), a.confidentHit(&b.reads[i+1].Set)
			if first == nil || second == nil {
				continue
			}
			if o, size, ok := pair.InsertOf(first, second); ok && size <= pair.LongestInsert {
				sizes[Orientation(o)] = append(sizes[Orientation(o)], size)
			}
		}
	})
	commonest := slices.MaxFunc(among, func(o, p Orientation) int { return len(sizes[o]) - len(sizes[p]) })
	sure = len(sizes[commonest])
	if sure < fewestPairs {
		return Inserts{Orientation: among[0], Max: unknownMax}, sure, err
	}
	in = summarize(sizes[commonest])
	in.Orientation = commonest
	return in, sure, err
}

// confidentHit returns a read's best hit if that is fit to learn from, and otherwise nil.
// An unseen copy of a repeat does no harm, since the mates lie there as they do here.
func (a *Aligner) confidentHit(r *hit.Set) *hit.Hit {
	best := r.Best(a.rules)
	if best == nil || a.chooser.Weigh(r, best).Doubt.Rivals > confidentOdds {
		return nil
	}
	return best
}

// summarize describes the sizes that lie in peaks, and leaves out the stragglers.
func summarize(sizes []int) Inserts {
	slices.Sort(sizes)
	// A peak of 2% of the library may have fewer in the sample, and may be as wide as the middle half of all, or a third of its size.
	const peakShare = 0.015
	needed := max(int(math.Ceil(peakShare*float64(len(sizes)))), 2)
	width := max(sizes[len(sizes)*3/4]-sizes[len(sizes)/4], 2*leastSpare)
	first, last := 0, len(sizes)-1
	for sizes[first+needed-1]-sizes[first] > width {
		first++
	}
	for sizes[last]-sizes[last-needed+1] > max(width, sizes[last]/3) {
		last--
	}
	sizes = sizes[first : last+1]

	sum, squares := 0, 0
	for _, size := range sizes {
		sum += size
		squares += size * size
	}
	n := float64(len(sizes))
	mean := float64(sum) / n
	sd := math.Sqrt(max(float64(squares)/n-float64(mean*mean), 0))
	spare := max(int(sd), leastSpare)
	// Rounded values give the same results when they are printed and given again.
	return Inserts{Mean: math.Round(10*mean) / 10, SD: math.Round(10*sd) / 10, Min: max(sizes[0]-spare, 0), Max: sizes[len(sizes)-1] + spare}
}
