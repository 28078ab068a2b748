// Package rank stores a sequence over a large alphabet for access, partial
// rank, small-interval rank (the paper's Lemma 1) and general rank.
//
// As in the lemma, the sequence is cut into groups G_i, and each group lists its
// own alphabet A_i. Here the group is also the unit of storage. Beside each
// symbol of A_i stands its rank at the group's start, and the group's symbols
// follow as indexes into A_i, in whichever of two codes is shorter. All of that
// is contiguous, so a query that finds its symbol in the group costs a look-up of
// the group's start and a bounded scan of its cache lines, which takes the place of
// the lemma's SB-trees. Only general rank ever has to search for another group
// that holds its symbol.
//
// Coding each group of a BWT by its own frequencies gives a size that follows
// H_k, as Kärkkäinen and Puglisi showed (fixed block compression boosting).
//
// Every rank here counts the smaller symbols of the whole sequence too. It is
// the paper's Acc[a] + rank_a(i-1), which on a BWT is the row that a step needs.
package rank

import (
	"math/bits"
	"slices"

	"github.com/gmap/gmap/index/internal/container"
	"github.com/gmap/gmap/index/internal/packed"
	"github.com/gmap/gmap/index/internal/prefetch"
	"github.com/gmap/gmap/index/internal/succinct"
	"github.com/gmap/gmap/internal/memory"
)

const (
	// MaxGroup is the greatest length of a group.
	MaxGroup = 2048
	// MaxSigma bounds the alphabet, so that a symbol and a rank fit a word.
	MaxSigma = 1 << 25
)

// A Sequence is n symbols below sigma.
type Sequence struct {
	n, sigma    int
	groupShift  uint // log of the group length
	symbolWidth uint
	entryWidth  int // of a symbol and its rank
	entries     int // in the alphabets of all groups

	words   []uint64
	starts  succinct.Array   // of each group in words
	holders *succinct.Sparse // symbol × groups + group, for each entry
	repeats succinct.Array   // see distinct.go
	file    *container.File
}

func shape(n, sigma, groupLength int) *Sequence {
	symbolWidth := packed.WidthFor(sigma)
	return &Sequence{
		n: n, sigma: sigma, groupShift: uint(bits.Len(uint(groupLength)) - 1),
		symbolWidth: uint(symbolWidth), entryWidth: symbolWidth + packed.WidthFor(n),
	}
}

// Load returns the sequence that Save wrote. The caller checks f.Err.
func Load(f *container.File, name string) *Sequence {
	var n, sigma, groupLength, words, entries int
	f.Ints(name+".shape", &n, &sigma, &groupLength, &words, &entries)
	if !f.Require(n > 0 && sigma <= MaxSigma && groupLength <= MaxGroup && bits.OnesCount(uint(groupLength)) == 1, name+".shape") {
		return nil
	}
	s := shape(n, sigma, groupLength)
	s.file, s.entries = f, entries
	s.words = f.Unchecked(name+".groups", words)
	s.starts = succinct.LoadArray(f, name+".starts", s.groups()+1, words)
	s.holders = succinct.LoadSparse(f, name+".holders", entries, sigma*s.groups())
	s.repeats = succinct.LoadArray(f, name+".repeats", 2*s.groups(), s.groups()+1)
	return s
}

// Save writes the sequence as sections whose names start with name.
func (s *Sequence) Save(w *container.Writer, name string) {
	w.Ints(name+".shape", s.n, s.sigma, s.GroupLength(), len(s.words), s.entries)
	w.Words(name+".groups", s.words)
	s.starts.Save(w, name+".starts")
	s.holders.Save(w, name+".holders")
	s.repeats.Save(w, name+".repeats")
}

// Free releases a sequence from a Builder.
func (s *Sequence) Free() {
	memory.Free(&s.words)
	s.starts.Free()
	s.repeats.Free()
	if s.holders != nil {
		s.holders.Free()
	}
}

// Len returns the number of symbols.
func (s *Sequence) Len() int { return s.n }

// Sigma returns the bound on symbols.
func (s *Sequence) Sigma() int { return s.sigma }

// GroupLength returns the length of a group, which bounds a small interval.
func (s *Sequence) GroupLength() int { return 1 << s.groupShift }

func (s *Sequence) groups() int { return (s.n-1)>>s.groupShift + 1 }

// split returns the group of a position, and the position's offset in it.
func (s *Sequence) split(i int) (index, offset int) {
	return i >> (s.groupShift & 63), i & (1<<(s.groupShift&63) - 1)
}

// uniformWords is what fetch returns of a group with one symbol, as long repeats have them.
const uniformWords = 3

// fetch returns a group's words, with all its cache lines on their way at once.
func (s *Sequence) fetch(index int) group {
	from, to := s.starts.Pair(index)
	words := s.words[from : to+1] // a read may touch the word after the last
	if len(words) > uniformWords {
		prefetchLines(words)
	}
	s.file.Check(words)
	return words
}

func prefetchLines(words []uint64) {
	const lineWords, mostLines = 8, 10
	for at := 0; at < min(len(words), lineWords*mostLines); at += lineWords {
		prefetch.Line(&words[at])
	}
	prefetch.Line(&words[len(words)-1])
}

// Prefetch starts loading what a query at position i will read.
func (s *Sequence) Prefetch(i int) {
	g := s.fetch(min(i, s.n-1) >> (s.groupShift & 63))
	if len(g) <= uniformWords {
		prefetch.Line(&g[0])
	}
}

// PrefetchAll is Prefetch for many positions. It takes each kind of miss in a
// tight loop, because prefetches that miss in address translation overlap only
// with those close by.
func (s *Sequence) PrefetchAll(positions []int) {
	const burst = 32
	for batch := range slices.Chunk(positions, burst) {
		var from, to [burst]int
		for _, position := range batch {
			s.starts.Prefetch(position >> (s.groupShift & 63))
		}
		for i, position := range batch {
			from[i], to[i] = s.starts.Pair(position >> (s.groupShift & 63))
		}
		for _, start := range from[:len(batch)] {
			prefetch.Line(&s.words[start])
		}
		for i := range batch {
			prefetchLines(s.words[from[i] : to[i]+1])
		}
	}
}
