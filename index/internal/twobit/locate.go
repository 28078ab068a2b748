package twobit

import (
	"slices"

	"github.com/gmap/gmap/index/internal/prefetch"
	"github.com/gmap/gmap/index/internal/search"
	"github.com/gmap/gmap/index/internal/vector"
)

// Position implements bwtrev.BWT.
func (b *BWT) Position(row int) int {
	for steps := range b.step {
		c := b.seek(row)
		if c.mayBeSampled(c.offset) {
			if index := b.marks.index(row); index != unmarked {
				return b.positionBefore(index, steps)
			}
		}
		_, row = b.next(c)
	}
	b.file.Fail(noSample)
	return 0
}

const noSample = "a row leads to no sample"

// positionBefore returns the position that lies some steps before the index-th sampled row.
func (b *BWT) positionBefore(index, steps int) int {
	position := b.samples.At(index)*b.step - steps
	if position < 0 {
		position += b.rows // the walk went past the text's end to its start
	}
	if uint(position) >= uint(b.rows) {
		b.file.Fail("a sample lies outside the text")
	}
	return position
}

// A Stepper is a BWT with the working memory for one goroutine to step or locate
// many rows at once. Its file must have been verified.
type Stepper struct {
	*BWT
	// The walks in flight, which have all taken the same number of steps.
	current, following [mostWalks]int
	origins            [mostWalks]uint16 // each walk's place in the caller's rows
	notes              [mostWalks]note

	hinted  [mostWalks]uint16 // the walks that may be at a sample
	indexes [mostWalks]int    // of their marks
	buckets [mostWalks]bucket
	walked  [mostWalks]int // by origin, the steps to its sample

	left [search.InFlight + vector.Lanes]int32 // the descents that stepDescentsAVX512 did not step
}

// mostWalks is how many walks along the text go side by side.
const mostWalks = 512

// NewStepper returns a stepper, for one goroutine.
func (b *BWT) NewStepper() *Stepper { return &Stepper{BWT: b} }

// Locate replaces rows with their positions.
func (s *Stepper) Locate(rows []int) {
	for batch := range slices.Chunk(rows, mostWalks) {
		s.walkToSamples(batch)
		for _, index := range batch {
			s.samples.Prefetch(index)
		}
		for i, index := range batch {
			if prefetch.Repeating && i+prefetch.Ahead < len(batch) {
				s.samples.Prefetch(batch[i+prefetch.Ahead])
			}
			batch[i] = s.positionBefore(index, s.walked[i])
		}
	}
}

// walkToSamples replaces each row with the index of the next sample, and counts the steps to it.
func (s *Stepper) walkToSamples(batch []int) {
	rows, next := s.current[:len(batch)], s.following[:len(batch)]
	for i, row := range batch {
		rows[i] = row
		s.origins[i] = uint16(i)
	}
	for steps := 0; len(rows) > 0; steps++ {
		if steps == s.step {
			s.file.Fail(noSample)
		}
		s.nextAll(rows, next, s.notes[:])
		hinted := s.findMarks(rows)
		// The last walk fills the place of one that ends, so these go from the back.
		for n := hinted - 1; n >= 0; n-- {
			if s.indexes[n] == unmarked {
				continue
			}
			walk, last := s.hinted[n], len(next)-1
			batch[s.origins[walk]] = s.indexes[n]
			s.walked[s.origins[walk]] = steps
			next[walk] = next[last]
			s.origins[walk] = s.origins[last]
			next = next[:last]
		}
		rows, next = next, rows[:len(next)]
	}
}

// findMarks looks up the rows whose notes hint at a sample, and returns their number.
func (s *Stepper) findMarks(rows []int) (hinted int) {
	for walk, row := range rows {
		// Each is written and only some are kept, since a branch here would be unpredictable.
		s.hinted[hinted] = uint16(walk)
		s.indexes[hinted] = row
		hinted += s.notes[walk].hints()
	}
	s.marks.indexAll(s.indexes[:hinted], s.buckets[:])
	return hinted
}
