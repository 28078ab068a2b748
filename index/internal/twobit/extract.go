package twobit

import "slices"

// mostStrips is how many strips of the text are read side by side.
const mostStrips = 128

// A strip is the walk from one inverse sample, of at most b steps. The letter of
// each step from first up to end belongs at that many places after at.
type strip struct {
	at         int
	first, end int32
}

// A speller writes stretches of the text to out.
type speller struct {
	out     []byte
	letters [4]byte
	queued  int
	rows    [mostStrips]int
	strips  [mostStrips]strip
	notes   [mostStrips]note
}

// AppendStretches appends n letters from each position, of which byCode has one for
// every base. Each stretch lies within one forward segment. All their strips are
// walked together, so a few hundred letters take about the time of b cache misses.
func (b *BWT) AppendStretches(dst []byte, byCode string, positions []int, n int) []byte {
	if n == 0 {
		return dst
	}
	at := len(dst)
	s := speller{out: slices.Grow(dst, n*len(positions))[:at+n*len(positions)]}
	copy(s.letters[:], byCode)
	for _, from := range positions {
		for sample := from / b.step; sample*b.step < from+n; sample++ {
			if s.queued == mostStrips {
				s.spell(b)
			}
			offset := sample*b.step - from
			s.rows[s.queued] = b.inverse.At(sample)
			s.strips[s.queued] = strip{at + offset, int32(max(0, -offset)), int32(min(b.step, n-offset))}
			s.queued++
		}
		at += n
	}
	s.spell(b)
	return s.out
}

// spell walks the queued strips to their ends.
func (s *speller) spell(b *BWT) {
	for step := int32(0); s.queued > 0; step++ {
		rows := s.rows[:s.queued]
		b.nextAll(rows, rows, s.notes[:])
		// The last strip fills the place of one that ends, so these go from the back.
		for i := len(rows) - 1; i >= 0; i-- {
			t := &s.strips[i]
			if step >= t.first {
				s.out[t.at+int(step)] = s.letters[s.notes[i].code()]
			}
			if step+1 == t.end {
				s.queued--
				s.rows[i] = s.rows[s.queued]
				*t = s.strips[s.queued]
			}
		}
	}
}
