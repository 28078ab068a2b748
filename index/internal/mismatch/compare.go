package mismatch

import (
	"math/bits"

	"github.com/gmap/gmap/index/internal/packed"
	"github.com/gmap/gmap/index/internal/prefetch"
)

const (
	// rowsPerCompare is how many rows are located together.
	rowsPerCompare = 2048
	// textBurst is how many stretches of text are prefetched together.
	textBurst = 64
	// rowCost is how many steps along a pattern take as long as comparing one row.
	rowCost = 8
	// leastRemaining is the fewest letters that are worth a comparison.
	leastRemaining = 10
)

// A candidate is a row at which a search has matched part of its pattern.
type candidate struct {
	row     int
	pattern uint32
	search  int32 // its first leg
	matched int32 // where in the pattern that part ends
}

// A comparer holds the candidates that wait to be compared with the text.
type comparer struct {
	rareLength, leastRemaining int32
	candidates                 []candidate
	positions                  []int
	wanted                     prefetch.List

	// Of the candidate being compared.
	mismatches []int32 // their places in the pattern
	key        uint64
}

func (c *comparer) reset() { c.candidates, c.positions = c.candidates[:0], c.positions[:0] }

// mayPay reports whether comparing a node's rows is less work than the tree can
// be. Following one true place takes a step for each letter that is left, and
// each mismatch that is still allowed keeps about as many false ones alive.
func (c *comparer) mayPay(n *node) bool {
	remaining := n.left + n.after
	return remaining >= c.leastRemaining && n.size*rowCost <= int(remaining)*(1+int(n.slack))
}

// comparingPays says whether to leave the tree at a node. Exact steps are the
// cheapest way to drop the rows that match by chance, so those go on while there may be any.
func (s *Searcher) comparingPays(n *node) bool {
	if n.leftward && !s.Text.TwoStrands {
		return true // there is no other way
	}
	if !s.comparer.mayPay(n) {
		return false
	}
	depth := s.patterns[n.pattern].length() - n.left - n.after
	return n.size == 1 || n.slack > 0 || depth >= s.comparer.rareLength
}

func (s *Searcher) queueRows(n *node) {
	l := &s.planner.legs[n.leg]
	c := &s.comparer
	matched := l.right
	if !l.leftward {
		matched = n.at
	}
	for row := n.row; row < n.row+n.size; row++ {
		c.candidates = append(c.candidates, candidate{row, n.pattern, n.leg - l.first, matched})
		c.positions = append(c.positions, row)
		if len(c.candidates) == rowsPerCompare {
			s.compareRows()
		}
	}
}

// compareRows locates the candidates, and keeps those that are places of their own search.
func (s *Searcher) compareRows() {
	c := &s.comparer
	s.Compared += len(c.candidates)
	s.Locate(c.positions)
	for i := range c.candidates {
		if i%textBurst == 0 && s.hasText() {
			s.prefetchText(i, min(i+textBurst, len(c.candidates)))
		}
		c.wanted.Again(i % textBurst)
		s.compare(&c.candidates[i], c.positions[i]-int(c.candidates[i].matched))
	}
	c.reset()
}

// prefetchText covers the first 160 letters of some candidates.
func (s *Searcher) prefetchText(from, to int) {
	c := &s.comparer
	for i := from; i < to; i++ {
		start := max(0, c.positions[i]-int(c.candidates[i].matched))
		length := min(160, int(s.patterns[c.candidates[i].pattern].length()))
		c.wanted.AddTwo(s.Text.WordOf(start), s.Text.WordOf(min(start+length, s.Text.Len())))
	}
	c.wanted.Flush()
}

