package twobit

import "slices"

// mostStrips is how many strips of the text, each b long, are read side by side.
const mostStrips = 128

// AppendLetters appends the letters between two positions of one forward
// segment, of which byCode has one for every base. It walks from all the inverse
// samples in between at once, so a few hundred bases take about b cache misses' time.
func (b *BWT) AppendLetters(dst []byte, byCode string, from, to int) []byte {
	dst = slices.Grow(dst, to-from)
	for from < to {
		end := min(to, from-from%b.step+mostStrips*b.step)
		b.spell(dst[len(dst):len(dst)+end-from], [4]byte([]byte(byCode[:4])), from)
		dst = dst[:len(dst)+end-from]
		from = end
	}
	return dst
}

// spell fills out with the letters from a position on, which lie in at most mostStrips strips.
func (b *BWT) spell(out []byte, letters [4]byte, from int) {
	var walks [mostStrips]int
	var notes [mostStrips]note
	skipped := from % b.step
	length := skipped + len(out)
	rows := walks[:(length-1)/b.step+1]
	for strip := range rows {
		rows[strip] = b.inverse.At(from/b.step + strip)
	}
	lastLength := length - (len(rows)-1)*b.step
	for steps := 0; steps < b.step; steps++ {
		if steps == lastLength {
			rows = rows[:len(rows)-1]
		}
		if len(rows) == 0 {
			return
		}
		b.nextAll(rows, rows, notes[:])
		at := steps - skipped
		for _, n := range notes[:len(rows)] {
			if at >= 0 {
				out[at] = letters[n.code()]
			}
			at += b.step
		}
	}
}
