package index

import (
	"slices"

	"github.com/gmap/gmap/index/internal/packed"
	"github.com/gmap/gmap/index/internal/prefetch"
)

// Most reads match exactly, and Match is the quickest way to find that out. A
// pattern is settled if its exact places are all that Strata need give, which
// spares it the search with mismatches. Settled patterns have their match in Searcher.exact.

// A settler holds the working memory for that.
type settler struct {
	texts   [][]byte // for each pattern, what is matched of it; nil for none
	matches []Match
	lone    []loneSeed
	tail    []uint64
	wanted  prefetch.List
}

// A loneSeed is the only place of a pattern's seed.
type loneSeed struct{ pattern, end int }

// settle fills in s.exact, and returns the fewest mismatches that the other patterns can have.
func (s *Searcher) settle(patterns [][]byte, opts *MismatchOptions) (least int, err error) {
	s.exact = slices.Grow(s.exact[:0], len(patterns))[:len(patterns)]
	oneStratum := !opts.AllStrata || opts.Max == 0
	hasTails := opts.SeedLength > 0 && slices.ContainsFunc(patterns, func(p []byte) bool { return len(p) > opts.SeedLength })
	plain := !opts.Degenerate && !opts.IL && opts.PAM == ""
	if plain && oneStratum && !hasTails {
		return 1, s.matchAll(s.exact, patterns, !opts.PalindromesTwice)
	}
	clear(s.exact)
	switch {
	case !plain:
		return 0, nil
	case oneStratum && opts.EnoughPlaces != 1:
		return 0, s.settleBySeeds(patterns, opts)
	}
	return 0, s.settleFrequent(patterns, opts)
}

// settleFrequent settles the patterns that have opts.EnoughPlaces exact places.
func (s *Searcher) settleFrequent(patterns [][]byte, opts *MismatchOptions) error {
	if opts.EnoughPlaces == 0 {
		return nil
	}
	matches, err := s.matchAside(patterns, opts)
	for i := range matches {
		if matches[i].count >= opts.EnoughPlaces {
			s.exact[i] = matches[i]
		}
	}
	return err
}

func (s *Searcher) matchAside(patterns [][]byte, opts *MismatchOptions) ([]Match, error) {
	t := &s.settler
	t.matches = slices.Grow(t.matches[:0], len(patterns))[:len(patterns)]
	return t.matches, s.matchAll(t.matches, patterns, !opts.PalindromesTwice)
}

// settleBySeeds matches the seeds. Every place of the best stratum is one of its
// seed's, so a seed that has a single place leaves just the tail there to compare.
func (s *Searcher) settleBySeeds(patterns [][]byte, opts *MismatchOptions) error {
	t := &s.settler
	t.texts = t.texts[:0]
	for _, pattern := range patterns {
		t.texts = append(t.texts, pattern[:min(len(pattern), opts.SeedLength)])
	}
	seeds, err := s.matchAside(t.texts, opts)
	if err != nil {
		return err
	}
	t.lone = t.lone[:0]
	for i, pattern := range patterns {
		t.texts[i] = nil
		seed := &seeds[i]
		switch {
		case len(pattern) <= opts.SeedLength:
			s.exact[i] = *seed
		case seed.count == 1 && (seed.form == allRows || seed.form == listedEnds):
			t.lone = append(t.lone, loneSeed{pattern: i})
		case seed.count >= opts.EnoughPlaces:
			t.texts[i] = pattern
		}
	}
	if err := s.compareTails(patterns, seeds); err != nil {
		return err
	}
	return s.settleFrequent(t.texts, opts)
}

// compareTails settles the patterns whose tails follow their lone seeds exactly.
func (s *Searcher) compareTails(patterns [][]byte, seeds []Match) error {
	t := &s.settler
	text := s.index.layout.Text
	if text.Symbols.Words == nil { // the compressed kind has none to compare with
		return nil
	}
	if err := s.locateLoneSeeds(seeds); err != nil {
		return err
	}
	const burst = 64
	for group := range slices.Chunk(t.lone, burst) {
		for _, seed := range group {
			t.wanted.Add(text.WordOf(seed.end))
		}
		t.wanted.Flush()
		for i, seed := range group {
			t.wanted.Again(i)
			pattern := patterns[seed.pattern]
			tail := pattern[seeds[seed.pattern].length:]
			if s.followsAt(tail, seed.end) {
				s.exact[seed.pattern] = Match{stamp: s.stamp, count: 1, length: int32(len(pattern)), form: listedEnds, entry: len(s.ends)}
				s.ends = append(s.ends, seed.end+len(tail))
			}
		}
	}
	return nil
}

func (s *Searcher) locateLoneSeeds(seeds []Match) error {
	lone := s.settler.lone
	s.rows = s.rows[:0]
	for _, seed := range lone {
		if seeds[seed.pattern].form == allRows {
			s.rows = append(s.rows, seeds[seed.pattern].row)
		}
	}
	engine, err := s.engine(len(s.rows))
	if err != nil {
		return err
	}
	engine.Locate(s.rows)
	located := s.rows
	for i := range lone {
		m := &seeds[lone[i].pattern]
		if m.form == listedEnds {
			lone[i].end = s.ends[m.entry]
		} else {
			lone[i].end = located[0]
			located = located[1:]
		}
	}
	s.rows = s.rows[:0]
	return nil
}

// followsAt reports whether the text has these letters from a position on.
func (s *Searcher) followsAt(letters []byte, position int) bool {
	t := &s.settler
	alphabet := s.index.letters
	t.tail = slices.Grow(t.tail[:0], packed.WordsFor(len(letters), alphabet.Width)+2)
	words := t.tail[:cap(t.tail)]
	if alphabet.Pack(words, letters) < len(letters) {
		return false
	}
	return s.index.layout.Text.Common(packed.Array{Words: words, Width: alphabet.Width}, 0, position, len(letters)) == len(letters)
}