func (s *Searcher) compare(at *candidate, start int) {
	c := &s.comparer
	p := &s.patterns[at.pattern]
	end := start + int(p.length())
	if start < 1 || s.Text.Room(start) < int(p.length()) || !s.liesOn(p.strand, end) {
		return
	}
	c.mismatches = c.mismatches[:0]
	c.key = 0
	if !s.Text.TwoStrands {
		s.listResidues(p, start)
	} else if s.isClose(p, start) && s.isAffordable(p, start) {
		s.listBases(p, start)
	} else {
		return
	}
	mismatches, ok := admits(s.planner.legs[at.search:], c.mismatches)
	if !ok {
		return
	}
	penalty := 0
	if s.opts.Penalties != nil {
		for _, offset := range c.mismatches {
			penalty += int(s.letters.penalties[p.start+uint32(offset)])
		}
	}
	if penalty <= int(s.maxPenalty) {
		s.keep(hit{class: classOf(at.pattern, uint8(mismatches), uint32(penalty)), key: c.key, row: at.row, count: 1, end: end})
	}
}

// isClose rules out nearly all candidates, by counting the mismatches of the seed a word at a time.
func (s *Searcher) isClose(p *pattern, start int) bool {
	words := s.letters.bases[p.start/packed.BasesPerWord:]
	allowed := s.opts.Max
	for i, left := 0, int(p.motifBefore+p.seed); left > 0; i, left = i+1, left-packed.BasesPerWord {
		text := s.Text.Window(start + i*packed.BasesPerWord)
		allowed -= bits.OnesCount64(words[i].mismatches(text) & packed.Mask(2*left))
		if allowed < 0 {
			return false
		}
	}
	return true
}

// isAffordable gives up as soon as the penalties pass their limit. A seed in a
// repeat has thousands of places, at most of which the tail soon differs.
func (s *Searcher) isAffordable(p *pattern, start int) bool {
	if s.opts.Penalties == nil || p.tail == 0 {
		return true
	}
	words := s.letters.bases[p.start/packed.BasesPerWord:]
	penalties := s.letters.penalties[p.start:]
	allowed := int(s.maxPenalty)
	for i, left := 0, int(p.length()); left > 0; i, left = i+1, left-packed.BasesPerWord {
		offset := i * packed.BasesPerWord
		for rest := words[i].mismatches(s.Text.Window(start+offset)) & packed.Mask(2*left); rest != 0; rest &= rest - 1 {
			allowed -= int(penalties[offset+bits.TrailingZeros64(rest)/2])
			if allowed < 0 {
				return false
			}
		}
	}
	return true
}

// listBases finds the mismatches of a pattern with the text, and the variant's key.
func (s *Searcher) listBases(p *pattern, start int) {
	c := &s.comparer
	words := s.letters.bases[p.start/packed.BasesPerWord:]
	for i, left := 0, int(p.length()); left > 0; i, left = i+1, left-packed.BasesPerWord {
		offset := i * packed.BasesPerWord
		text := s.Text.Window(start + offset)
		inPattern := packed.Mask(2 * left)
		for rest := words[i].mismatches(text) & inPattern; rest != 0; rest &= rest - 1 {
			c.mismatches = append(c.mismatches, int32(offset+bits.TrailingZeros64(rest)/2))
		}
		differ := words[i].own ^ text
		for rest := (differ | differ>>1) & lowBits & inPattern; rest != 0; rest &= rest - 1 {
			bit := bits.TrailingZeros64(rest)
			c.key += keyOf(int32(offset+bit/2), int(text>>bit&3))
		}
	}
}

// listResidues is listBases for proteins.
func (s *Searcher) listResidues(p *pattern, start int) {
	if s.hasText() {
		for offset := range p.length() {
			s.noteResidue(p, offset, s.Text.Symbols.At(start+int(offset)))
			if len(s.comparer.mismatches) > s.opts.Max && offset < p.seed {
				return // no search admits these
			}
		}
		return
	}
	var offset int32
	s.VisitCodes(start, start+int(p.length()), func(codes []int32) {
		for _, code := range codes {
			s.noteResidue(p, offset, int(code))
			offset++
		}
	})
}

func (s *Searcher) noteResidue(p *pattern, offset int32, code int) {
	c := &s.comparer
	matched := s.letters.residues[p.start+uint32(offset)]
	if !matched.has(code) {
		c.mismatches = append(c.mismatches, offset)
	}
	if code != matched.own() {
		c.key += keyOf(offset, code)
	}
}
