package patternfile

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/gmap/gmap/internal/decimal"
	"github.com/gmap/gmap/internal/input"
)

const (
	sampleRows = 1000
	noColumn   = -1
)

var errNoSequences = errors.New("expected patterns in FASTA, one per line, or in a table with commas, tabs or semicolons, but no column holds")

// A layout says where a table's patterns are. Columns count from 0.
type layout struct {
	protein   bool
	separator byte
	columns   int // in the widest row
	sequences int
	names     int // or noColumn, if each sequence is its own name
	outline

	candidates []int    // the columns that look most like sequences, in order
	best       grade    // theirs
	advice     []string // warnings about the choice of columns
}

func (l *layout) isCandidate(column int) bool {
	_, found := slices.BinarySearch(l.candidates, column)
	return found
}

// A reading is a sample split at one separator.
type reading struct {
	layout
	rows   []row
	err    error  // what cut the rows short
	window string // for errors: how far the rows go, if the table may go further

	askedLine int64 // of the heading that --column names, which is no data whatever it spells

	hits int // the candidates' cells of the best grade
}

// findLayout works out a table's layout from its start. isWhole says that the sample is all of it.
func findLayout(sample []byte, isWhole bool, opts Options) (*layout, error) {
	var readings []*reading
	for _, separator := range separatorsOf(sample) {
		readings = append(readings, newReading(sample, separator, opts.Protein))
	}
	r := slices.MaxFunc(readings, func(a, b *reading) int {
		return cmp.Or(cmp.Compare(a.best, b.best), cmp.Compare(a.hits, b.hits), cmp.Compare(a.columns, b.columns))
	})
	switch {
	case len(r.rows) == sampleRows:
		r.window = fmt.Sprintf(" in the first %s rows, which decide the layout", decimal.Grouped(sampleRows))
	case !isWhole:
		r.window = fmt.Sprintf(" in the first %d KiB, which decide the layout", sampleSize>>10)
	}
	if err := r.chooseColumns(opts); err != nil {
		return nil, err
	}
	return &r.layout, nil
}

func (r *reading) chooseColumns(opts Options) (err error) {
	r.names = noColumn
	if opts.NameColumn != "" {
		r.names, _, err = r.columnCalled("--name-column", opts.NameColumn)
		if err != nil {
			return err
		}
	}
	if err := r.chooseSequences(opts.Column); err != nil {
		return err
	}
	found, data := r.findData(r.sequences)
	switch {
	case len(data) == 0 && opts.Column != "":
		return fmt.Errorf("--column %s: that column holds no %s%s", opts.Column, r.wanted(), r.window)
	case len(data) == 0:
		return fmt.Errorf("%w %s%s", errNoSequences, r.wanted(), r.window)
	}
	r.outline = found
	columns := r.takeCensus(data)
	if opts.Column == "" {
		r.advise(r.modifiedRival(columns))
	}
	if opts.NameColumn == "" {
		r.chooseNames(columns)
	}
	return nil
}

func (r *reading) advise(warning string) {
	if warning != "" {
		r.advice = append(r.advice, warning)
	}
}

// separatorsOf returns the separator that a first line such as "sep=;" names, or else the usual ones.
func separatorsOf(sample []byte) []byte {
	declared, ok := bytes.CutPrefix(bytes.TrimLeft(sample, "\ufeff\""), []byte("sep="))
	if ok && len(declared) > 0 && strings.IndexByte("\t,;|: ", declared[0]) >= 0 {
		return []byte{declared[0]}
	}
	return []byte("\t,;")
}

func newReading(sample []byte, separator byte, protein bool) *reading {
	r := &reading{layout: layout{protein: protein, separator: separator}}
	text := input.NewScanner(bytes.NewReader(sample), "")
	for len(r.rows) < sampleRows {
		rows := rowReader{text: text, separator: separator} // a new one, so that the row is ours to keep
		next, err := rows.next()
		if err != nil {
			if err != io.EOF {
				r.err = fmt.Errorf("line %d: %w", next.line, err)
			}
			break
		}
		r.rows = append(r.rows, next)
		r.columns = max(r.columns, len(next.cells))
	}
	r.findCandidates()
	return r
}

func (r *reading) wanted() string {
	if r.protein {
		return "peptides"
	}
	return "DNA"
}

// chooseSequences takes the column that the user asked for, or else the only candidate besides the names.
func (r *reading) chooseSequences(asked string) (err error) {
	others := r.candidates
	if len(others) > 1 {
		others = slices.DeleteFunc(slices.Clone(others), func(column int) bool { return column == r.names })
	}
	switch {
	case asked != "":
		r.sequences, r.askedLine, err = r.columnCalled("--column", asked)
		return err
	case len(others) > 1:
		return fmt.Errorf("several columns hold %s: %s; choose one with --column NAME or --column N", r.wanted(), r.describe(others))
	case len(others) == 1:
		r.sequences = others[0]
		return nil
	case r.err != nil:
		return fmt.Errorf("%w%s", r.err, r.window)
	case r.columns <= 1: // --column has nothing to choose from
		return fmt.Errorf("%w %s%s; each line is one cell, since spaces do not separate columns", errNoSequences, r.wanted(), r.window)
	}
	return fmt.Errorf("%w %s%s; --column N names one", errNoSequences, r.wanted(), r.window)
}

// columnCalled resolves a flag's value: a number, or a heading in any case, whose line it also returns.
func (r *reading) columnCalled(flag, asked string) (column int, line int64, err error) {
	number, err := strconv.Atoi(asked)
	if err == nil {
		if number < 1 || number > r.columns {
			return 0, 0, fmt.Errorf("%s %s: the columns are numbered from 1 to %d%s", flag, asked, r.columns, r.window)
		}
		return number - 1, 0, nil
	}
	above := r.rows
	if len(r.candidates) > 0 {
		found, data := r.findData(r.candidates[0])
		// The header is tried first, since a title may have the same word, and last
		// the first row of data, in case its headings spell sequences.
		above = append([]row{found.header}, r.rows[:len(r.rows)-max(len(data)-1, 0)]...)
	}
	for _, next := range above {
		found := columnsCalled(next, asked)
		switch {
		case len(found) == 1:
			return found[0], next.line, nil
		case len(found) > 1:
			return 0, 0, fmt.Errorf("%s %s: several columns are called that: %s; give the number", flag, asked, r.describe(found))
		}
	}
	if len(r.candidates) == 0 {
		return 0, 0, fmt.Errorf("%s %s: no column is called that%s", flag, asked, r.window)
	}
	return 0, 0, fmt.Errorf("%s %s: no column is called that; sequences are in %s", flag, asked, r.describe(r.candidates))
}

func columnsCalled(header row, name string) (columns []int) {
	words := func(text string) string { return strings.Join(strings.Fields(strings.TrimLeft(text, "#")), " ") }
	for column, cell := range header.cells {
		if strings.EqualFold(words(string(cell)), words(name)) {
			columns = append(columns, column)
		}
	}
	return columns
}

// describe lists columns by number and heading.
func (r *reading) describe(columns []int) string {
	found, _ := r.findData(columns[0])
	return found.describe(columns...)
}

func (o outline) describe(columns ...int) string {
	const most = 8
	var parts []string
	for _, column := range columns[:min(len(columns), most)] {
		part := strconv.Itoa(column + 1)
		if heading := o.header.cell(column); len(heading) > 0 {
			part += " (" + input.Quote(heading) + ")"
		}
		parts = append(parts, part)
	}
	if len(columns) > most {
		parts = append(parts, "...")
	}
	return strings.Join(parts, ", ")
}
