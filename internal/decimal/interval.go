package decimal

import (
	"encoding/binary"
	"math/bits"
	"slices"
)

// AppendInterval appends start, a tab and end. A short interval's numbers mostly differ
// only in their last three digits, so the rest is worked out once.
// It may write to the spare capacity of dst.
func AppendInterval(dst []byte, start, end int) []byte {
	thousands := uint(start) / 1000
	startRest := uint(start) - 1000*thousands
	endRest := uint(end) - 1000*thousands
	if thousands == 0 || thousands >= 1e8 || endRest >= 1000 {
		return Append(append(Append(dst, start), '\t'), end)
	}
	digits := eightDigits(uint64(thousands))
	leading := uint(bits.TrailingZeros64(digits)) / 8 % 8
	shared := (digits | zeros) >> (8 * leading)
	n := 8 - leading

	const room = 2 * (8 + 4)
	dst = slices.Grow(dst, room)
	text := (*[room]byte)(dst[len(dst) : len(dst)+room])
	binary.LittleEndian.PutUint64(text[:], shared)
	*(*[4]byte)(text[n:]) = small[startRest]
	text[n+3] = '\t'
	binary.LittleEndian.PutUint64(text[n+4:], shared)
	*(*[4]byte)(text[2*n+4:]) = small[endRest]
	return dst[:len(dst)+int(2*n+7)]
}
