package fastq

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/biogo/hts/sam"

	"github.com/gmap/gmap/internal/input"
	"github.com/gmap/gmap/internal/samtag"
)

// numberWidths gives the length of each of BAM's types of number, and 0 for other types.
var numberWidths = [256]int{'c': 1, 'C': 1, 's': 2, 'S': 2, 'i': 4, 'I': 4, 'f': 4}

// appendTags appends a record's binary tags as SAM text, with a tab before each,
// as they hold of the read as it was sequenced.
func appendTags(dst []byte, record *bamRecord, tolerant bool) ([]byte, error) {
	for tags := record.tags; len(tags) > 0; {
		start := len(dst)
		name := tags[:min(len(tags), 2)]
		n := 0
		if len(tags) > 3 && input.Graphic.Span(name) == 2 {
			dst = append(dst, '\t', name[0], name[1], ':')
			dst, n = appendTagValue(dst, tags[2], tags[3:])
			if n == 0 && tolerant {
				dst, n = appendOddValue(dst, tags[2], tags[3:])
			}
		}
		if n == 0 {
			return dst, fmt.Errorf("the BAM record's tag %s is malformed", input.Quote(name))
		}
		if !restore(dst[start+1:], record.flags, len(record.qualities)) {
			dst = dst[:start]
		}
		tags = tags[3+n:]
	}
	return dst, nil
}

// restore undoes what an old alignment did to a tag, or reports that it cannot.
func restore(field []byte, flags sam.Flags, bases int) bool {
	if flags&sam.Unmapped == 0 && samtag.IsAligners(field, bases) {
		return false
	}
	if flags&(sam.Reverse|sam.MateReverse) == 0 || !samtag.HasForm(field) {
		return true
	}
	switch samtag.ClassOf(field, bases) {
	case samtag.AlongSeq, samtag.AlongQual:
		if flags&sam.Reverse != 0 {
			samtag.Turn(field)
		}
	case samtag.OnStrand:
		return flags&sam.Reverse == 0
	case samtag.OfMateSeq:
		return flags&sam.MateReverse == 0
	}
	return true
}

// appendOddValue is appendTagValue for the values that SAM cannot hold as they
// are, but whose length is known, so that the tags after them can be read.
func appendOddValue(dst []byte, kind byte, p []byte) ([]byte, int) {
	switch end := bytes.IndexByte(p, 0); {
	case kind == 'A':
		return samtag.AppendPrintable(append(dst, "A:"...), p[:1]), 1
	case (kind == 'Z' || kind == 'H') && end >= 0:
		return samtag.AppendPrintable(append(dst, kind, ':'), p[:end]), end + 1
	case kind == 'd' && len(p) >= 8: // htslib's double
		number := math.Float64frombits(binary.LittleEndian.Uint64(p))
		return strconv.AppendFloat(append(dst, "f:"...), number, 'g', -1, 64), 8
	}
	return dst, 0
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
