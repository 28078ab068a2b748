// Package deflate compresses short, independent pieces of data (RFC 1951).
//
// Deflating is the largest cost of writing BAM. A general library keeps a sliding
// window and a token for every byte; a piece of under 64 KiB needs neither. Its
// positions fit in 16 bits, and its literals are coded from where they lie.
// A piece takes three steps: find matches (match.go), fit Huffman codes to the
// counts of the symbols (code.go), and write one block (block.go).
// BenchmarkAppend compares it with klauspost/compress.
package deflate

import "encoding/binary"

// MaxSize is the most data in one piece.
const MaxSize = 0xff00

// slack lets loads and stores of eight bytes at any 16-bit position go without bounds checks.
const slack = 8

// A buffer holds a piece, before or after compression.
type buffer [1<<16 + slack]byte

func (b *buffer) load(at int) uint64 {
	i := int(uint16(at))
	return binary.LittleEndian.Uint64(b[i : i+8])
}

// An Encoder holds the memory for compression. The zero value is ready for one goroutine to use.
type Encoder struct {
	data    buffer
	recent  [1 << hashBits]uint16 // by hash, the last position that had it
	matches []match

	literals, distances code // literals also has the lengths of matches
	widths              code // for the header
	header              []rangeSymbol
	out                 buffer
}

// Append appends a whole DEFLATE stream of data to dst. It adds at most five bytes to
// the size of data, and depends on no earlier call.
func (e *Encoder) Append(dst, data []byte) []byte {
	copy(e.data[:MaxSize][:len(data)], data)
	clear(e.data[len(data):][:slack])
	e.findMatches(len(data))
	if e.planBlock()/8 >= len(data) {
		return AppendStored(dst, data)
	}
	return append(dst, e.writeBlock(len(data))...)
}

// AppendStored appends a DEFLATE stream that holds data as it is.
func AppendStored(dst, data []byte) []byte {
	dst = append(dst, finalBlock)
	dst = binary.LittleEndian.AppendUint16(dst, uint16(len(data)))
	dst = binary.LittleEndian.AppendUint16(dst, ^uint16(len(data)))
	return append(dst, data...)
}
