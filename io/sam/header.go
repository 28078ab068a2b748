package sam

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"io"
	"math"
	"strings"
	"unicode"
	"unicode/utf8"
)

// headerPiece is about how much of a header is held at once while it is written.
const headerPiece = 32 << 10

// A Header describes a file of records that are grouped by read.
type Header struct {
	References  []Reference // an Encoder keeps them, and makes no copy
	ReadGroup   ReadGroup   // if set, every record gets its RG:Z
	OtherGroups []ReadGroup // listed only, for the RG:Z tags in records' comments
	Program     Program
	Tags        Tags

	// Alternates are the indexes in References of ALT contigs, which get AH:*.
	Alternates []int
	// Lines are further lines, without their ends. An @HD or @SQ line replaces the usual one.
	// An @RG or @PG line is written once, and Program follows the last @PG.
	Lines []string
	// OmitMD5, if set, is asked for each index in References whether its @SQ line goes without M5.
	OmitMD5 func(reference int) bool
}

// Tags is a set of the tags that records get only on request.
type Tags uint

// The optional tags.
const (
	TagAS Tags = 1 << iota // minus the number of mismatches, on mapped records
	TagMQ                  // Record.MateMapQ, where the mate is mapped
	TagX1                  // Record.WorsePlaces, on all records
	TagHI                  // Record.HitIndex, on mapped records
)

// A Program is an @PG line. Characters that would break the line are escaped.
type Program struct {
	Name, Version, CommandLine string
}

// An Encoder encodes the header and the records of one file. It is safe for concurrent use.
type Encoder struct {
	references []Reference
	readGroup  string
	tags       Tags

	firstLine       string
	givenReferences map[string]string // @SQ lines by name
	isAlternate     map[string]bool   // by name
	lacksMD5        map[string]bool   // likewise
	lastLines       []byte            // those after the @SQ lines
	textSize        int
}

// NewEncoder returns an Encoder for a file with header h.
func NewEncoder(h Header) (*Encoder, error) {
	e := &Encoder{references: h.References, readGroup: h.ReadGroup.id, tags: h.Tags}
	if err := e.setLines(&h); err != nil {
		return nil, err
	}
	e.isAlternate = map[string]bool{}
	for _, i := range h.Alternates {
		if i < 0 || i >= len(h.References) {
			return nil, fmt.Errorf("sam: there is no reference %d to be an alternate", i)
		}
		e.isAlternate[h.References[i].Name] = true
	}
	e.lacksMD5 = map[string]bool{}
	for i, r := range h.References {
		if h.OmitMD5 != nil && h.OmitMD5(i) {
			e.lacksMD5[r.Name] = true
		}
	}
	referencesSize, err := e.checkReferences()
	if err != nil {
		return nil, err
	}
	e.textSize = len(e.firstLine+"\n") + referencesSize + len(e.lastLines)
	return e, nil
}

// escape spells out control characters and invalid UTF-8, which hts would pass through.
func escape(s string) string {
	var b strings.Builder
	for len(s) > 0 {
		c, n := utf8.DecodeRuneInString(s)
		switch {
		case c == '\t':
			b.WriteString(`\t`)
		case c == '\n':
			b.WriteString(`\n`)
		case breaksLine(c):
			for _, c := range []byte(s[:n]) {
				fmt.Fprintf(&b, `\x%02x`, c)
			}
		default:
			b.WriteString(s[:n])
		}
		s = s[n:]
	}
	return b.String()
}

func breaksLine(c rune) bool {
	return c == utf8.RuneError || unicode.In(c, unicode.Cc, unicode.Zl, unicode.Zp)
}

// AppendSAMHeader appends the header as text.
func (e *Encoder) AppendSAMHeader(dst []byte) []byte {
	buffer := bytes.NewBuffer(dst)
	e.WriteSAMHeader(buffer) // a Buffer does not fail
	return buffer.Bytes()
}

// AppendBAMHeader appends the header as BAM, before compression.
func (e *Encoder) AppendBAMHeader(dst []byte) []byte {
	buffer := bytes.NewBuffer(dst)
	e.writeBAMHeader(buffer) // a Buffer does not fail
	return buffer.Bytes()
}

// WriteSAMHeader is AppendSAMHeader that holds little of the header at a time.
func (e *Encoder) WriteSAMHeader(w io.Writer) error {
	if err := e.writeReferences(w, fmt.Appendln(nil, e.firstLine), e.appendReference); err != nil {
		return err
	}
	_, err := w.Write(e.lastLines)
	return err
}

// WriteBAMHeader is AppendBAMHeader that holds little of the header at a time.
// It refuses a header that is too long for BAM.
func (e *Encoder) WriteBAMHeader(w io.Writer) error {
	if e.textSize > math.MaxInt32 {
		return fmt.Errorf("sam: the header has %d bytes, and BAM holds at most %d; write SAM", e.textSize, math.MaxInt32)
	}
	return e.writeBAMHeader(w)
}

func (e *Encoder) writeBAMHeader(w io.Writer) error {
	if _, err := w.Write(appendInt32([]byte("BAM\x01"), e.textSize)); err != nil {
		return err
	}
	if err := e.WriteSAMHeader(w); err != nil {
		return err
	}
	return e.writeReferences(w, appendInt32(nil, len(e.references)), Reference.appendBinary)
}

// writeReferences writes piece, and then an entry for each reference.
func (e *Encoder) writeReferences(w io.Writer, piece []byte, appendEntry func(Reference, []byte) []byte) error {
	for _, r := range e.references {
		piece = appendEntry(r, piece)
		if len(piece) < headerPiece {
			continue
		}
		if _, err := w.Write(piece); err != nil {
			return err
		}
		piece = piece[:0]
	}
	_, err := w.Write(piece)
	return err
}

func appendInt32(dst []byte, n int) []byte { return binary.LittleEndian.AppendUint32(dst, uint32(n)) }
