package input

// bgzip is decoded here, not by biogo/hts, because its reader is tied to the
// slow compress/flate and cannot go on into plain gzip members.

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"io"

	"github.com/gmap/gmap/internal/gunzip"
)

// A bgzip block is a gzip member that states its length (SAM specification, 4.1).
const (
	bgzfHeaderLength  = 18
	bgzfTrailerLength = 8 // CRC-32, then the length of the data
	bgzfMaxBlock      = 1 << 16
)

var errBlockLength = errors.New("a bgzip block misstates its length")

// bgzfBlockLength returns the length of the bgzip block that starts with head,
// or 0 if head starts something else.
func bgzfBlockLength(head []byte) int {
	if len(head) < bgzfHeaderLength || string(head[:4]) != "\x1f\x8b\x08\x04" || string(head[10:16]) != "\x06\x00BC\x02\x00" {
		return 0
	}
	return int(binary.LittleEndian.Uint16(head[16:])) + 1
}

// decodeBGZF gathers the run of bgzip blocks at the start of src into chunks.
func decodeBGZF(d *decoder, src *bufio.Reader) error {
	d.flush()
	size := 0       // of the data in the chunk's blocks
	marked := false // the last block was empty, as the end marker is
	for {
		c, err := d.chunk()
		if err != nil {
			return err
		}
		head, err := src.Peek(bgzfHeaderLength)
		if err != nil && (err != io.EOF || bytes.HasPrefix(head, gzipMagic[:1])) {
			return err
		}
		length := bgzfBlockLength(head)
		if length == 0 {
			if !marked {
				c.warning = "the bgzip data lacks its end marker; the file may be truncated, unless it comes from bcl2fastq, which writes such files"
			}
			d.flush()
			return nil
		}
		block, err := src.Peek(length)
		if err != nil {
			return err
		}
		if length < bgzfHeaderLength+bgzfTrailerLength || bgzfDataLength(block) > bgzfMaxBlock {
			return errBlockLength
		}
		marked = bgzfDataLength(block) == 0
		c.blocks = append(c.blocks, block...)
		size += int(bgzfDataLength(block))
		if _, err := src.Discard(length); err != nil {
			return err
		}
		if max(size, len(c.blocks)) > chunkSize-bgzfMaxBlock {
			d.flush()
			size = 0
		}
	}
}

func bgzfDataLength(block []byte) uint32 { return binary.LittleEndian.Uint32(block[len(block)-4:]) }

// An inflater is what one goroutine needs to decode bgzip blocks.
type inflater struct {
	block  bytes.Reader
	src    *bufio.Reader
	member gunzip.Reader
}

func newInflater() *inflater {
	z := new(inflater)
	z.src = bufio.NewReaderSize(&z.block, bgzfMaxBlock)
	return z
}

// inflate decodes c's blocks into its data, up to the first bad one.
func (z *inflater) inflate(c *chunk) error {
	for rest := c.blocks; len(rest) > 0; {
		block := rest[:bgzfBlockLength(rest)]
		rest = rest[len(block):]
		z.block.Reset(block)
		z.src.Reset(&z.block)
		z.member.Reset(z.src)
		// A byte of extra room shows whether the block ends where it says.
		n, err := fill(&z.member, c.data[len(c.data):][:bgzfDataLength(block)+1])
		switch {
		case err != nil && err != io.EOF && err != io.ErrUnexpectedEOF:
			return err
		case err != io.EOF || z.src.Buffered() > 0:
			return errBlockLength
		}
		c.data = c.data[:len(c.data)+n]
	}
	return nil
}
