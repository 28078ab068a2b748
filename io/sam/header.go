package sam

import (
	"encoding/binary"
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	hts "github.com/biogo/hts/sam"
)

// A Header describes a file of records that are grouped by read.
type Header struct {
	References []Reference
	ReadGroup  ReadGroup // if set, every record gets its RG:Z
	Program    Program
}

// A Reference is an @SQ line. Names must differ.
type Reference struct {
	Name   string
	Length int
	MD5    [16]byte
}

// A Program is an @PG line. Characters that would break the line are escaped.
type Program struct {
	Name, Version, CommandLine string
}

// An Encoder encodes the header and the records of one file. It is safe for concurrent use.
type Encoder struct {
	references []Reference
	readGroup  string
	text       []byte
}

// NewEncoder returns an Encoder for a file with header h.
func NewEncoder(h Header) (*Encoder, error) {
	first := hts.Header{Version: "1.6", SortOrder: hts.Unsorted, GroupOrder: hts.GroupQuery}
	text, err := first.MarshalText()
	if err != nil {
		return nil, err
	}
	size := 4096 + len(h.ReadGroup.line) + len(h.Program.CommandLine)
	for _, r := range h.References {
		size += len("@SQ\tSN:\tLN:2147483647\tM5:\n") + len(r.Name) + 2*len(r.MD5)
	}
	text = slices.Grow(text, size)
	// Lines are made one by one: an hts.Header would reorder the read group's tags and rewrite its DT.
	for _, r := range h.References {
		if strings.ContainsFunc(r.Name, func(c rune) bool { return c <= ' ' }) {
			return nil, fmt.Errorf("sam: reference name %q holds a blank or a control character", r.Name)
		}
		line, err := hts.NewReference(r.Name, "", "", r.Length, r.MD5[:], nil)
		if err != nil {
			return nil, fmt.Errorf("%w: reference %q", err, r.Name)
		}
		text = fmt.Appendln(text, line)
	}
	if h.ReadGroup.line != "" {
		text = fmt.Appendln(text, h.ReadGroup.line)
	}
	if p := h.Program; p.Name != "" {
		name := escape(p.Name)
		text = fmt.Appendln(text, hts.NewProgram(name, name, escape(p.CommandLine), "", escape(p.Version)))
	}
	return &Encoder{references: h.References, readGroup: h.ReadGroup.id, text: text}, nil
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
func (e *Encoder) AppendSAMHeader(dst []byte) []byte { return append(dst, e.text...) }

// AppendBAMHeader appends the header as BAM, before compression.
func (e *Encoder) AppendBAMHeader(dst []byte) []byte {
	dst = appendInt32(append(dst, "BAM\x01"...), len(e.text))
	dst = appendInt32(append(dst, e.text...), len(e.references))
	for _, r := range e.references {
		dst = append(appendInt32(dst, len(r.Name)+1), r.Name...)
		dst = appendInt32(append(dst, 0), r.Length)
	}
	return dst
}

func appendInt32(dst []byte, n int) []byte { return binary.LittleEndian.AppendUint32(dst, uint32(n)) }

// A ReadGroup is a valid @RG line. The zero value is no read group.
type ReadGroup struct{ line, id string }

// ParseReadGroup checks an @RG line whose fields are separated by tabs or by `\t`.
// It does not use hts's parser, which panics on some malformed lines.
func ParseReadGroup(line string) (ReadGroup, error) {
	group := ReadGroup{line: strings.ReplaceAll(line, `\t`, "\t")}
	fields, ok := strings.CutPrefix(group.line, "@RG\t")
	if !ok {
		return ReadGroup{}, errors.New(`sam: a read group starts with @RG and a tab, as in '@RG\tID:lane1\tSM:sample'`)
	}
	seen := map[string]bool{}
	for field := range strings.SplitSeq(fields, "\t") {
		if len(field) < 4 || !isTagName(field[0], field[1]) || field[2] != ':' {
			return ReadGroup{}, fmt.Errorf("sam: read group field %q is not of the form XX:value", field)
		}
		tag, value := field[:2], field[3:]
		if strings.ContainsFunc(value, breaksLine) || tag == "ID" && !isPrintable([]byte(value)) {
			return ReadGroup{}, fmt.Errorf("sam: read group field %q holds a character that SAM forbids", field)
		}
		if seen[tag] {
			return ReadGroup{}, fmt.Errorf("sam: the read group has two %s fields", tag)
		}
		seen[tag] = true
		if tag == "ID" {
			group.id = value
		}
	}
	if group.id == "" {
		return ReadGroup{}, errors.New("sam: the read group has no ID field")
	}
	return group, nil
}
