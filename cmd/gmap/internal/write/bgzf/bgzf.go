// Package bgzf compresses to the blocked gzip format of BAM (SAM 1.6, section 4.1).
//
// Blocks are independent, so each worker compresses its own output and the
// pieces are simply joined. That is why biogo/hts's writer is not used: it runs
// goroutines of its own, is several times slower, and can deadlock after a failed write.
package bgzf

import (
	"bytes"
	"encoding/binary"
	"hash/crc32"
	"io"
	"slices"

	"github.com/klauspost/compress/flate"

	"github.com/gmap/gmap/cmd/gmap/internal/write/deflate"
)

const (
	// header opens every block. The block's size, less one, follows it.
	header = "\x1f\x8b\x08\x04\x00\x00\x00\x00\x00\xff\x06\x00BC\x02\x00"

	// EndMarker is the empty block that tells a whole file from a truncated one.
	EndMarker = header + "\x1b\x00\x03\x00\x00\x00\x00\x00\x00\x00\x00\x00"

	// maxData leaves room in a 64 KiB block for data that does not shrink.
	maxData = deflate.MaxSize

	// defaultLevel gives BAM files of about samtools's size, several times as fast.
	defaultLevel = 3

	// firstLibraryLevel is the lowest at which klauspost/compress, which is slower, makes smaller BAM than package deflate.
	firstLibraryLevel = 5
)

// A Level says how hard to compress. The zero value is the default.
type Level struct{ aboveDefault int }

// MaxLevel gives the smallest output.
const MaxLevel = flate.BestCompression

// LevelOf returns deflate's level n, from 0, which only stores, to MaxLevel.
func LevelOf(n int) Level { return Level{n - defaultLevel} }

// A Compressor turns data into blocks. The zero value is ready for one goroutine to use.
type Compressor struct {
	Level Level // fixed by the first Append

	encoder *deflate.Encoder
	library *flate.Writer
}

// Append appends data to dst as whole blocks.
func (c *Compressor) Append(dst, data []byte) []byte {
	for piece := range slices.Chunk(data, maxData) {
		start := len(dst)
		dst = append(dst, header+"\x00\x00"...)
		dst = c.appendDeflated(dst, piece)
		dst = binary.LittleEndian.AppendUint32(dst, crc32.ChecksumIEEE(piece))
		dst = binary.LittleEndian.AppendUint32(dst, uint32(len(piece)))
		binary.LittleEndian.PutUint16(dst[start+len(header):], uint16(len(dst)-start-1))
	}
	return dst
}

// appendDeflated has no errors to report: the level is valid and a bytes.Buffer cannot fail.
func (c *Compressor) appendDeflated(dst, data []byte) []byte {
	level := defaultLevel + c.Level.aboveDefault
	switch {
	case level == 0:
		return deflate.AppendStored(dst, data)
	case level < firstLibraryLevel:
		if c.encoder == nil {
			c.encoder = new(deflate.Encoder)
		}
		return c.encoder.Append(dst, data)
	case c.library == nil:
		c.library, _ = flate.NewWriter(nil, level)
	}
	out := bytes.NewBuffer(dst)
	c.library.Reset(out)
	c.library.Write(data)
	c.library.Close()
	return out.Bytes()
}

// NewWriter returns a writer that passes each write on to w as whole blocks, so it
// needs no flush. The end marker is the caller's to write.
func NewWriter(w io.Writer, level Level) io.Writer {
	return &writer{w: w, compressor: Compressor{Level: level}}
}

type writer struct {
	w          io.Writer
	compressor Compressor
	blocks     []byte
}

func (w *writer) Write(p []byte) (int, error) {
	w.blocks = w.compressor.Append(w.blocks[:0], p)
	if _, err := w.w.Write(w.blocks); err != nil {
		return 0, err
	}
	return len(p), nil
}
