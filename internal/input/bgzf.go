package input

// bgzip is decoded here, not by biogo/hts, because its reader is tied to the
// slower compress/flate and cannot go on into plain gzip members.

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"hash/crc32"
	"io"

	"github.com/klauspost/compress/flate"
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
				c.warning = "the bgzip data lacks its end marker; the file may be truncated"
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
		c.bgzf.blocks = append(c.bgzf.blocks, block...)
		c.bgzf.size += int(bgzfDataLength(block))
		if _, err := src.Discard(length); err != nil {
			return err
		}
		if max(c.bgzf.size, len(c.bgzf.blocks)) > chunkSize-bgzfMaxBlock {
			d.flush()
		}
	}
}

func bgzfDataLength(block []byte) uint32 { return binary.LittleEndian.Uint32(block[len(block)-4:]) }

// An inflater holds the bgzip blocks of one chunk, and the means to decode them.
type inflater struct {
	blocks []byte
	size   int // of their data
	source bytes.Reader
	flate  io.ReadCloser
}

// inflate decodes the chunk's bgzip blocks into its data, up to the first bad one.
func (c *chunk) inflate() error {
	z := &c.bgzf
	if z.flate == nil {
		z.flate = flate.NewReader(&z.source)
	}
	for rest := z.blocks; len(rest) > 0; {
		block := rest[:bgzfBlockLength(rest)]
		rest = rest[len(block):]
		trailer := block[len(block)-bgzfTrailerLength:]
		z.source.Reset(block[bgzfHeaderLength : len(block)-bgzfTrailerLength])
		if err := z.flate.(flate.Resetter).Reset(&z.source, nil); err != nil {
			return err
		}
		// A byte of extra room shows whether the block ends where it says.
		size := int(bgzfDataLength(block))
		data := c.data[len(c.data):][:size+1]
		n, err := fill(z.flate, data)
		switch {
		case err != nil && err != io.EOF && err != io.ErrUnexpectedEOF:
			return err
		case err != io.EOF || n != size || z.source.Len() > 0:
			return errBlockLength
		case crc32.ChecksumIEEE(data[:n]) != binary.LittleEndian.Uint32(trailer):
			return errors.New("a bgzip block fails its checksum")
		}
		c.data = c.data[:len(c.data)+n]
	}
	z.blocks, z.size = z.blocks[:0], 0
	return nil
}
