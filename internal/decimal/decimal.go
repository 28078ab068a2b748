// Package decimal formats the integers of text output. A SAM record holds a
// dozen, nearly all of a few digits, and strconv.AppendInt takes twice as long on those.
package decimal

import (
	"encoding/binary"
	"fmt"
	"math/bits"
	"strconv"
)

// Append appends n in base 10. It may write to the spare capacity of dst.
func Append(dst []byte, n int) []byte {
	if uint(n) < 10 {
		return append(dst, '0'+byte(n))
	}
	return appendLong(dst, n)
}

// AppendField appends a tab and then n, as Append does.
func AppendField(dst []byte, n int) []byte { return Append(append(dst, '\t'), n) }

// Grouped writes a count with its thousands separated, for people to read.
func Grouped[T int | int64](n T) string {
	if n < 1000 {
		return fmt.Sprint(n)
	}
	return fmt.Sprintf("%s,%03d", Grouped(n/1000), n%1000)
}

func appendLong(dst []byte, n int) []byte {
	switch {
	case uint(n) < 100:
		return append(dst, small[n][1], small[n][2])
	case uint(n) < 1000:
		return append(dst, small[n][0], small[n][1], small[n][2])
	case n < -1e9 || n >= 1e16:
		return strconv.AppendInt(dst, int64(n), 10)
	case n < 0:
		return Append(append(dst, '-'), -n)
	case n >= 1e8:
		return binary.LittleEndian.AppendUint64(Append(dst, n/1e8), eightDigits(uint64(n%1e8))|zeros)
	}
	digits := eightDigits(uint64(n))
	leading := bits.TrailingZeros64(digits) / 8
	dst = binary.LittleEndian.AppendUint64(dst, (digits|zeros)>>(8*leading&63))
	return dst[:len(dst)-leading]
}

// small holds the three digits of flags, qualities, and most lengths.
var small = func() (digits [1000][4]byte) {
	for n := range digits {
		digits[n] = [4]byte{'0' + byte(n/100), '0' + byte(n/10%10), '0' + byte(n%10)}
	}
	return digits
}()

const zeros = 0x3030303030303030

// eightDigits returns the digits of n < 1e8, one to a byte, the first in the
// lowest. It halves all fields at once, dividing by multiplication.
func eightDigits(n uint64) uint64 {
	fours := n/1e4 | n%1e4<<32
	high := fours * 10486 >> 20 & 0x7f_0000007f
	twos := high | (fours-100*high)<<16
	high = twos * 103 >> 10 & 0x000f_000f_000f_000f
	return high | (twos-10*high)<<8
}
