package compact

import (
	"math/bits"

	"github.com/gmap/gmap/index/bwtrev"
	"github.com/gmap/gmap/index/internal/packed"
	"github.com/gmap/gmap/index/internal/search"
)

// Locating the rows of a light node one by one takes a walk for each. But the
// rows that agree with the pattern all walk the way that the search goes, and
// each meets a sample within b steps. So one search for a single pattern can
// harvest all their samples as it steps, for b cache misses in place of d·b.

// A sighting is a sampled row that an occurrence passed, and how far the pattern had come.
type sighting struct {
	row, at int
	seen    bool
}

// harvestPays leaves to backward steps what is no longer than a harvest, a sample and the text.
func (s *Plain) harvestPays(rows, remaining int) bool {
	return rows < s.Heavy && remaining > s.Sample+2+rows/4
}

// harvest completes a search from a light node that more than b symbols follow.
func (s *Plain) harvest(r bwtrev.Range, patterns packed.Array, q search.Query, at, minCount int, ends *[]int) search.Result {
	s.sightings = append(s.sightings[:0], make([]sighting, r.Size())...)
	for last := at + s.Sample - 1; !s.sight(r, at) && at < last; at++ {
		code := patterns.At(at)
		next := s.general.Extend(r, code)
		s.Steps++
		if next.Size() < minCount {
			return search.Result{Length: at - q.Start, Count: r.Size(), Row: r.Lo}
		}
		if next.Size() < r.Size() {
			s.dropOthers(r, code)
		}
		r = next
	}

	s.Rows += r.Size()
	s.rows, s.compared = s.rows[:0], s.compared[:0]
	for _, sighted := range s.sightings {
		s.rows = append(s.rows, sighted.row)
	}
	s.general.Locate(s.rows)
	for i, sighted := range s.sightings {
		s.rows[i] += at - sighted.at
	}
	end := q.Start + q.Length
	s.prefetchText(end - at)
	for _, position := range s.rows {
		s.compared = append(s.compared, comparison{position, s.text.CommonLong(patterns, at, position, end-at)})
	}
	return longestOf(s.compared, at-q.Start, minCount, ends)
}

// sight notes the samples among the rows, and reports whether every row has had one.
func (s *Plain) sight(r bwtrev.Range, at int) (complete bool) {
	s.general.Prefetch(r.Lo)
	complete = true
	for i := range s.sightings {
		if sighted := &s.sightings[i]; !sighted.seen {
			*sighted = sighting{r.Lo + i, at, s.general.Sampled(r.Lo + i)}
			complete = complete && sighted.seen
		}
	}
	return complete
}

// dropOthers forgets the rows that do not go on with code.
func (s *Plain) dropOthers(r bwtrev.Range, code int) {
	kept := s.sightings[:0]
	for rest := r; rest.Size() > 0; rest.Lo += 64 {
		agreeing := s.general.Agreeing(bwtrev.Range{Lo: rest.Lo, Hi: min(rest.Hi, rest.Lo+64)}, code)
		for ; agreeing != 0; agreeing &= agreeing - 1 {
			kept = append(kept, s.sightings[rest.Lo-r.Lo+bits.TrailingZeros64(agreeing)])
		}
	}
	s.sightings = kept
}

// prefetchText starts loading what the located rows will be compared with. Of
// several rows most soon differ, so they share the cache lines that one would get.
func (s *Plain) prefetchText(length int) {
	const mostLines = 32
	perLine := 512 / s.Width
	length = min(length, max(1, mostLines/len(s.rows))*perLine)
	for _, position := range s.rows {
		end := min(position+length, s.text.Len())
		for ; position < end; position += perLine {
			s.lines.Add(s.text.WordOf(position))
		}
		s.lines.Add(s.text.WordOf(end))
	}
	s.lines.Flush()
}
