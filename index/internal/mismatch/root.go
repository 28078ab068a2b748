package mismatch

import (
	"github.com/gmap/gmap/index/bwtrev"
	"github.com/gmap/gmap/index/internal/packed"
)

// rooted holds nodes at the root table's depth, whose intervals are still to be looked up.
type rooted struct {
	nodes []node
	keys  []int // of each node and its twin
	rows  [2 * waveNodes]bwtrev.Range

	// The stretch of the current pattern that the current search takes first.
	from  int32
	plain bool
}

func (r *rooted) reset() { r.nodes, r.keys = r.nodes[:0], r.keys[:0] }

// startBelowRoot starts a search at each string that it allows at the root table's depth.
// Nearly all of those occur, so the levels above would prune nothing.
func (s *Searcher) startBelowRoot(n *node, p *pattern) {
	depth := int32(s.planner.rootLength)
	from := s.planner.legs[n.leg].from
	for i, wanted := n.leg, depth; wanted > 0; i++ {
		l := &s.planner.legs[i]
		taken := min(wanted, l.length())
		if l.leftward {
			from -= taken
		}
		wanted -= taken
	}
	s.rooted.from = from
	s.rooted.plain = p.plain
	s.spell(*n, s.letters.ownBases(p.start+uint32(from)), depth)
}

// spell takes a node down by some more letters in every way that its search allows.
// bases is the string so far, with the pattern's own bases for those still to take.
func (s *Searcher) spell(n node, bases uint64, letters int32) {
	for letters > 0 && n.slack == 0 && s.rooted.plain {
		exact := min(letters, n.left)
		n.pass(exact)
		if s.outOfBounds(&n) {
			return
		}
		s.enterLegIfDue(&n)
		letters -= exact
	}
	if letters == 0 {
		s.queueRoot(&n, bases)
		return
	}
	matched, own := s.letters.baseAt(n.letter())
	for code := range 4 {
		if n.slack == 0 && !matched.has(code) {
			continue
		}
		child := n
		s.take(&child, code, matched, own)
		if !s.outOfBounds(&child) {
			s.enterLegIfDue(&child)
			s.spell(child, bases^uint64(code^own)<<(2*(n.at-s.rooted.from)&63), letters-1)
		}
	}
}

func (s *Searcher) queueRoot(n *node, bases uint64) {
	r := &s.rooted
	width := 2 * s.planner.rootLength
	r.nodes = append(r.nodes, *n)
	r.keys = append(r.keys, int(bases&packed.Mask(width)), int(packed.ReverseComplement(bases)>>(64-width)))
	if len(r.nodes) == waveNodes {
		s.lookUpRoots()
		s.walk(waveNodes)
	}
}

func (s *Searcher) lookUpRoots() {
	r := &s.rooted
	if len(r.nodes) == 0 {
		return
	}
	s.Roots += len(r.keys)
	s.Root.LookUpAll(r.keys, r.rows[:len(r.keys)])
	for i := range r.nodes {
		n := &r.nodes[i]
		n.row = r.rows[2*i].Lo
		n.twin = r.rows[2*i+1].Lo
		n.size = r.rows[2*i].Size()
		if n.size > 0 {
			s.stackOrLeave(n)
		}
	}
	r.reset()
}
