package compact

import (
	"slices"

	"github.com/gmap/gmap/index/bwtrev"
	"github.com/gmap/gmap/index/internal/packed"
	"github.com/gmap/gmap/index/internal/search"
	"github.com/gmap/gmap/internal/prefetch"
)

// Counts tallies the operations of searches, for tests of the bounds and for benchmarks.
type Counts struct {
	Roots  int // lookups in the root's dictionary
	Jumps  int // edges taken through chunk dictionaries
	Chains int // those of them longer than ℓ
	Steps  int // backward steps
	Rows   int // rows located and compared with the text
	Paths  int // heavy paths compared with the text
}

// A Plain runs Theorem 2's search on one pattern at a time, for one goroutine.
type Plain struct {
	*Index
	Counts
	paths     *Paths          // for Theorem 3
	general   *bwtrev.General // the transform, unless it is of DNA
	rows      []int
	sightings []sighting
	lines     prefetch.List
	compared  []comparison
}

// NewPlain returns a plain search.
func (x *Index) NewPlain() *Plain {
	general, _ := x.bwt.(*bwtrev.General)
	return &Plain{Index: x, general: general}
}

// Position locates a row.
func (s *Plain) Position(row int) int { return s.bwt.Position(row) }

// Longest finds the longest prefix of a query that occurs at least minCount times.
func (s *Plain) Longest(patterns packed.Array, q search.Query, minCount int, ends *[]int) search.Result {
	at, end := q.Start, q.Start+q.Length
	here := node{Range: bwtrev.Range{Hi: s.bwt.Rows()}}
	if q.Length >= s.RootLength {
		s.Roots++
		if child := s.root.lookup(s.root.key(patterns, at)); child.Size() >= minCount {
			here, at = child, at+s.RootLength
		}
	}
	for stepped := 0; at < end; {
		if s.mayJump(here, stepped, end-at) {
			s.chunks.prefetch(&s.lines, packRange(here.Range), patterns.Window(at))
			s.lines.Flush()
			s.bwt.Prefetch(here.Lo) // in case there is no edge
			if to, length := s.chunks.jump(here.Range, patterns, at, end-at, minCount); length > 0 {
				s.countJump(length, s.ChunkLength)
				here, at, stepped = to, at+length, 0
				continue
			}
		}
		if s.paths.awaitsStop(here.Size(), stepped) {
			// Unless the pattern ends on the path, the step below then leaves it.
			if to, length := s.followPath(here.Range, patterns, at, end, minCount); length > 0 {
				if here, at, stepped = (node{Range: to}), at+length, 0; at == end {
					break
				}
			}
		} else if s.general != nil {
			if s.harvestPays(here.Size(), end-at) && at > q.Start {
				return s.harvest(here.Range, patterns, q, at, minCount, ends)
			}
		} else if s.comparingPays(here.Size(), stepped, end-at) && at > q.Start {
			s.compared = s.compared[:0]
			for row := here.Lo; row < here.Hi; row++ {
				s.compared = append(s.compared, s.compare(patterns, at, end, s.bwt.Position(row)))
			}
			s.Rows += here.Size()
			return longestOf(s.compared, at-q.Start, minCount, ends)
		}
		next := s.bwt.Extend(here.Range, patterns.At(at))
		s.Steps++
		if next.Size() < minCount {
			break
		}
		here, at, stepped = node{Range: next}, at+1, stepped+1
	}
	return search.Result{Length: at - q.Start, Count: here.Size(), Row: here.Lo}
}

func (c *Counts) countJump(length, chunkLength int) {
	c.Jumps++
	if length > chunkLength {
		c.Chains++
	}
}

// mayJump says whether to try a node's dictionary. A search that is still heavy
// a chunk after it last jumped has met the limits of the budget, and tries again:
// other strings may have given this node a dictionary.
func (x *Index) mayJump(here node, stepped, remaining int) bool {
	retry := here.Size() >= x.Heavy && stepped > 0 && stepped%x.ChunkLength == 0 && here.Size() < maxNodeRows
	return (here.hasChunks || retry) && remaining >= x.ChunkLength
}

// comparingPays says whether to leave a light node by comparing its rows with
// the text. Backward steps are cheaper while they still thin out the rows, so
// they get half of what comparing would cost. Either way it takes O(d·b) steps.
func (x *Index) comparingPays(rows, stepped, remaining int) bool {
	perRow := x.Sample/2 + 2 // a walk, the sample and the text
	return rows < x.Heavy && remaining > rows*perRow && (rows == 1 || 2*stepped >= rows*perRow)
}

// A comparison says how far the text after a row's position goes on like the pattern.
type comparison struct{ position, length int }

func (x *Index) compare(patterns packed.Array, at, end, position int) comparison {
	return comparison{position, x.text.Common(patterns, at, position, end-at)}
}

// longestOf completes a search that had matched some symbols, from the comparisons of all its rows.
func longestOf(rows []comparison, matched, minCount int, ends *[]int) search.Result {
	// The length that minCount rows reach is the minCount-th greatest.
	first := len(*ends)
	for _, row := range rows {
		*ends = append(*ends, row.length)
	}
	lengths := (*ends)[first:]
	slices.Sort(lengths)
	length := lengths[len(lengths)-minCount]

	*ends = (*ends)[:first]
	for _, row := range rows {
		if row.length >= length {
			*ends = append(*ends, row.position+length)
		}
	}
	return search.Result{Length: matched + length, Count: len(*ends) - first, Ends: (*ends)[first:]}
}
