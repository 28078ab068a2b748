// Package bgzf compresses to the blocked gzip format of BAM (SAM 1.6, section 4.1).
//
// Blocks are independent, so each worker compresses its own output and the
// pieces are simply joined. That is why biogo/hts's writer is not used: it runs
// goroutines of its own, is several times slower, and can deadlock after a failed write.
package bgzf

import (
	"encoding/binary"
	"hash/crc32"
	"io"

	"github.com/klauspost/compress/flate"
)

const (
	// header opens every block. The block's size, less one, follows it.
	header = "\x1f\x8b\x08\x04\x00\x00\x00\x00\x00\xff\x06\x00BC\x02\x00"

	// EndMarker is the empty block that tells a whole file from a truncated one.
	EndMarker = header + "\x1b\x00\x03\x00\x00\x00\x00\x00\x00\x00\x00\x00"

	// maxData leaves room in a 64 KiB block for data that does not shrink.
	maxData = 0xff00

	// defaultLevel gives BAM files within 5% of samtools's size; level 6 gains 1% for twice the time.
	defaultLevel = 3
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

	deflater *flate.Writer
	out      appender
}

type appender []byte

func (a *appender) Write(p []byte) (int, error) {
	*a = append(*a, p...)
	return len(p), nil
}

// Append appends data to dst as whole blocks.
func (c *Compressor) Append(dst, data []byte) []byte {
	c.out = dst
	for len(data) > 0 {
		n := min(len(data), maxData)
		c.appendBlock(data[:n])
		data = data[n:]
	}
	dst, c.out = c.out, nil
	return dst
}

// appendBlock has no errors to report: the level is valid and an appender cannot fail.
func (c *Compressor) appendBlock(data []byte) {
	if c.deflater == nil {
		c.deflater, _ = flate.NewWriter(nil, defaultLevel+c.Level.aboveDefault)
	}
	start := len(c.out)
	c.out = append(c.out, header+"\x00\x00"...)
	c.deflater.Reset(&c.out)
	c.deflater.Write(data)
	c.deflater.Close()
	c.out = binary.LittleEndian.AppendUint32(c.out, crc32.ChecksumIEEE(data))
	c.out = binary.LittleEndian.AppendUint32(c.out, uint32(len(data)))
	binary.LittleEndian.PutUint16(c.out[start+len(header):], uint16(len(c.out)-start-1))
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
