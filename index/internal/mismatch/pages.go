package mismatch

import (
	"iter"
	"slices"
	"sort"
)

// A Piece is some places of one variant: Count of them, after the first Skip.
type Piece struct {
	End         int    // the text position after its one place, or 0 if the places are rows
	Row         int    // the first of those
	Strand      Strand // of the rows that are places
	Flipped     bool   // they are to be reported on the reverse strand
	Skip, Count int
}

// Pieces lists count places of the index-th stratum, after the first skip.
func (s *Searcher) Pieces(index, skip, count int) iter.Seq[Piece] {
	return func(yield func(Piece) bool) {
		p := &s.patterns[s.store.strata[index].class.pattern()]
		for count > 0 {
			hits, within := s.hitsFrom(index, skip)
			for i := 0; i < len(hits) && count > 0; i++ {
				h := &hits[i]
				piece := Piece{h.end, h.row, p.strand, p.flipped, within, min(count, h.count-within)}
				if !yield(piece) {
					return
				}
				within = 0
				skip += piece.Count
				count -= piece.Count
			}
		}
	}
}

// VisitPieces is Pieces in any order. A whole stratum that no page can hold
// then takes one more search, where its order would take one for each page.
func (s *Searcher) VisitPieces(index, skip, count int, visit func(Piece)) {
	stratum := &s.store.strata[index]
	if stratum.hits <= s.Budget || count < stratum.Count {
		for piece := range s.Pieces(index, skip, count) {
			visit(piece)
		}
		return
	}
	p := &s.patterns[stratum.class.pattern()]
	s.searchAgain(stratum.class, func(h hit) {
		if h.class == stratum.class {
			visit(Piece{h.end, h.row, p.strand, p.flipped, 0, h.count})
		}
	})
}

// hitsFrom returns some of a stratum's hits, from the one that holds a given place, and that place's number in it.
func (s *Searcher) hitsFrom(index, place int) (hits []hit, within int) {
	stratum := &s.store.strata[index]
	if !s.patterns[stratum.class.pattern()].countOnly {
		return s.store.list.from(stratum.firstHit, stratum.firstHit+stratum.hits, place)
	}
	if stratum.hits > s.Budget {
		return s.bucketsFrom(index, place)
	}
	g := &s.page
	if index < g.firstStratum || index >= g.endStratum {
		s.loadStrata(index)
	}
	// A search with fewer mismatches may locate other rows, so it has the same places in another number of hits.
	return g.list.from(g.list.firstOf(stratum.class), g.list.firstOf(stratum.class+1), place)
}

// firstOf returns where the hits of a class, or of the next above it, start.
func (l *hitList) firstOf(c class) int {
	return sort.Search(len(l.hits), func(i int) bool { return l.hits[i].class >= c })
}

// from is hitsFrom for the hits from first to end-1.
func (l *hitList) from(first, end, place int) (hits []hit, within int) {
	place += l.before[first]
	after, _ := slices.BinarySearch(l.before[first:end], place+1)
	holder := first + after - 1
	return l.hits[holder:end], place - l.before[holder]
}

// bucketBits is how much of a key chooses its bucket, in a stratum too large for one page.
const bucketBits = 12

// A page holds some hits of a pattern that the store only counted, from a search of
// that pattern alone: a few whole strata, or some buckets of one.
type page struct {
	list                     hitList
	firstStratum, endStratum int

	surveyed             int     // the stratum that buckets describes, or -1
	buckets              []tally // of its keys
	firstPlace, endPlace int     // of that stratum, if the list holds some of it
}

func (g *page) reset() {
	g.empty()
	g.surveyed = -1
}

func (g *page) empty() {
	g.list.hits = g.list.hits[:0]
	g.firstStratum, g.endStratum = 0, 0
	g.firstPlace, g.endPlace = 0, 0
}

// searchAgain finds a class's pattern once more, with as many mismatches.
func (s *Searcher) searchAgain(c class, keep func(hit)) {
	s.Repeated++
	s.keep = keep
	s.begin()
	s.start(c.pattern(), c.mismatches())
	s.finish()
}

// loadStrata fills the page with a stratum, and with those after it that differ in their penalty alone and fit.
func (s *Searcher) loadStrata(first int) {
	g := &s.page
	strata := s.store.strata
	lowest := strata[first].class
	end := first
	for hits := 0; end < len(strata) && strata[end].class>>32 == lowest>>32; end++ {
		hits += strata[end].hits
		if hits > s.Budget {
			break
		}
	}
	g.empty()
	s.searchAgain(lowest, func(h hit) {
		if lowest <= h.class && h.class <= strata[end-1].class {
			g.list.hits = append(g.list.hits, h)
		}
	})
	g.list.order(&s.store.sorter)
	g.firstStratum, g.endStratum = first, end
}

// bucketsFrom is hitsFrom for a stratum too large for one page.
func (s *Searcher) bucketsFrom(index, place int) (hits []hit, within int) {
	g := &s.page
	c := s.store.strata[index].class
	if g.surveyed != index {
		g.reset()
		g.buckets = append(g.buckets[:0], make([]tally, 1<<bucketBits)...)
		s.searchAgain(c, func(h hit) {
			if h.class == c {
				g.buckets[h.bucket()].places += h.count
				g.buckets[h.bucket()].hits++
			}
		})
		g.surveyed = index
	}
	if place < g.firstPlace || place >= g.endPlace {
		s.loadBuckets(c, place)
	}
	return g.list.from(0, len(g.list.hits), place-g.firstPlace)
}

func (h *hit) bucket() int { return int(h.key >> (64 - bucketBits)) }

// loadBuckets fills the page with the bucket that holds a place, and with as many after it as fit.
func (s *Searcher) loadBuckets(c class, place int) {
	g := &s.page
	first, firstPlace := 0, 0
	for ; firstPlace+g.buckets[first].places <= place; first++ {
		firstPlace += g.buckets[first].places
	}
	end, endPlace := first, firstPlace
	for hits := 0; end < len(g.buckets) && (end == first || hits+g.buckets[end].hits <= s.Budget); end++ {
		hits += g.buckets[end].hits
		endPlace += g.buckets[end].places
	}
	g.empty()
	s.searchAgain(c, func(h hit) {
		if h.class == c && first <= h.bucket() && h.bucket() < end {
			g.list.hits = append(g.list.hits, h)
		}
	})
	g.list.order(&s.store.sorter)
	g.firstPlace, g.endPlace = firstPlace, endPlace
}
