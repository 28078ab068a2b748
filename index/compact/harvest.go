package compact

import (
	"math/bits"

	"github.com/gmap/gmap/index/bwtrev"
	"github.com/gmap/gmap/index/internal/prefetch"
)

// A harvester is the shortcut for a transform in groups.
//
// Locating the rows of a light node one by one takes a walk for each. But the
// rows that agree with the pattern all walk the way that the search goes, and
// each meets a sample within b steps. So one search for a single pattern can
// harvest all their samples as it steps, for b cache misses in place of d₂·b.
type harvester struct {
	index     *Index
	bwt       *bwtrev.General
	sightings []sighting // one for each of the cursor's rows
	positions []int
	lines     prefetch.List
}

// A sighting is a sampled row that an occurrence passed, and how far the pattern had come.
type sighting struct {
	row, at int
	seen    bool
}

func (h *harvester) try(c *cursor) outcome {
	if c.matched() == 0 || !h.pays(c.Size(), c.remaining()) {
		return stepNext
	}
	if !h.harvest(c) {
		return endsHere
	}
	h.locate(c.at())
	h.prefetchText(c.remaining())
	c.counts.Rows += c.Size()
	c.compared.reset()
	for _, position := range h.positions {
		c.compared.add(comparison{position, h.index.text.CommonLong(c.patterns, c.at(), position, c.remaining())})
	}
	return rowsCompared
}

// pays leaves to backward steps what is no longer than a harvest, a sample and the text.
func (h *harvester) pays(rows, remaining int) bool {
	return !h.index.isHeavy(rows) && remaining > h.index.Sample+2+rows/4
}

// harvest steps until every row has passed a sample. It reports false if the search ends before.
func (h *harvester) harvest(c *cursor) bool {
	h.sightings = append(h.sightings[:0], make([]sighting, c.Size())...)
	for steps := 0; !h.sight(c.Lo, c.at()) && steps < h.index.Sample-1; steps++ {
		before := c.Range
		if !c.step(h.bwt) {
			return false
		}
		if c.Size() < before.Size() {
			h.dropOthers(before, c.patterns.At(c.at()-1))
		}
	}
	return true
}

// sight notes the samples among the rows from first on, and reports whether every row has had one.
func (h *harvester) sight(first, at int) (complete bool) {
	h.bwt.Prefetch(first)
	complete = true
	for i := range h.sightings {
		sighted := &h.sightings[i]
		if !sighted.seen {
			*sighted = sighting{first + i, at, h.bwt.Sampled(first + i)}
			complete = complete && sighted.seen
		}
	}
	return complete
}

// dropOthers forgets the rows that do not go on with code.
func (h *harvester) dropOthers(r bwtrev.Range, code int) {
	kept := h.sightings[:0]
	for first := r.Lo; first < r.Hi; first += 64 {
		agreeing := h.bwt.Agreeing(bwtrev.Range{Lo: first, Hi: min(r.Hi, first+64)}, code)
		for ; agreeing != 0; agreeing &= agreeing - 1 {
			kept = append(kept, h.sightings[first-r.Lo+bits.TrailingZeros64(agreeing)])
		}
	}
	h.sightings = kept
}

// locate finds the positions that the occurrences have reached, with the pattern at a given symbol.
func (h *harvester) locate(at int) {
	h.positions = h.positions[:0]
	for _, sighted := range h.sightings {
		h.positions = append(h.positions, sighted.row)
	}
	h.bwt.Locate(h.positions)
	for i, sighted := range h.sightings {
		h.positions[i] += at - sighted.at
	}
}

// prefetchText starts loading what the located rows will be compared with. Of
// several rows most soon differ, so they share the cache lines that one would get.
func (h *harvester) prefetchText(remaining int) {
	const mostLines = 32
	text := h.index.text
	perLine := 512 / h.index.Width
	length := min(remaining, max(1, mostLines/len(h.positions))*perLine)
	for _, position := range h.positions {
		end := min(position+length, text.Len())
		for p := position; p < end; p += perLine {
			h.lines.Add(text.WordOf(p))
		}
		h.lines.Add(text.WordOf(end))
	}
	h.lines.Flush()
}
