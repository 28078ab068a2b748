package fastq

import (
	"io"

	"github.com/gmap/gmap/internal/input"
)

// A source gives the records of one file.
type source struct {
	text  *input.Scanner
	mark  byte       // starts every header: '@' or '>', or 0 before the first
	bam   *bamSource // set if the file is not text after all
	count int64      // records begun

	maxBases    int
	warn        func(message string) // set by Tolerate
	oddPlusSeen bool                 // a '+' line has named another read

	generalOnly bool // lets tests compare the two parsers
}

func newSource(r io.Reader, name string) *source {
	return &source{text: input.NewScanner(r, name), maxBases: maxBases}
}

func (s *source) tolerant() bool { return s.warn != nil }

// isBAM reports whether the file is BAM. The first call then reads the header,
// and writes its text to headerText.
func (s *source) isBAM(headerText io.Writer) bool {
	if s.bam == nil && s.text.Kind() == input.BAM {
		s.bam = newBAMSource(s.text, headerText)
	}
	return s.bam != nil
}

// next appends the next record to b, or returns an error or io.EOF.
func (s *source) next(b *Batch) error {
	s.count++
	b.lines = append(b.lines, s.text.Line())
	if len(b.Records) == cap(b.Records) {
		b.Records = append(b.Records, Record{})
	} else {
		b.Records = b.Records[:len(b.Records)+1] // both parsers set every field
	}
	r := &b.Records[len(b.Records)-1]
	if s.parseClean(r) {
		return nil
	}
	err := s.parseUnusual(b, r)
	if err != nil {
		b.truncate(len(b.Records) - 1)
		s.count--
	}
	return err
}

func (s *source) parseUnusual(b *Batch, r *Record) error {
	*r = Record{}
	line := &b.lines[len(b.lines)-1]
	if s.isBAM(io.Discard) {
		*line = 0
		b.unusual = append(b.unusual, len(b.Records)-1)
		err := s.bam.next(b, r, s.tolerant())
		if err != nil && err != io.EOF {
			err = s.failAt(r, 0, err)
		}
		return err
	}
	window := len(s.text.Window())
	first, ok := s.text.NextLine(true)
	*line = s.text.Line()
	switch {
	case !ok && s.text.Err() == nil:
		return io.EOF
	case !ok:
		return s.fail(r, s.text.Err())
	case s.mark == 0:
		if kind := s.text.Kind(); first != '@' && first != '>' || kind != input.FASTQ && kind != input.FASTA && kind != input.Text {
			return s.text.WrongKind("reads in FASTQ, FASTA or BAM")
		}
		s.mark = first
	}
	// What was skipped, or the end of the window, may be all that hindered the fast path.
	if len(s.text.Window()) != window && s.parseClean(r) {
		return nil
	}
	b.unusual = append(b.unusual, len(b.Records)-1)
	return s.parseGeneral(b, r, first)
}

// fail returns the error for a fault in r, at the current line.
func (s *source) fail(r *Record, cause error) error { return s.failAt(r, s.text.Line(), cause) }

func (s *source) failAt(r *Record, line int64, cause error) error {
	return s.text.Fail(recordItem(s.count, r.Name), line, cause)
}

// unmated returns the error for the last record of b, which came from s.
func (s *source) unmated(b *Batch, cause error) error {
	last := len(b.Records) - 1
	return s.failAt(&b.Records[last], b.lines[last], cause)
}
