package mismatch

import (
	"math/bits"
	"slices"

	"github.com/gmap/gmap/index/bwtrev"
)

// waveNodes is how many nodes are expanded together, so that their cache misses overlap.
const waveNodes = 128

// A node is a string of the text that a search has matched with a stretch of its pattern.
type node struct {
	row, twin int // the first rows of the string and of its reverse complement
	size      int // of either interval
	key       uint64

	pattern uint32
	leg     int32  // in planner.legs
	at      uint32 // the next letter to take
	left    int32  // letters left in the leg; 0 when the whole pattern is matched
	penalty uint32

	mismatches uint8
	needed     uint8 // mismatches by the end of the leg
}

// enter puts a node at the start of a leg of the pattern whose letters begin at start.
func (n *node) enter(l *leg, start uint32) {
	n.left = l.length()
	n.needed = n.mismatches + l.least
	if l.leftward {
		n.at = start + uint32(l.to) - 1
	} else {
		n.at = start + uint32(l.from)
	}
}

// mayMismatch reports whether the node's next letter may be a mismatch.
func (n *node) mayMismatch(l *leg) bool { return n.mismatches < l.most || l.rule == free }

// keyOf is what a letter adds to a variant's key where the text has another code than its own.
func keyOf(offset uint32, code int) uint64 {
	high, low := bits.Mul64((uint64(offset)<<5|uint64(code))^0x2545f4914f6cdd1d, 0x9e3779b97f4a7c15)
	high, low = bits.Mul64(high^low, 0xd6e8feb86659fd93)
	return high ^ low
}

// take moves a node on by one letter, which the text has as code. It reports whether the search allows that.
func (s *Searcher) take(n *node, l *leg, code int, matched codeSet, own int) bool {
	if !matched.has(code) {
		if l.rule == counted {
			n.mismatches++
		}
		if s.opts.Penalties != nil {
			n.penalty += uint32(s.letters.penalties[n.at])
			if n.penalty > s.maxPenalty {
				return false
			}
		}
	}
	if code != own {
		n.key += keyOf(n.at-s.patterns[n.pattern].start, code)
	}
	return s.pass(n, l, 1)
}

// pass moves a node over some letters of its leg. It reports whether the leg can still get its least mismatches.
func (s *Searcher) pass(n *node, l *leg, letters int32) bool {
	n.left -= letters
	if int32(n.mismatches)+n.left < int32(n.needed) {
		return false
	}
	switch {
	case n.left == 0:
		n.leg++
		n.enter(&s.planner.legs[n.leg], s.patterns[n.pattern].start)
	case l.leftward:
		n.at -= uint32(letters)
	default:
		n.at += uint32(letters)
	}
	return true
}

// leaves reports whether a node is done with the tree, as a hit or to be compared with the text.
func (s *Searcher) leaves(n *node) bool {
	if n.left == 0 {
		s.addInterval(n)
		return true
	}
	if l := &s.planner.legs[n.leg]; s.comparingPays(n, l) {
		s.queueRows(n, l)
		return true
	}
	return false
}

// A brancher extends many intervals by each of the four bases.
type brancher interface {
	ChildrenAll(ranges []bwtrev.Range, children [][4]bwtrev.Range)
}

// oneAtATime is the brancher of a transform that has none of its own.
type oneAtATime struct {
	bwt      bwtrev.BWT
	children []bwtrev.Child
}

func (b *oneAtATime) ChildrenAll(ranges []bwtrev.Range, children [][4]bwtrev.Range) {
	for _, r := range ranges {
		b.bwt.Prefetch(r.Lo)
	}
	for i, r := range ranges {
		children[i] = [4]bwtrev.Range{}
		b.children = b.bwt.Children(b.children[:0], r, 1)
		for _, child := range b.children {
			children[i][child.Code] = child.Range
		}
	}
}

// A tree holds the nodes that wait to be expanded. Taking the newest first keeps
// them few: a wave's children for each letter of a pattern, at most.
type tree struct {
	brancher brancher
	stack    []node
	wave     [waveNodes]node
	ranges   [waveNodes]bwtrev.Range
	children [waveNodes][4]bwtrev.Range
	residues []bwtrev.Child
}

