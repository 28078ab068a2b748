package mapper

import (
	"encoding/binary"
	"math/bits"

	"github.com/gmap/gmap/index"
)

// maxLocate is the most places asked of the index at once: enough for a usual
// batch, and little memory for a read that has millions.
const maxLocate = 8192

// A placeQueue hands out the places of the matches pushed to it, in order. It
// locates them many at a time, when they are first needed.
type placeQueue struct {
	searcher *index.Searcher
	fail     func(error) // told of a damaged index, after which places are zero

	pending []index.Match
	head    int // pending[:head] are located
	step    int // places in the next call; it doubles up to maxLocate
	places  []index.Place
	taken   int
}

// reset empties the queue. A small step suits a caller that may stop early.
func (q *placeQueue) reset(step int) {
	q.pending, q.head, q.step = q.pending[:0], 0, step
	q.places, q.taken = q.places[:0], 0
}

// push adds n of m's places, starting at the first-th and wrapping round.
func (q *placeQueue) push(m index.Match, first, n int) {
	switch count := m.Count(); {
	case n == 0:
	case first == 0 && n == count:
		q.pending = append(q.pending, m)
	case first+n <= count:
		q.pending = append(q.pending, m.Slice(first, first+n))
	default:
		q.pending = append(q.pending, m.Slice(first, count), m.Slice(0, first+n-count))
	}
}

func (q *placeQueue) next() index.Place {
	if q.taken == len(q.places) {
		q.locate()
	}
	q.taken++
	return q.places[q.taken-1]
}

func (q *placeQueue) locate() {
	start, end, room := q.head, q.head, q.step
	for end < len(q.pending) && room > 0 {
		room -= q.pending[end].Count()
		end++
	}
	q.head = end
	last := q.pending[end-1]
	fits := last.Count() + min(room, 0)
	if room < 0 {
		q.pending[end-1] = last.Slice(0, fits)
	}
	places, err := q.searcher.Locate(q.places[:0], q.pending[start:end]...)
	if err != nil {
		q.fail(err)
		places = make([]index.Place, q.step-max(room, 0))
	}
	if room < 0 {
		q.head--
		q.pending[q.head] = last.Slice(fits, last.Count())
	}
	q.places, q.taken, q.step = places, 0, min(2*q.step, maxLocate)
}

// hashRead mixes a read's name and bases. It decides which place of a repeat is
// the primary, so changing it changes the output. Case, and U for T, do not matter.
func hashRead(name, bases []byte) uint64 {
	const baseBits = 0x0606060606060606 // these two bits tell A, C, G and T apart
	return hashBytes(hashBytes(0, name, ^uint64(0)), bases, baseBits)
}

func hashBytes(h uint64, b []byte, mask uint64) uint64 {
	for ; len(b) >= 8; b = b[8:] {
		h = mix(h ^ binary.LittleEndian.Uint64(b)&mask)
	}
	var last [8]byte
	copy(last[:], b)
	return mix(h ^ binary.LittleEndian.Uint64(last[:])&mask)
}

func mix(x uint64) uint64 {
	hi, lo := bits.Mul64(x^0x2545f4914f6cdd1d, 0x9e3779b97f4a7c15)
	return hi ^ lo
}

// pick maps a hash evenly onto 0..n-1.
func pick(hash uint64, n int) int {
	hi, _ := bits.Mul64(mix(hash), uint64(n))
	return int(hi)
}

// firstPlace returns which of a read's count places comes first.
func firstPlace(name, bases []byte, count int) int {
	if count <= 1 {
		return 0
	}
	return pick(hashRead(name, bases), count)
}

// A placeKey is a place in 8 bytes that sort by contig, start and strand.
type placeKey uint64

func keyOf(p index.Place) placeKey {
	key := placeKey(p.Contig)<<32 | placeKey(p.Start)<<1
	if p.Reverse {
		key |= 1
	}
	return key
}

func (k placeKey) place() index.Place {
	return index.Place{Contig: int(k >> 32), Start: int(uint32(k) >> 1), Reverse: k&1 != 0}
}

func strandSign(reverse bool) byte {
	if reverse {
		return '-'
	}
	return '+'
}
