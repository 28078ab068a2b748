package gunzip

import "math/bits"

// An entry says what the next bits of input mean.
//
//	bits  0-5   how many to consume: the code, then its extra bits
//	bits  8-11  the length of the code alone
//	bits 12-15  its kind; none for a length or a distance
//	bits 16-31  the literal, the base that the extra bits add to, or the subtable's index
type entry uint32

const (
	literal entry = 1 << (12 + iota)
	subtable
	endOfBlock
	invalid
)

func (e entry) width() uint { return uint(e & 63) }

// value returns the entry's base plus its extra bits, given input that starts with its code.
func (e entry) value(input uint64) uint {
	return uint(e>>16) + uint(input&(1<<e.width()-1)>>(e>>8&15))
}

const (
	maxCodeLength = 15
	rootBits      = 10
	subtableBits  = maxCodeLength - rootBits
)

// A table decodes a Huffman code. The first rootBits of input index its start;
// longer codes go on to a subtable. Each subtable holds at least two of at most
// 288 codes, so they all fit.
type table [8192]entry

func (t *table) root(input uint64) entry { return t[input&(1<<rootBits-1)] }

// follow returns the entry in the subtable that e points to.
func (t *table) follow(e entry, input uint64) entry {
	return t[(uint64(e>>16)+input>>rootBits&(1<<subtableBits-1))%uint64(len(t))]
}

// build fills t for the canonical code with the given lengths, whose symbols
// have the given meanings. It reports whether there is such a code.
func (t *table) build(lengths []uint8, meanings []entry) bool {
	var count, next [maxCodeLength + 1]int
	for _, n := range lengths {
		count[n]++
	}
	space := 0
	for n := 1; n <= maxCodeLength; n++ {
		next[n] = 2 * space
		space = next[n] + count[n]
	}
	// Only a code of no symbol, or of one with one bit, may leave space unused.
	if symbols := len(lengths) - count[0]; space != 1<<maxCodeLength && (symbols > 1 || symbols != count[1]) {
		return false
	}
	root := t[:1<<rootBits]
	for i := range root {
		root[i] = invalid
	}
	free := len(root)
	for symbol, n := range lengths {
		if n == 0 {
			continue
		}
		code := int(bits.Reverse16(uint16(next[n])) >> (16 - n)) // codes are sent highest bit first
		next[n]++
		part, stride := root, 1<<n
		if n > rootBits {
			link := &root[code%len(root)]
			if *link == invalid {
				*link = subtable | entry(free)<<16
				free += 1 << subtableBits
			}
			part = t[*link>>16:][:1<<subtableBits]
			code >>= rootBits
			stride >>= rootBits
		}
		for e := meanings[symbol] + entry(n)<<8 + entry(n); code < len(part); code += stride {
			part[code] = e
		}
	}
	return true
}

// The meanings of the symbols of the two alphabets (RFC 1951, 3.2.5).
var literalMeanings, distanceMeanings = func() (literals [288]entry, distances [32]entry) {
	// ranges gives symbols consecutive ranges from base. After the first two
	// groups, each group has one more extra bit.
	ranges := func(meanings []entry, base, group int) {
		for i := range meanings {
			extra := max(i/group-1, 0)
			meanings[i] = entry(base<<16 | extra)
			base += 1 << extra
		}
	}
	for b := range entry(256) {
		literals[b] = literal | b<<16
	}
	ranges(literals[257:285], 3, 4)
	literals[256], literals[285], literals[286], literals[287] = endOfBlock, 258<<16, invalid, invalid
	ranges(distances[:30], 1, 2)
	distances[30], distances[31] = invalid, invalid
	return literals, distances
}()
