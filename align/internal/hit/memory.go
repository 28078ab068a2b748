package hit

// A Memory holds the lists of a batch's sets side by side. If each set kept its own, they would grow to suit
// the worst repeat that it ever held and lie far apart, and cache misses on them took a tenth of the time.
type Memory struct {
	hits      arena[Hit]
	diagonals arena[Diagonal]
	places    arena[Place]
	spans     arena[Span]
	letters   arena[byte]
}

// Reset frees all lists for the next batch.
func (m *Memory) Reset() {
	m.hits.used, m.diagonals.used, m.places.used, m.spans.used, m.letters.used = 0, 0, 0, 0, 0
}

type arena[T any] struct {
	all  []T
	used int
}

// grow returns a list with room for n more.
func (a *arena[T]) grow(list []T, n int) []T {
	if cap(list)-len(list) >= n {
		return list
	}
	size := max(len(list)+n, 2*cap(list))
	if a.used+size > len(a.all) { // Earlier lists keep the old array.
		a.all, a.used = make([]T, 2*max(len(a.all), size)), 0
	}
	room := a.all[a.used : a.used : a.used+size]
	a.used += size
	return append(room, list...)
}

// ReserveHits, ReserveDiagonals and ReserveSeeds make room to append so many more.
func (s *Set) ReserveHits(n int)      { s.Hits = s.memory.hits.grow(s.Hits, n) }
func (s *Set) ReserveDiagonals(n int) { s.Tried = s.memory.diagonals.grow(s.Tried, n) }

func (s *Set) ReserveSeeds(seeds, places int) {
	s.Seeds.Listed = s.memory.spans.grow(s.Seeds.Listed, seeds)
	s.Seeds.Places = s.memory.places.grow(s.Seeds.Places, places)
}

// KeepText copies what the read faces on the diagonal of its best hit so far.
func (s *Set) KeepText(h *Hit, text []byte) {
	letters := s.memory.letters.grow(s.BestText.Letters[:0], s.Length())
	s.BestText = Text{h.First, h.Total, append(letters, text[:s.Length()]...)}
}
