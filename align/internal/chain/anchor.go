package chain

import (
	"math"
	"math/bits"

	"github.com/gmap/gmap/align/internal/hit"
	"github.com/gmap/gmap/align/internal/seed"
	"github.com/gmap/gmap/index"
)

const (
	// A read may have spareAnchors, which list a hundred alleles of a gene, and one more for each basesPerAnchor.
	spareAnchors   = 4096
	basesPerAnchor = 20
	// A seed of a class up to rareClass has fewer places than half its length, and is always worth listing.
	rareClass = 7
	// Further classes are listed while they hold over an unlistedShare of the read. A unique read has less in Alu elements.
	unlistedShare = 5
	// sampledPlaces of a seed that is not listed are enough to show a tie.
	sampledPlaces = 4
	// crowdedSpacing is kept between the ends of seeds that lie closer on average. In a simple repeat each base ends one.
	crowdedSpacing = 16
)

// A tallied seed is one of the read's. It is listed if each of its places was looked at.
type tallied struct {
	hit.Span
	places   int32
	isListed bool
}

// An anchor is one place of a seed. Its score is that of the best run that ends in it.
type anchor struct {
	match
	previous int32 // in that run, or -1
	isUsed   bool
}

// classOf returns the logarithm of a seed's places per base. A long seed is worth more of them.
func classOf(s *index.Seed) int { return bits.Len(uint(s.Count() << 8 / (s.End - s.Start))) }

// lastListedClass returns the most frequent class of some seeds that is needed, or
// the first that exceeds a budget of places. One seed in so many of that class is listed.
func lastListedClass(seeds []index.Seed, budget int) (class, oneIn int) {
	var places, bases [bits.UintSize]int
	end, unlisted := 0, 0
	for i := range seeds {
		s := &seeds[i]
		added := s.End - max(s.Start, end)
		class := classOf(s)
		places[class] += s.Count()
		bases[class] += added
		unlisted += added
		end = s.End
	}
	for ; places[class] <= budget; class++ {
		budget -= places[class]
		unlisted -= bases[class]
		if class >= rareClass && unlisted*unlistedShare <= end-seeds[0].Start {
			return class, 1
		}
	}
	return class, places[class]/max(budget, 1) + 1
}

// thin returns, in their memory, the seeds that do not crowd each other, and without the
// short ones across an error between two long ones. Those have most of a read's places.
func thin(seeds []index.Seed) []index.Seed {
	spacing := 0
	if len(seeds)*crowdedSpacing > seeds[len(seeds)-1].End-seeds[0].Start {
		spacing = crowdedSpacing
	}
	kept, lastLong := seeds[:0], -1
	for _, s := range seeds {
		if len(kept) > 0 && s.End < kept[len(kept)-1].End+spacing {
			continue
		}
		if s.End-s.Start >= weakRun {
			if lastLong >= 0 && s.Start <= kept[lastLong].End+1 {
				kept = kept[:lastLong+1]
			}
			lastLong = len(kept)
		}
		kept = append(kept, s)
	}
	return kept
}

// addAnchors locates the rarer of the read's next seeds, and a sample of the longest other, in case a part has no rare one.
func (c *Chainer) addAnchors(seeds []index.Seed) {
	r := c.read
	for i := range seeds {
		r.Seeds.LongestMatch = max(r.Seeds.LongestMatch, seeds[i].End-seeds[i].Start)
	}
	seeds = thin(seeds)
	budget := spareAnchors + seeds[len(seeds)-1].End/basesPerAnchor - len(c.anchors)
	last, oneIn := lastListedClass(seeds, budget)
	var longest index.Seed
	marginal := 0
	for i := range seeds {
		s, class := seed.SpanOf(&seeds[i]), classOf(&seeds[i])
		if class == last {
			marginal++
		}
		isListed := class < last || class == last && marginal%oneIn == 0 && seeds[i].Count() <= budget
		c.seeds = append(c.seeds, tallied{s, int32(min(seeds[i].Count(), math.MaxInt32)), isListed})
		if isListed {
			c.locator.Queue(r, &seeds[i], seeds[i].Count())
		} else if s.Length() > longest.End-longest.Start {
			longest = seeds[i]
		}
	}
	c.locator.Queue(r, &longest, sampledPlaces)
	for _, located := range c.locator.Locate() {
		for _, d := range located.Diagonals {
			c.anchors = append(c.anchors, anchor{match: match{Span: r.OnStrand(located.Seed, d.Reverse()), diagonal: d}})
		}
	}
}
