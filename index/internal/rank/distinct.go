package rank

import "github.com/gmap/gmap/index/internal/succinct"

// Listing the distinct symbols of an interval follows Muthukrishnan's document
// listing, by groups. A group's repeat is the least, over its symbols, of one
// more than the last earlier group that holds the symbol. A group adds a symbol
// to those since group k only if its repeat is at most k. The repeats are the
// leaves of a tree of minima, where node i has children 2i and 2i+1.

func buildRepeats(leaves []uint32) succinct.Array {
	tree := append(make([]uint32, len(leaves), 2*len(leaves)), leaves...)
	repeats := succinct.NewArray(len(tree), len(leaves)+1)
	for node := len(tree) - 1; node > 0; node-- {
		if node < len(leaves) {
			tree[node] = min(tree[2*node], tree[2*node+1])
		}
		repeats.Set(node, int(tree[node]))
	}
	return repeats
}

// Candidates visits every symbol that occurs minCount times or more from lo to
// hi-1, in no order. It may repeat them, and add rarer ones and others from the
// first and last group. Beside those two it reads at most one group for each
// distinct symbol.
func (s *Sequence) Candidates(lo, hi, minCount int, visit func(symbol int)) {
	first, from := s.split(lo)
	last, to := s.split(hi - 1)
	if first == last {
		s.visitFrequent(first, from, to+1, minCount, visit)
		return
	}
	if first+1 == last {
		// What is frequent in the whole has its share in one of the parts.
		share := minCount * (to + 1) / (hi - lo)
		s.visitFrequent(first, from, s.GroupLength(), minCount-share, visit)
		s.visitFrequent(last, 0, to+1, share+1, visit)
		return
	}
	s.visitPart(first, from, s.GroupLength(), visit)
	s.visitPart(last, 0, to+1, visit)
	for left, right := s.groups()+first+1, s.groups()+last; left < right; left, right = (left+1)/2, right/2 {
		if left&1 == 1 {
			s.visitNew(left, first+1, visit)
		}
		if right&1 == 1 {
			s.visitNew(right-1, first+1, visit)
		}
	}
}

// visitNew visits the alphabets under a node of the tree that add a symbol to
// those of the groups from since on.
func (s *Sequence) visitNew(node, since int, visit func(int)) {
	switch {
	case s.repeats.At(node) > since:
	case node >= s.groups():
		s.visitPart(node-s.groups(), 0, s.GroupLength(), visit)
	default:
		s.visitNew(2*node, since, visit)
		s.visitNew(2*node+1, since, visit)
	}
}

// visitFrequent is visitPart that may leave out symbols with fewer than minCount there.
func (s *Sequence) visitFrequent(index, from, to, minCount int, visit func(int)) {
	g := s.fetch(index)
	if g.lengthWidth() > 0 || minCount == 1 && to-from >= 4*g.distinct() {
		s.visitPart(index, from, to, visit)
		return
	}
	codes, firstLocal := g[s.codesStart(g.distinct()):], 0
	for t := g.tiers(); to-from >= minCount; t = t.next() {
		frequentCodes(codes, t.width(), from, to, minCount, func(code int) {
			if t.last() || code != t.escape() {
				symbol, _ := s.entry(g, firstLocal+code)
				visit(symbol)
			}
		})
		if t.last() {
			return
		}
		from, to = countCode(codes, t.width(), t.escape(), from, to)
		codes = codes[t.words():]
		firstLocal += t.escape()
	}
}

// visitPart visits the symbols between two offsets of a group, or its whole
// alphabet if that is shorter.
func (s *Sequence) visitPart(index, from, to int, visit func(int)) {
	g := s.fetch(index)
	for i := range min(to-from, g.distinct()) {
		local := i
		if to-from < g.distinct() {
			local = s.localAt(g, from+i)
		}
		symbol, _ := s.entry(g, local)
		visit(symbol)
	}
}
