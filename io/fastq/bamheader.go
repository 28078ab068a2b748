package fastq

import (
	"bytes"
	"encoding/binary"
	"errors"
	"io"
)

// maxGroupText is the limit on a BAM header's @RG lines together.
const maxGroupText = 64 << 20

// readHeader consumes the header, and writes its text to text.
func (s *bamSource) readHeader(text io.Writer) error {
	var field bytes.Buffer
	// pass moves n bytes to dst, and reads the 32-bit field that follows.
	pass := func(dst io.Writer, n uint32) (uint32, error) {
		if err := s.take(dst, int64(n)); err != nil {
			return 0, err
		}
		if err := s.take(&field, 4); err != nil {
			return 0, err
		}
		return binary.LittleEndian.Uint32(field.Next(4)), nil
	}
	textLength, err := pass(io.Discard, 4)
	if err != nil {
		return err
	}
	references, err := pass(text, textLength)
	for ; err == nil && references > 0; references-- {
		var nameLength uint32
		nameLength, err = pass(io.Discard, 0)
		if err == nil {
			_, err = pass(io.Discard, nameLength)
		}
	}
	return err
}

// A groupFilter keeps the @RG lines of the header text that is written to it.
type groupFilter struct {
	text      []byte
	lineStart int  // in text
	skipping  bool // the rest of a line of another kind
}

func (g *groupFilter) Write(p []byte) (int, error) {
	const prefix = "@RG\t"
	for piece := range bytes.Lines(p) {
		if !g.skipping {
			g.text = append(g.text, piece...)
			start := g.text[g.lineStart:min(g.lineStart+len(prefix), len(g.text))]
			g.skipping = string(start) != prefix[:len(start)]
		}
		if g.skipping {
			g.text = g.text[:g.lineStart]
		}
		if piece[len(piece)-1] == '\n' {
			g.lineStart, g.skipping = len(g.text), false
		}
	}
	if len(g.text) > maxGroupText {
		return 0, errors.New("the BAM header's @RG lines are longer than the limit of 64 MiB")
	}
	return len(p), nil
}

func (g *groupFilter) lines() (lines []string) {
	for line := range bytes.Lines(g.text) {
		lines = append(lines, string(bytes.TrimRight(line, "\r\n\x00"))) // the text may be padded with zeros
	}
	return lines
}