func newTree(bwt bwtrev.BWT) tree {
	if own, ok := bwt.(brancher); ok {
		return tree{brancher: own}
	}
	return tree{brancher: &oneAtATime{bwt: bwt}}
}

// walk expands nodes until fewer than a given number wait.
func (s *Searcher) walk(enough int) {
	t := &s.tree
	for len(t.stack) >= enough {
		rest := max(0, len(t.stack)-waveNodes)
		wave := t.wave[:copy(t.wave[:], t.stack[rest:])]
		t.stack = t.stack[:rest]
		s.Nodes += len(wave)
		if s.Text.TwoStrands {
			s.expandBases(wave)
		} else {
			s.expandResidues(wave)
		}
	}
}

// expandBases stacks the children of DNA nodes.
//
// Rows are sorted by the symbols before them, so the twins of a string's four
// extensions lie side by side in its own twin's interval: that by A last, since T
// precedes it there. Extending to the left is extending the twin by the complement.
func (s *Searcher) expandBases(wave []node) {
	t := &s.tree
	for i := range wave {
		n := &wave[i]
		first := n.row
		if s.planner.legs[n.leg].leftward {
			first = n.twin
		}
		t.ranges[i] = bwtrev.Range{Lo: first, Hi: first + n.size}
	}
	t.brancher.ChildrenAll(t.ranges[:len(wave)], t.children[:len(wave)])

	top := len(t.stack)
	stack := slices.Grow(t.stack, 4*len(wave))[:top+4*len(wave)]
	for i := range wave {
		n := &wave[i]
		l := &s.planner.legs[n.leg]
		children := &t.children[i]
		matched, own := s.letters.baseAt(n.at)
		var sizesThrough [4]int
		sizesThrough[0] = children[0].Size()
		sizesThrough[1] = children[1].Size() + sizesThrough[0]
		sizesThrough[2] = children[2].Size() + sizesThrough[1]
		sizesThrough[3] = children[3].Size() + sizesThrough[2]
		wanted := occurring(children)
		switch {
		case n.mayMismatch(l):
		case l.leftward:
			wanted &= matched.complement()
		default:
			wanted &= matched
		}
		for ; wanted != 0; wanted &= wanted - 1 {
			code := wanted.own() & 3
			child := &stack[top]
			*child = *n
			child.size = children[code].Size()
			if l.leftward {
				child.twin = children[code].Lo
				child.row = n.row + n.size - sizesThrough[code]
				code ^= 3
			} else {
				child.row = children[code].Lo
				child.twin = n.twin + n.size - sizesThrough[code]
			}
			if s.take(child, l, code, matched, own) && !s.leaves(child) {
				top++
			}
		}
	}
	t.stack = stack[:top]
}

// occurring returns the bases whose intervals are not empty, without a branch: which are is unpredictable.
func occurring(children *[4]bwtrev.Range) codeSet {
	bit := func(code int) codeSet { return codeSet(uint(children[code].Lo-children[code].Hi)>>63) << code }
	return bit(0) | bit(1) | bit(2) | bit(3)
}

// expandResidues stacks the children of protein nodes, which grow to the right only.
func (s *Searcher) expandResidues(wave []node) {
	t := &s.tree
	for i := range wave {
		s.BWT.Prefetch(wave[i].row)
	}
	for i := range wave {
		n := &wave[i]
		l := &s.planner.legs[n.leg]
		rows := bwtrev.Range{Lo: n.row, Hi: n.row + n.size}
		matched := s.letters.residues[n.at]
		t.residues = t.residues[:0]
		if n.mayMismatch(l) {
			t.residues = s.BWT.Children(t.residues, rows, 1)
		} else {
			for rest := matched; rest != 0; rest &= rest - 1 {
				t.residues = append(t.residues, bwtrev.Child{Code: rest.own(), Range: s.BWT.Extend(rows, rest.own())})
			}
		}
		for _, residue := range t.residues {
			child := *n
			child.row = residue.Lo
			child.size = residue.Size()
			if child.size > 0 && s.take(&child, l, residue.Code, matched, matched.own()) && !s.leaves(&child) {
				t.stack = append(t.stack, child)
			}
		}
	}
}
