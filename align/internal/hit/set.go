package hit

import (
	"iter"
	"slices"

	"github.com/gmap/gmap/align/internal/cigar"
)

// A Set is a read with what its search has found so far.
type Set struct {
	Read
	Seeds Tally // written by package seed

	Hits    []Hit      // the best first, between stages
	Dropped int        // the best total that was not kept among them
	Tried   []Diagonal // on which the read was compared
	// ByMismatches counts the tried diagonals that the guarantee may cover.
	ByMismatches [GuaranteedMismatches + 1]int
	// BestText spares most reads a second extraction, which is slow in the compressed kind of index.
	BestText Text
	// Alternate has the hits on ALT contigs, if the reference has any. This set then has only the others.
	Alternate *Set

	ops    []uint32 // of the hits with gaps
	memory *Memory
}

// GuaranteedMismatches is the most that the guarantee of package align covers.
const GuaranteedMismatches = 2

// MaxAlternates is the most places on ALT contigs that are reported for a part, as in bwa mem.
const MaxAlternates = 200

// A Text is what a read faces on a diagonal, and the total of its hit there.
type Text struct {
	Diagonal Diagonal
	Total    int
	Letters  []byte
}

// Reset empties a set for another read.
func (s *Set) Reset(r Read, memory *Memory) {
	seeds := Tally{Unlisted: s.Seeds.Unlisted[:0]}
	*s = Set{Read: r, Seeds: seeds, BestText: Text{Total: NoScore}, Alternate: s.Alternate, ops: s.ops[:0], memory: memory}
	if s.Alternate != nil {
		s.Alternate.Reset(r, memory)
	}
}

// NewHit returns the hit whose operations begin on a diagonal, at an offset in the read's strand. It has no score yet.
func (s *Set) NewHit(first Diagonal, start int, ops []uint32) Hit {
	h := Hit{First: first, Last: first, Low: first, High: first, InRead: Span{start, start}, Mismatches: s.Length()}
	for _, op := range ops {
		kind, length := cigar.Split(op)
		if kind == cigar.Deletion {
			h.Last += Diagonal(length)
		} else {
			h.InRead.End += length
		}
		if kind == cigar.Insertion {
			h.Last -= Diagonal(length)
		}
		h.Low, h.High = min(h.Low, h.Last), max(h.High, h.Last)
	}
	if len(ops) > 1 {
		h.ops = Span{len(s.ops), len(s.ops) + len(ops)}
		s.ops = append(s.ops, ops...)
	}
	return h
}

// Ops returns the operations of a hit with gaps, without its clips.
func (s *Set) Ops(h *Hit) []uint32 { return s.ops[h.ops.Start:h.ops.End] }

// Add adds a hit, and keeps only the best version of its place. On a tie that has fewer gaps. The hits are then unranked.
func (s *Set) Add(h *Hit) {
	for i := range s.Hits {
		if g := &s.Hits[i]; g.SamePlace(h) && (g.Total > h.Total || g.Total == h.Total && g.ops.Length() <= h.ops.Length()) {
			return
		}
	}
	for i := len(s.Hits) - 1; i >= 0; i-- {
		if s.Hits[i].SamePlace(h) {
			s.Hits = slices.Delete(s.Hits, i, i+1)
		}
	}
	s.ReserveHits(1)
	s.Hits = append(s.Hits, *h)
}

// Adopt is Add for a hit of another set of the same read.
func (s *Set) Adopt(from *Set, h *Hit) {
	own := *h
	own.ops = Span{len(s.ops), len(s.ops) + h.ops.Length()}
	s.ops = append(s.ops, from.Ops(h)...)
	s.Add(&own)
}

// Rivals yields the other hits that explain the same bases as one, with their indexes.
func (s *Set) Rivals(h *Hit) iter.Seq2[int, *Hit] {
	return func(yield func(int, *Hit) bool) {
		for i := range s.Hits {
			if g := &s.Hits[i]; g != h && s.Compete(g, h) && !yield(i, g) {
				return
			}
		}
	}
}

// BestRival returns the best of the hits that compete with a new one. The new one is known if that is as good a version of it.
func (s *Set) BestRival(h *Hit) (best *Hit, isKnown bool) {
	for i := range s.Hits {
		g := &s.Hits[i]
		if g.Total >= h.Total && g.SamePlace(h) {
			return g, true
		}
		if (best == nil || g.Total > best.Total) && s.Compete(g, h) {
			best = g
		}
	}
	return best, false
}

// GuaranteedLength is the shortest read whose places with mismatches the guarantee covers. A shorter one has them by chance.
const GuaranteedLength = 32

// IsReportable reports whether a hit scores enough to be reported by itself.
// A read that is nearly flawless does, however short it is.
func (s *Set) IsReportable(h *Hit, rules *Rules) bool {
	loss := s.Length()*rules.Match - h.Total
	switch {
	case h.Score >= rules.MinScore:
		return true
	case s.Length() >= GuaranteedLength:
		return loss <= GuaranteedMismatches*rules.MismatchLoss()
	}
	return loss == 0 && s.Length() >= rules.MinSeedLength
}

// Best returns the best hit that is reportable, or nil.
func (s *Set) Best(rules *Rules) *Hit {
	for i := range s.Hits {
		if h := &s.Hits[i]; s.IsReportable(h, rules) {
			return h
		}
	}
	return nil
}

// PlacesWithin returns how many of the tried diagonals have at most so many mismatches.
func (s *Set) PlacesWithin(mismatches int) (places int) {
	for _, n := range s.ByMismatches[:mismatches+1] {
		places += n
	}
	return places
}

// A Ranker holds the memory in which hits are sorted.
type Ranker struct {
	order    []uint64
	unranked []Hit
}

// Rank sorts a read's hits with the best first. A tie goes by a random draw. It sorts numbers, since hits are large.
func (k *Ranker) Rank(r *Read, hits []Hit) {
	const indexBits, drawBits, totalBits = 20, 16, 28
	if len(hits) < 2 {
		return
	}
	k.order = k.order[:0]
	for i := range hits {
		deficit := uint64(min(1<<(totalBits-1)-hits[i].Total, 1<<totalBits-1))
		draw := r.Draw(uint64(hits[i].First)) >> (64 - drawBits)
		k.order = append(k.order, (deficit<<drawBits|draw)<<indexBits|uint64(i))
	}
	slices.Sort(k.order)
	k.unranked = append(k.unranked[:0], hits...)
	for i, key := range k.order {
		hits[i] = k.unranked[key&(1<<indexBits-1)]
	}
}
