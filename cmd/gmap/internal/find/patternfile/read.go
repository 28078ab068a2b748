// Package patternfile reads the file of find -f: FASTA or reads, a list with one pattern
// to a line, or a table as a spreadsheet saves it.
//
// A table's layout is worked out from its start (layout.go, header.go, names.go), by what the cells
// hold (cells.go, candidates.go). Its rows are then read one at a time (rows.go, table.go),
// and checked for patterns that the layout would lose (lost.go).
package patternfile

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/gmap/gmap/internal/input"
	"github.com/gmap/gmap/io/fastq"
)

// sampleSize is how many of a file's first bytes decide how it is read.
const sampleSize = 256 << 10

// Options steer the reading of a table.
type Options struct {
	Protein    bool         // look for peptides, and not for DNA
	Column     string       // the sequences' heading, or their column's number from 1; empty to go by content
	NameColumn string       // likewise for the names
	Warn       func(string) // must be set
}

// A Visitor takes one pattern, which is valid only during the call.
type Visitor = func(name string, pattern []byte) error

// Read calls visit for each pattern in r, and stops at its first error. Errors call r by name.
func Read(r io.Reader, name string, opts Options, visit Visitor) error {
	isEmpty := true
	err := read(input.NewScanner(r, name), opts, func(name string, pattern []byte) error {
		isEmpty = false
		return visit(name, pattern)
	})
	if err == nil && isEmpty {
		opts.Warn(name + ": the file holds no patterns")
	}
	return err
}

func read(text *input.Scanner, opts Options, visit Visitor) error {
	switch {
	case mayBeTable(text.Kind()):
	case opts.Column != "":
		return text.WrongKind("a table, for --column")
	case opts.NameColumn != "":
		return text.WrongKind("a table, for --name-column")
	default:
		return readPlain(text, opts.Warn, visit)
	}
	sample, isWhole := takeSample(text)
	if text.Err() != nil {
		return text.Fail("", 0, text.Err())
	}
	lines, isList := asList(sample)
	isEmpty := isList && len(lines) == 0
	if isList && !isEmpty && opts.Column == "" && opts.NameColumn == "" {
		if hasHeading(lines, opts.Protein) {
			visit = skipHeading(text, opts, visit)
		}
		return readPlain(text, opts.Warn, visit)
	}
	table, err := findLayout(sample, isWhole, opts)
	switch {
	case isEmpty && (err != nil || table.names == noColumn):
		// Lines that start with ';' are comments, unless they are a table with an empty first column.
		return readPlain(text, opts.Warn, visit)
	case errors.Is(err, errNoSequences) && slices.Contains(tableKinds, text.Kind()):
		return text.WrongKind("patterns in FASTA, in a table or one per line")
	case err != nil:
		return text.Fail("", 0, err)
	}
	return table.read(text, opts.Warn, visit)
}

// readPlain reads what is no table.
func readPlain(text *input.Scanner, warn func(string), visit Visitor) error {
	reader := fastq.NewReader(text, text.Name())
	reader.Tolerate(warn)
	return reader.ReadPatterns(visit)
}

// tableKinds are formats that a table of patterns can resemble.
var tableKinds = []string{"BED", "a FASTA index (.fai)", "EMBL or UniProt text"}

func mayBeTable(kind string) bool { return kind == input.Text || slices.Contains(tableKinds, kind) }

// takeSample returns the start of the text in whole lines, unless the first is longer than that.
func takeSample(text *input.Scanner) (sample []byte, isWhole bool) {
	sample = text.Lookahead(sampleSize)
	lastEnd := bytes.LastIndexAny(sample, "\r\n")
	if len(sample) == sampleSize && lastEnd >= 0 {
		return sample[:lastEnd], false
	}
	return sample, len(sample) < sampleSize
}

// asList reports whether readPlain takes the sample, and returns its lines; of FASTA or FASTQ, only the first.
func asList(sample []byte) (lines [][]byte, isList bool) {
	text := input.NewScanner(bytes.NewReader(sample), "")
	for first, ok := text.NextLine(true); ok; first, ok = text.NextLine(true) {
		line := text.AppendLine(nil)
		if lines == nil && (first == '>' || first == '@') {
			return [][]byte{line}, true
		}
		if !all(input.Letters, line) {
			return nil, false
		}
		lines = append(lines, line)
	}
	return lines, true
}

// skipHeading leaves out the first line of a list.
func skipHeading(text *input.Scanner, opts Options, visit Visitor) Visitor {
	skipped := false
	return func(name string, pattern []byte) error {
		if skipped {
			return visit(name, pattern)
		}
		skipped = true
		if !opts.Protein && isMistypedDNA(pattern) {
			opts.Warn(fmt.Sprintf("%s: line %d: %s", text.Name(), text.Line(), skippedSequence))
		}
		return nil
	}
}
