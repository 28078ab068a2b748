package seed

import (
	"slices"

	"github.com/gmap/gmap/align/internal/hit"
	"github.com/gmap/gmap/align/internal/reference"
	"github.com/gmap/gmap/index"
)

// A Locator collects seeds of many reads, and then finds their places at once, which hides the memory's latency.
type Locator struct {
	searcher *index.Searcher
	ref      *reference.Reader

	queued    []Located
	matches   []index.Match
	diagonals []hit.Diagonal // as many as the queued seeds have places
	places    []index.Place
}

// Located is a seed, with the diagonals of some of its places.
type Located struct {
	Read      *hit.Set
	Seed      hit.Span // of the read as sequenced
	Diagonals []hit.Diagonal
	isListed  bool // in the read's tally, which is to have its places too
}

// NewLocator returns a locator for the seeds that a searcher finds.
func NewLocator(searcher *index.Searcher, ref *reference.Reader) *Locator {
	return &Locator{searcher: searcher, ref: ref}
}

// Limits bound the places that are located for a read.
type Limits struct {
	Listed  int // a seed with more places is not listed
	Sampled int // places taken of the rarest seed that is not listed
}

// QueueRare queues each of a read's seeds that is rare enough, and a sample of the rarest other. It enters them in the read's tally.
func (l *Locator) QueueRare(r *hit.Set, seeds []index.Seed, limits Limits) {
	r.ReserveSeeds(len(seeds), 0)
	tally, waiting := &r.Seeds, l.Waiting()
	earlier := tally.Listed
	var rarest *index.Seed
	for i := range seeds {
		seed := &seeds[i]
		s := SpanOf(seed)
		switch {
		case slices.ContainsFunc(earlier, s.Contains): // its places are among that one's
		case seed.Count() <= limits.Listed:
			tally.Listed = append(tally.Listed, s)
			l.queue(r, seed, limits.Listed, true)
		default:
			tally.Unlisted = append(tally.Unlisted, hit.Repeat{Span: s, Copies: seed.Count()})
			if rarest == nil || seed.Count() < rarest.Count() {
				rarest = seed
			}
		}
	}
	r.ReserveSeeds(0, l.Waiting()-waiting)
	if len(earlier) > 0 {
		slices.SortFunc(tally.Listed, func(s, t hit.Span) int { return s.End - t.End })
	}
	if rarest != nil {
		l.Queue(r, rarest, limits.Sampled)
	}
}

// Queue takes at most so many places of a seed, by a random draw.
func (l *Locator) Queue(r *hit.Set, seed *index.Seed, most int) { l.queue(r, seed, most, false) }

func (l *Locator) queue(r *hit.Set, seed *index.Seed, most int, isListed bool) {
	count := seed.Count()
	taken := min(count, most)
	switch {
	case taken == 0:
		return
	case taken == count:
		l.matches = append(l.matches, seed.Match)
	default: // The sample wraps around, so that each place is as likely.
		first := int(r.Draw(uint64(seed.Start)) % uint64(count))
		end := min(first+taken, count)
		l.matches = append(l.matches, seed.Slice(first, end), seed.Slice(0, first+taken-end))
	}
	first := len(l.diagonals)
	l.diagonals = slices.Grow(l.diagonals, taken)[:first+taken]
	l.queued = append(l.queued, Located{r, SpanOf(seed), l.diagonals[first:], isListed})
}

// Waiting returns the number of places that are queued.
func (l *Locator) Waiting() int { return len(l.diagonals) }

// Locate empties the queue, and returns its seeds in turn. They are valid until the next is queued.
// After an error, which its reference keeps, it returns none.
func (l *Locator) Locate() []Located {
	places, err := l.searcher.Locate(l.places[:0], l.matches...)
	located := l.queued
	l.places, l.queued, l.matches, l.diagonals = places, l.queued[:0], l.matches[:0], l.diagonals[:0]
	if !l.ref.Keep(err) {
		return nil
	}
	for i := range located {
		seed := &located[i]
		for j, place := range places[:len(seed.Diagonals)] {
			inStrand := seed.Read.OnStrand(seed.Seed, place.Reverse)
			seed.Diagonals[j] = hit.DiagonalOf(place.Contig, place.Reverse, place.Start-inStrand.Start)
			if tally := &seed.Read.Seeds; seed.isListed {
				tally.Places = append(tally.Places, hit.Place{Seed: seed.Seed, Diagonal: seed.Diagonals[j]})
			}
		}
		places = places[len(seed.Diagonals):]
	}
	return located
}
