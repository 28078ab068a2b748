package fastq

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"io"
	"slices"
	"strings"
)

// maxKeptText is the limit on a lines that are kept of a BAM header.
const maxKeptText = 64 << 20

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

// A lineFilter keeps some kinds of line of the header text that is written to it.
type lineFilter struct {
	kinds     []string // such as "@RG"
	text      []byte
	lineStart int  // in text
	skipping  bool // the rest of a line of another kind
}

func (f *lineFilter) Write(p []byte) (int, error) {
	for piece := range bytes.Lines(p) {
		if !f.skipping {
			f.text = append(f.text, piece...)
			start := f.text[f.lineStart:min(f.lineStart+len("@RG\t"), len(f.text))]
			f.skipping = !slices.ContainsFunc(f.kinds, func(kind string) bool { return strings.HasPrefix(kind+"\t", string(start)) })
		}
		if f.skipping {
			f.text = f.text[:f.lineStart]
		}
		if piece[len(piece)-1] == '\n' {
			f.lineStart, f.skipping = len(f.text), false
		}
	}
	if len(f.text) > maxKeptText {
		return 0, fmt.Errorf("the BAM header's %s lines are longer than the limit of 64 MiB", strings.Join(f.kinds, ", "))
	}
	return len(p), nil
}

func (f *lineFilter) lines() (lines []string) {
	for line := range bytes.Lines(f.text) {
		lines = append(lines, string(bytes.TrimRight(line, "\r\n\x00"))) // the text may be padded with zeros
	}
	return lines
}
