package blocksort

import (
	"encoding/binary"
	"math/bits"
)

// overreach is the most bits that sharedBits reads beyond its limit.
const overreach = 256

// sharedBitsGo counts the bits that agree before two ends, rounded down to whole
// bytes. If that is limit or more, it returns any such number.
func sharedBitsGo(text []byte, endP, endQ, limit int) (shared int) {
	// A word is whole bytes, so one rotation lines up the two at every depth.
	rotation, mask := endP&7-endQ&7, uint64(wordMask)<<(endP&7)
	i, j := endP>>3, endQ>>3
	for ; shared < limit; shared += wordBits {
		i -= wordBytes
		j -= wordBytes
		a := binary.LittleEndian.Uint64(text[i : i+8 : i+8])
		b := bits.RotateLeft64(binary.LittleEndian.Uint64(text[j:j+8:j+8]), rotation)
		if differ := (a ^ b) & mask; differ != 0 {
			return shared + (wordBits+endP&7-bits.Len64(differ))&^7
		}
	}
	return shared
}
