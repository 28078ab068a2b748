package deflate

import "math/bits"

const (
	// minLength is twice the format's: bases and qualities are so cheap as literals that a shorter match seldom pays.
	minLength   = 6
	maxLength   = 258
	maxDistance = 32 << 10

	hashBits = 14
)

// A match says that the bytes from start on repeat earlier ones.
type match struct{ start, length, distance uint16 }

// key keeps the first minLength bytes of a word.
func key(word uint64) uint64 { return word << (64 - 8*minLength) }

// remember records that a key occurs at a position, and returns the last one that had its hash.
func (e *Encoder) remember(key uint64, at int) (earlier int) {
	slot := &e.recent[key*0x9e3779b97f4a7c15>>(64-hashBits)]
	earlier = int(*slot)
	*slot = uint16(at)
	return earlier
}

// findMatches takes each first match that it meets and extends it both ways. It counts the literals between them.
func (e *Encoder) findMatches(size int) {
	clear(e.recent[:])
	clear(e.literals.counts[:])
	e.matches = e.matches[:0]
	for covered := 0; ; {
		start, distance := e.passLiterals(covered, size-minLength)
		if distance == 0 {
			for _, b := range e.data[start:size] {
				e.literals.counts[b]++
			}
			return
		}
		end := start + minLength
		for start > max(covered, distance) && e.data[uint16(start-1)] == e.data[uint16(start-1-distance)] {
			start--
			e.literals.counts[e.data[uint16(start)]]--
		}
		covered = e.extend(end, distance, min(start+maxLength, size))
		e.matches = append(e.matches, match{uint16(start), uint16(covered - start), uint16(distance)})

		// Of the positions inside a match, the last are the likeliest to start another.
		word := e.data.load(covered - 3)
		e.remember(key(word), covered-3)
		e.remember(key(word>>8), covered-2)
		e.remember(key(word>>16), covered-1)
	}
}

// passLiterals counts literals from a position on, until a key has occurred within reach.
// It returns where it stopped and how far back that key was, or 0 if it passed last.
func (e *Encoder) passLiterals(at, last int) (stop, distance int) {
	for ; at <= last; at++ {
		word := e.data.load(at)
		earlier := e.remember(key(word), at)
		if key(e.data.load(earlier)) == key(word) && at > earlier && at-earlier <= maxDistance {
			return at, at - earlier
		}
		e.literals.counts[byte(word)]++
	}
	return at, 0
}

// extend returns where a match that holds up to end stops, or limit if that is sooner.
func (e *Encoder) extend(end, distance, limit int) int {
	for ; end < limit; end += 8 {
		differing := e.data.load(end) ^ e.data.load(end-distance)
		if differing != 0 {
			end += bits.TrailingZeros64(differing) / 8
			break
		}
	}
	return min(end, limit)
}
