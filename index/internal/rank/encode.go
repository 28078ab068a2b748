package rank

import "github.com/gmap/gmap/internal/memory"

// planeLength is how many codes have a bit in each word of a tier.
const planeLength = 64

// encode writes locals in the code that a group's header names. It spoils them.
func encode(g group, codes []uint64, locals []uint16) {
	t := g.tiers()
	if g.lengthWidth() > 0 {
		encodeRuns(codes, uint(t.width()), g.lengthWidth(), locals)
		return
	}
	for ; !t.last(); t = t.next() {
		locals = encodeTier(codes, t, locals)
		codes = codes[t.words():]
	}
	for from := 0; from < len(locals); from += planeLength {
		var chunk [planeLength]uint16
		copy(chunk[:], locals[from:])
		slicePlanes(codes[from/planeLength*t.width():][:t.width()], &chunk)
	}
}

// encodeTier writes a tier that has an escape, and returns the locals of the next.
func encodeTier(codes []uint64, t tiers, locals []uint16) []uint16 {
	escape, escaped := t.escape(), 0
	for from := 0; from < len(locals); from += planeLength {
		var chunk [planeLength]uint16
		for i, local := range locals[from:min(len(locals), from+planeLength)] {
			beyond := int(local) - escape
			named := beyond >> 63 // all ones or zero, since a branch would be mispredicted
			chunk[i] = uint16(escape + beyond&named)
			locals[escaped] = uint16(beyond)
			escaped += 1 + named
		}
		slicePlanes(codes[from/planeLength*t.width():][:t.width()], &chunk)
	}
	return locals[:escaped]
}

// slicePlanes sets each word to one bit of every code, the lowest bit first.
func slicePlanes(planes []uint64, chunk *[planeLength]uint16) {
	const (
		lowBits = 0x0001000100010001
		gather  = 1<<56 | 1<<41 | 1<<26 | 1<<11 // moves bits 0, 16, 32 and 48 to bits 56 to 59
	)
	quads := (*[planeLength / 4]uint64)(memory.Cast[uint64](chunk[:]))
	for plane := range planes {
		var word uint64
		for i := 0; i < len(quads)-1; i += 2 {
			eight := quads[i]>>(plane&63)&lowBits | quads[i+1]>>(plane&63)&lowBits<<4
			word = word>>8 | eight*gather&(0xff<<56)
		}
		planes[plane] = word
	}
}

func encodeRuns(runs []uint64, localWidth, lengthWidth uint, locals []uint16) {
	used := uint(0)
	for len(locals) > 0 {
		length, longest := 1, min(len(locals), 1<<lengthWidth)
		for length < longest && locals[length] == locals[0] {
			length++
		}
		if used+localWidth+lengthWidth > 64 {
			runs = runs[1:]
			used = 0
		}
		runs[0] |= (uint64(locals[0]) | uint64(length-1)<<localWidth) << used
		used += localWidth + lengthWidth
		locals = locals[length:]
	}
}
