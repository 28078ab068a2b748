package rank

import (
	"math/bits"

	"github.com/gmap/gmap/index/internal/packed"
)

// codeAt returns the code at an offset of a tier.
func codeAt(planes []uint64, width, offset int) (code int) {
	for plane, word := range planes[offset>>6*width:][:width] {
		code |= int(word>>(offset&63)&1) << (plane & 63)
	}
	return code
}

// matching returns which of 64 codes equal the given one.
func matching(planes []uint64, code int) uint64 {
	var differ uint64
	for _, plane := range planes {
		differ |= plane ^ -uint64(code&1)
		code >>= 1
	}
	return ^differ
}

// countCode is count within one tier.
func countCode(planes []uint64, width, code, from, to int) (beforeFrom, beforeTo int) {
	at := from &^ 63
	beforeTo = countChunks(planes, width, code, at/64)
	beforeFrom = beforeTo
	planes = planes[at/64*width:]
	for ; at < to; at += 64 {
		same := matching(planes[:width], code)
		planes = planes[width:]
		if at < from {
			beforeFrom += bits.OnesCount64(same & packed.Mask(from-at))
		}
		beforeTo += bits.OnesCount64(same & packed.Mask(to-at))
	}
	return beforeFrom, beforeTo
}

// countChunks counts a code in the first chunks of 64 of a tier. The loop over a
// chunk's planes would be most of the work, so the usual widths go without.
func countChunks(planes []uint64, width, code, chunks int) (count int) {
	planes = planes[:chunks*width]
	flip := func(plane int) uint64 { return uint64(code>>plane&1) - 1 } // turns a plane's matches into ones
	a, b, c, d, e := flip(0), flip(1), flip(2), flip(3), flip(4)
	switch width {
	case 0:
		return 64 * chunks
	case 1:
		for _, plane := range planes {
			count += bits.OnesCount64(plane ^ a)
		}
	case 2:
		for i := 1; i < len(planes); i += 2 {
			count += bits.OnesCount64((planes[i-1] ^ a) & (planes[i] ^ b))
		}
	case 3:
		for ; len(planes) >= 3; planes = planes[3:] {
			count += bits.OnesCount64((planes[0] ^ a) & (planes[1] ^ b) & (planes[2] ^ c))
		}
	case 4:
		for ; len(planes) >= 4; planes = planes[4:] {
			count += bits.OnesCount64((planes[0] ^ a) & (planes[1] ^ b) & (planes[2] ^ c) & (planes[3] ^ d))
		}
	default:
		for ; len(planes) >= 5; planes = planes[width:] {
			same := (planes[0] ^ a) & (planes[1] ^ b) & (planes[2] ^ c) & (planes[3] ^ d) & (planes[4] ^ e)
			count += bits.OnesCount64(same & matching(planes[5:width], code>>5))
		}
	}
	return count
}

// frequentCodes visits the codes that occur minCount times or more between two offsets of a tier.
func frequentCodes(planes []uint64, width, from, to, minCount int, visit func(code int)) {
	if width <= tallyWidth {
		counts := tally(planes, width, from, to)
		for code, count := range counts[:1<<width] {
			if count >= minCount {
				visit(code)
			}
		}
		return
	}
	var counts [MaxGroup]uint16
	for offset := from; offset < to; offset++ {
		code := codeAt(planes, width, offset)
		counts[code]++
		if int(counts[code]) == minCount {
			visit(code)
		}
	}
}

// tallyWidth is the widest tier that tally takes.
const tallyWidth = 6

// tally counts every code between two offsets of a tier, by splitting each
// chunk's rows on one plane after another.
func tally(planes []uint64, width, from, to int) (counts [1 << tallyWidth]int) {
	var byCode [1 << tallyWidth]uint64
	for at := from &^ 63; at < to; at += 64 {
		byCode[0] = packed.Mask(to-at) &^ packed.Mask(max(0, from-at))
		for plane, word := range planes[at>>6*width:][:width] {
			zeros := byCode[:1<<plane]
			ones := byCode[len(zeros):][:len(zeros)]
			for code, rows := range zeros {
				zeros[code] = rows &^ word
				ones[code] = rows & word
			}
		}
		for code, rows := range byCode[:1<<width] {
			counts[code] += bits.OnesCount64(rows)
		}
	}
	return counts
}

func runAt(runs []uint64, localWidth, lengthWidth uint, offset int) int {
	width := (localWidth + lengthWidth) & 63
	fieldMask := uint64(1)<<width - 1
	for ; ; runs = runs[1:] {
		word := runs[0]
		for used := width; used <= 64; used += width {
			offset -= int(word&fieldMask>>(localWidth&63)) + 1
			if offset < 0 {
				return int(word & (1<<(localWidth&63) - 1))
			}
			word >>= width
		}
	}
}

func countInRuns(runs []uint64, localWidth, lengthWidth uint, local, from, to int) (beforeFrom, beforeTo int) {
	width := (localWidth + lengthWidth) & 63
	fieldMask, localMask := uint64(1)<<width-1, uint64(1)<<(localWidth&63)-1
	end, count, target := 0, 0, from
	for ; ; runs = runs[1:] {
		for word, used := runs[0], width; used <= 64; word, used = word>>width, used+width {
			length := int(word&fieldMask>>(localWidth&63)) + 1
			same := (int(word&localMask) ^ local - 1) >> 63 // all ones in a run of local
			end += length
			count += length & same
			if end < target {
				continue
			}
			if target == from {
				beforeFrom = count - (end-from)&same
				target = to
			}
			if end >= to {
				return beforeFrom, count - (end-to)&same
			}
		}
	}
}
