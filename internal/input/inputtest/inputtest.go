// Package inputtest makes and finds the inputs that the tests of several
// readers share.
package inputtest

import (
	"encoding/binary"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/gmap/gmap/internal/input"
)

// TextForms are ways to save a text, with LF line ends, that must not change
// what it reads as.
var TextForms = []struct {
	Name  string
	Apply func(clean string) string
}{
	{"LF", lineEnds("\n")},
	{"CRLF", lineEnds("\r\n")},
	{"CR", lineEnds("\r")},
	{"CRLF converted twice", lineEnds("\r\r\n")},
	{"blank lines", func(s string) string { return "\n \n" + lineEnds("\n\t\n\n")(s) }},
	{"trailing blanks", lineEnds(" \t\n")},
	{"no final newline", func(s string) string { return strings.TrimSuffix(s, "\n") }},
	{"comment lines", func(s string) string { return "; from 2 files\n" + s + ";end\n" }},
	{"byte-order mark", func(s string) string { return "\ufeff" + s }},
	{"UTF-16LE", UTF16},
	{"UTF-16BE", func(s string) string { return wide(binary.BigEndian, "\ufeff"+s) }},
	{"UTF-16LE unmarked", func(s string) string { return wide(binary.LittleEndian, s) }},
	{"UTF-16BE unmarked", func(s string) string { return wide(binary.BigEndian, s) }},
	{"UTF-32LE", func(s string) string {
		return "\xff\xfe\x00\x00" + wide(binary.LittleEndian, wide(binary.LittleEndian, s))
	}},
}

func lineEnds(end string) func(string) string {
	return func(s string) string { return strings.ReplaceAll(s, "\n", end) }
}

// UTF16 returns a text as Windows saves it when told "Unicode".
func UTF16(s string) string { return wide(binary.LittleEndian, "\ufeff"+lineEnds("\r\n")(s)) }

func wide(order binary.AppendByteOrder, s string) string {
	var out []byte
	for _, unit := range utf16.Encode([]rune(s)) {
		out = order.AppendUint16(out, unit)
	}
	return string(out)
}

// Endless is a reader that never ends.
type Endless struct {
	Taken        int64
	rest, period string
}

// NewEndless returns a reader of start, and then of repeated for ever.
func NewEndless(start, repeated string) *Endless {
	return &Endless{rest: start, period: strings.Repeat(repeated, 1+1<<16/len(repeated))}
}

func (e *Endless) Read(p []byte) (int, error) {
	if e.rest == "" {
		e.rest = e.period
	}
	n := copy(p, e.rest)
	e.rest = e.rest[n:]
	e.Taken += int64(n)
	return n, nil
}

// Open opens a file for the length of a test, and fails the test on any warning.
func Open(t testing.TB, path string) *input.File {
	t.Helper()
	f, err := input.Open(path, 2, func(message string) { t.Errorf("warning: %s", message) })
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { f.Close() })
	return f
}

// A Specimen is a public test file, with the verdict of its source.
type Specimen struct {
	Name  string // below the specimens' folder, such as "biopython/tricky.fastq"
	Path  string
	Valid bool
	Note  string
}

// Specimens lists the input files under $GMAP_SHARED/specimens. It skips the
// test if that variable is unset.
func Specimens(t testing.TB) (specimens []Specimen) {
	t.Helper()
	shared := os.Getenv("GMAP_SHARED")
	if shared == "" {
		t.Skip("GMAP_SHARED is not set")
	}
	for _, source := range []string{"bio-data-zoo", "biopython", "htslib"} {
		folder := filepath.Join(shared, "specimens", source)
		for _, row := range Table(t, filepath.Join(folder, "MANIFEST.tsv"))[1:] {
			if row[1] != "expected-output" {
				specimens = append(specimens, Specimen{source + "/" + row[0], filepath.Join(folder, row[0]), row[1] == "valid", row[2]})
			}
		}
	}
	return specimens
}

// Table returns the rows of a tab-separated file.
func Table(t testing.TB, path string) (rows [][]string) {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	for line := range strings.Lines(string(text)) {
		rows = append(rows, strings.Split(strings.TrimSuffix(line, "\n"), "\t"))
	}
	return rows
}
