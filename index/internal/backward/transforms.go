package backward

import (
	"slices"

	"github.com/gmap/gmap/index/bwtrev"
	"github.com/gmap/gmap/index/internal/packed"
	"github.com/gmap/gmap/index/internal/search"
)

// OnLines returns the Transform of DNA that is stored in cache lines.
func OnLines(dna *bwtrev.DNA) Transform { return &lines{dna, dna.NewLocator()} }

type lines struct {
	*bwtrev.DNA
	locator *bwtrev.Locator
}

func (l *lines) Locate(rows []int) {
	l.locator.Reset()
	for next := 0; next < len(rows) || l.locator.Len() > 0; {
		for ; next < len(rows) && l.locator.Len() < search.InFlight; next++ {
			l.locator.Add(next, rows[next])
		}
		for _, row := range l.locator.Advance() {
			rows[row.ID] = row.Position
		}
	}
}

// OnGroups returns the Transform of DNA that is stored in entropy-coded groups.
// It never pauses a lane at a sample.
func OnGroups(general *bwtrev.General) Transform { return &groups{General: general} }

type groups struct {
	*bwtrev.General
	rows []int
}

func (g *groups) StepAll(lanes, paused []bwtrev.Lane, patterns []uint64, minSize int, _ bool) (going, allPaused []bwtrev.Lane) {
	const burstLanes = 32 // whose groups fit the nearest cache
	bases := packed.Array{Words: patterns, Width: 2}
	going = lanes[:0]
	for burst := range slices.Chunk(lanes, burstLanes) {
		g.prefetch(burst)
		for _, lane := range burst {
			if Step(g.General, &lane, bases, minSize) && lane.At < lane.Stop {
				going = append(going, lane)
			} else {
				paused = append(paused, lane)
			}
		}
	}
	return going, paused
}

func (g *groups) prefetch(lanes []bwtrev.Lane) {
	g.rows = g.rows[:0]
	for _, lane := range lanes {
		g.rows = append(g.rows, lane.Lo)
		if lane.Size() > 1 {
			g.rows = append(g.rows, lane.Hi-1)
		}
	}
	g.PrefetchAll(g.rows)
}
