// Package gunzip decodes one gzip member (RFC 1952) and the DEFLATE data in it
// (RFC 1951).
//
// Decompressing a read costs several times as much as mapping it, and the
// libraries take their input a byte at a time. This decoder takes eight: the
// member's trailer guarantees that they exist wherever a symbol starts.
// BenchmarkDecode compares it with klauspost/compress.
package gunzip

import (
	"bufio"
	"encoding/binary"
	"errors"
	"hash/crc32"
	"io"
)

var (
	errHeader   = errors.New("invalid header")
	errChecksum = errors.New("wrong checksum")
)

const (
	history = 32 << 10 // the farthest that a match reaches back

	// Decoding pauses once the window is filled to here.
	windowLimit = history + 96<<10
	// The step that crosses the limit may write a longest match and a little more.
	windowSlack = 258 + 32
)

// A Reader decompresses the member that Reset gives it. It can be used again
// and again, and allocates nothing.
type Reader struct {
	src  *bufio.Reader
	used uint // bits of src's next byte

	step   func(*Reader) error // what to decode next
	final  bool                // the current block is the last
	stored int                 // bytes left in a stored block
	fixed  bool                // the tables hold the fixed codes
	err    error

	sum, size  uint32 // of all that was decoded
	start, end uint   // window[start:end] is decoded and unread

	literals, distances table
	window              [windowLimit + windowSlack]byte
}

// Reset makes z read the member at the start of src. When Read returns io.EOF,
// the checksum was right and src stands just past the member. If src ends
// sooner, the error is io.ErrUnexpectedEOF.
func (z *Reader) Reset(src *bufio.Reader) {
	z.src = src
	z.used = 0
	z.step = (*Reader).readHeader
	z.final = false
	z.err = nil
	z.sum, z.size = 0, 0
	z.start, z.end = 0, 0
}

func (z *Reader) Read(p []byte) (int, error) {
	for z.start == z.end {
		if z.err != nil {
			return 0, z.err
		}
		if z.end >= windowLimit {
			copy(z.window[:], z.window[z.end-history:z.end])
			z.start, z.end = history, history
		}
		z.err = z.step(z)
		z.sum = crc32.Update(z.sum, crc32.IEEETable, z.window[z.start:z.end])
		z.size += uint32(z.end - z.start)
	}
	n := copy(p, z.window[z.start:z.end])
	z.start += uint(n)
	return n, nil
}

// peek returns all the input at hand, which is at least n bytes.
func (z *Reader) peek(n int) ([]byte, error) {
	p, err := z.src.Peek(max(n, z.src.Buffered()))
	if err == io.EOF {
		err = io.ErrUnexpectedEOF
	}
	return p, err
}

// advance moves to the given bit of the input at hand.
func (z *Reader) advance(bit uint) {
	z.src.Discard(int(bit / 8)) // cannot fail within the buffer
	z.used = bit % 8
}

// take skips to the next whole byte and consumes n of them.
func (z *Reader) take(n int) ([]byte, error) {
	z.advance((z.used + 7) &^ 7)
	p, err := z.peek(n)
	if err != nil {
		return nil, err
	}
	z.advance(8 * uint(n))
	return p[:n], nil
}

func (z *Reader) readHeader() error {
	const hasSum, hasExtra, hasName, hasComment, reserved = 2, 4, 8, 16, 0xe0
	var sum uint32
	var err error
	// next returns the header's next byte, or 0 after an error.
	next := func() int {
		var p []byte
		if err == nil {
			p, err = z.take(1)
		}
		if err != nil {
			return 0
		}
		sum = crc32.Update(sum, crc32.IEEETable, p)
		return int(p[0])
	}
	valid := next() == 0x1f && next() == 0x8b && next() == 8
	flags := next()
	if err == nil && (!valid || flags&reserved != 0) {
		return errHeader
	}
	for range 6 { // time, level and system
		next()
	}
	if flags&hasExtra != 0 {
		for range next() | next()<<8 {
			next()
		}
	}
	for _, text := range []int{hasName, hasComment} {
		for n := 0; flags&text != 0 && next() != 0; n++ {
			if n == 1<<16 {
				return errHeader
			}
		}
	}
	if want := int(uint16(sum)); flags&hasSum != 0 && next()|next()<<8 != want && err == nil {
		return errHeader
	}
	z.step = (*Reader).readBlockHeader
	return err
}

func (z *Reader) readTrailer() error {
	p, err := z.take(8)
	if err != nil {
		return err
	}
	if binary.LittleEndian.Uint32(p) != z.sum || binary.LittleEndian.Uint32(p[4:]) != z.size {
		return errChecksum
	}
	return io.EOF
}
