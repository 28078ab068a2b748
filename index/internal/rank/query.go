package rank

// Counts are queries of each kind.
type Counts struct{ SmallRanks, GeneralRanks int }

// Observed, if set, counts the queries of all sequences. It lets a test on one
// goroutine hold a whole search to the paper's bounds.
var Observed *Counts

// Access returns the symbol at i, and its rank there: the partial rank.
func (s *Sequence) Access(i int) (symbol, rank int) {
	index, offset := s.split(i)
	g := s.fetch(index)
	if g.distinct() == 1 {
		symbol, rank = s.entry(g, 0)
		return symbol, rank + offset
	}
	local, before, _ := s.countFirst(g, offset, offset)
	symbol, rank = s.entry(g, local)
	return symbol, rank + before
}

// fewSymbols is the longest interval whose first symbol is a good guess at the one
// asked for. In a BWT, a pattern's last few rows mostly go on alike.
const fewSymbols = 8

// SmallRank is Lemma 1. It returns a symbol's ranks at lo and at hi, for lo < hi,
// if the symbol occurs between them within GroupLength of each. Otherwise the two
// results may instead be equal, and mean nothing.
func (s *Sequence) SmallRank(symbol, lo, hi int) (int, int) {
	if Observed != nil {
		Observed.SmallRanks++
	}
	first, from := s.split(lo)
	last, to := s.split(hi - 1)
	g := s.fetch(first)
	if first == last && hi-lo <= fewSymbols && g.lengthWidth() == 0 {
		// As in the lemma, access and partial rank answer once an occurrence is known.
		local, beforeLo, beforeHi := s.countFirst(g, from, to+1)
		found, rank := s.entry(g, local)
		if found == symbol {
			return rank + beforeLo, rank + beforeHi
		}
		if beforeHi-beforeLo == hi-lo {
			return 0, 0
		}
	}
	if first == last {
		rankLo, rankHi, _ := s.ranksIn(g, symbol, from, to+1)
		return rankLo, rankHi
	}
	next := s.fetch(last)
	if last > first+1 {
		return s.ranksNearEnds(symbol, lo, hi, g, next)
	}
	rankLo, border, inFirst := s.ranksIn(g, symbol, from, s.GroupLength())
	start, rankHi, inLast := s.ranksIn(next, symbol, 0, to+1)
	switch {
	case !inFirst:
		return start, rankHi
	case !inLast:
		return rankLo, border
	}
	return rankLo, rankHi
}

// ranksNearEnds is SmallRank for an interval over three groups or more, given the two outer ones.
func (s *Sequence) ranksNearEnds(symbol, lo, hi int, firstGroup, lastGroup group) (int, int) {
	first, from := s.split(lo)
	rankLo, _, ok := s.ranksIn(firstGroup, symbol, from, from)
	if !ok {
		rankLo, _, ok = s.ranksIn(s.fetch(first+1), symbol, 0, 0)
	}
	if !ok {
		return 0, 0
	}
	last, to := s.split(hi - 1)
	rankHi, _, ok := s.ranksIn(lastGroup, symbol, to+1, to+1)
	if !ok {
		rankHi, _, ok = s.ranksIn(s.fetch(last-1), symbol, s.GroupLength(), s.GroupLength())
	}
	if !ok {
		return 0, 0
	}
	return rankLo, rankHi
}

// Rank is general rank. It returns a symbol's ranks at lo and at hi, for lo < hi.
func (s *Sequence) Rank(symbol, lo, hi int) (int, int) {
	if Observed != nil {
		Observed.GeneralRanks++
	}
	first, from := s.split(lo)
	last, to := s.split(hi - 1)
	firstGroup, lastGroup := s.fetch(first), s.fetch(last)
	return s.rankFrom(firstGroup, first, symbol, from), s.rankFrom(lastGroup, last, symbol, to+1)
}

func (s *Sequence) rankFrom(g group, index, symbol, offset int) int {
	rank, _, ok := s.ranksIn(g, symbol, offset, offset)
	if ok {
		return rank
	}
	// The rank stays the same up to the next group that holds the symbol. After
	// the last such group it is the first rank of the next symbol.
	holder, ok := s.holders.Successor(symbol*s.groups() + index)
	if !ok {
		return s.n
	}
	rank, _, _ = s.ranksIn(s.fetch(holder%s.groups()), holder/s.groups(), 0, 0)
	return rank
}

// ranksIn returns a symbol's ranks at two offsets of a group, if it holds the symbol.
func (s *Sequence) ranksIn(g group, symbol, from, to int) (rankFrom, rankTo int, ok bool) {
	if g.distinct() == 1 {
		only, rank := s.entry(g, 0)
		if only != symbol {
			return 0, 0, false
		}
		return rank + from, rank + to, true
	}
	local, rank, ok := s.find(g, symbol)
	if !ok {
		return 0, 0, false
	}
	from, to = s.count(g, local, from, to)
	return rank + from, rank + to, true
}
