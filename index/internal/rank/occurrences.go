package rank

import "github.com/gmap/gmap/index/internal/packed"

// Occurrences returns a bit for each position from lo to hi-1, at most 64 of
// them, that is set where the symbol occurs.
func (s *Sequence) Occurrences(symbol, lo, hi int) (found uint64) {
	for at := lo; at < hi; {
		index, from := s.split(at)
		g, length := s.fetch(index), min(hi-at, s.GroupLength()-from)
		if local, _, ok := s.find(g, symbol); ok {
			found |= s.occurrencesIn(g, local, from, length) & packed.Mask(length) << (at - lo)
		}
		at += length
	}
	return found
}

// occurrencesIn is Occurrences within a group. Bits past the length are arbitrary.
func (s *Sequence) occurrencesIn(g group, local, from, length int) (found uint64) {
	codes, t := g[s.codesStart(g.distinct()):], g.tiers()
	switch {
	case g.lengthWidth() > 0:
		localWidth, width := uint(t.width()), uint(t.width())+g.lengthWidth()
		for start := -from; start < length; codes = codes[1:] {
			for word, used := codes[0], width; used <= 64 && start < length; word, used = word>>(width&63), used+width {
				end := start + int(word&packed.Mask(int(width))>>localWidth) + 1
				if end > 0 && int(word&packed.Mask(int(localWidth))) == local {
					found |= packed.Mask(end) &^ packed.Mask(max(0, start))
				}
				start = end
			}
		}
	case t.last():
		found = matching(codes[from>>6*t.width():][:t.width()], local) >> (from & 63)
		if first := 64 - from&63; length > first {
			found |= matching(codes[(from>>6+1)*t.width():][:t.width()], local) << first
		}
	default:
		for i := range length {
			if s.localAt(g, from+i) == local {
				found |= 1 << i
			}
		}
	}
	return found
}
