package fastq

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/gmap/gmap/internal/input"
)

// alignmentTags describe an alignment, not the read, and would be false of a new one.
var alignmentTags = []string{
	"AM", "AS", "CC", "CG", "CP", "H0", "H1", "H2", "HI", "IH", "MC", "MD", "MQ", "NH", "NM", "PG", "PQ", "SA", "SM", "UQ",
	"X0", "X1", "XA", "XG", "XM", "XN", "XO", "XS", "XT", "YS", "YT", "cm", "de", "ms", "nn", "s1", "s2", "tp",
}

// numberWidths gives the length of each of BAM's types of number, and 0 for other types.
var numberWidths = [256]int{'c': 1, 'C': 1, 's': 2, 'S': 2, 'i': 4, 'I': 4, 'f': 4}

// appendTags appends binary tags as SAM text, with a tab before each.
func appendTags(dst, tags []byte, aligned bool) ([]byte, error) {
	for len(tags) > 0 {
		start, name := len(dst), tags[:min(len(tags), 2)]
		n := 0
		if len(tags) > 3 && input.Graphic.Span(name) == 2 {
			dst, n = appendTagValue(append(dst, '\t', name[0], name[1], ':'), tags[2], tags[3:])
		}
		if n == 0 {
			return dst, fmt.Errorf("the BAM record's tag %s is malformed", input.Quote(name))
		}
		if aligned && slices.Contains(alignmentTags, string(name)) {
			dst = dst[:start]
		}
		tags = tags[3+n:]
	}
	return dst, nil
}

// appendTagValue appends the type and the value that p starts with. It returns
// how much of p that took, or 0 if the value is malformed.
func appendTagValue(dst []byte, kind byte, p []byte) ([]byte, int) {
	switch width := numberWidths[kind]; {
	case width > 0 && width <= len(p):
		if kind == 'f' {
			return appendNumber(append(dst, "f:"...), kind, p), width
		}
		return appendNumber(append(dst, "i:"...), kind, p), width
	case kind == 'A' && input.Graphic.Has(p[0]):
		return append(dst, 'A', ':', p[0]), 1
	case kind == 'Z' || kind == 'H':
		// A tab or a line end in the text would pass for another field or record.
		if n := bytes.IndexAny(p, "\x00\t\n\r"); n >= 0 && p[n] == 0 {
			return append(append(dst, kind, ':'), p[:n]...), n + 1
		}
	case kind == 'B' && len(p) >= 5 && numberWidths[p[0]] > 0:
		width = numberWidths[p[0]]
		end := 5 + int64(binary.LittleEndian.Uint32(p[1:]))*int64(width)
		if end > int64(len(p)) {
			break
		}
		dst = append(dst, 'B', ':', p[0])
		for number := range slices.Chunk(p[5:end], width) {
			dst = appendNumber(append(dst, ','), p[0], number)
		}
		return dst, int(end)
	}
	return dst, 0
}

func appendNumber(dst []byte, kind byte, p []byte) []byte {
	var padded [4]byte
	width := copy(padded[:numberWidths[kind]], p)
	bits := binary.LittleEndian.Uint32(padded[:])
	switch kind {
	case 'f':
		return strconv.AppendFloat(dst, float64(math.Float32frombits(bits)), 'g', -1, 32)
	case 'c', 's', 'i':
		unused := 32 - 8*width
		return strconv.AppendInt(dst, int64(int32(bits<<unused)>>unused), 10)
	}
	return strconv.AppendUint(dst, uint64(bits), 10)
}
