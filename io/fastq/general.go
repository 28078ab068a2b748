package fastq

import (
	"bytes"
	"errors"
	"fmt"

	"github.com/gmap/gmap/internal/input"
)

func tooLong(limit int) error {
	return fmt.Errorf("the read is longer than the limit of %d bases", limit)
}

// parseGeneral parses a record in any accepted layout, whose first byte is
// given, and copies its fields into b.
func (s *source) parseGeneral(b *Batch, r *Record, first byte) error {
	start := len(b.headers)
	b.headers = s.text.AppendLine(b.headers)
	header := b.headers[start:]
	if first != s.mark {
		return s.fail(r, fmt.Errorf("expected a header line starting with '%c', but found %s", s.mark, input.Quote(header)))
	}
	r.Name, r.gap, r.Comment = input.SplitHeader(header)

	err := s.parseBases(b, r)
	if err == nil && s.mark == '@' {
		err = s.parsePlus(b, r)
		if err == nil {
			err = s.parseQualities(b, r)
		}
	}
	if err == nil && s.text.Err() != nil {
		err = s.fail(r, s.text.Err())
	}
	return err
}

// parseBases reads up to the '+' line of FASTQ, or the next header of FASTA.
func (s *source) parseBases(b *Batch, r *Record) error {
	fasta := s.mark == '>'
	start := len(b.bases)
	for {
		line := s.text.Line()
		first, ok := s.text.NextLine(true)
		switch {
		case fasta && (!ok || first == '>'), !fasta && first == '+':
			r.Seq = tail(b.bases, start)
			return nil
		case !ok:
			return s.failAt(r, line, errors.New("the file ends before the record's '+' line; it is truncated"))
		case !fasta && first == '@':
			return s.fail(r, errors.New("the next header comes before the record's '+' line and qualities"))
		}
		if err := s.parseBaseLine(b, start+s.maxBases, fasta); err != nil {
			return s.fail(r, err)
		}
		if !s.generalOnly {
			b.bases = s.text.AppendWholeLines(b.bases, input.Letters, start+s.maxBases)
		}
	}
}

// parseBaseLine appends one line to b.bases, which may grow to limit. If spaced
// is set, blanks may divide the bases.
func (s *source) parseBaseLine(b *Batch, limit int, spaced bool) error {
	for {
		b.bases = s.text.AppendRun(b.bases, input.Letters, limit+1)
		if len(b.bases) > limit {
			return tooLong(s.maxBases)
		}
		stranger, _ := s.text.Peek()
		if s.text.SkipBlanks() {
			return nil
		}
		if !spaced {
			return input.NotABase(stranger)
		}
		if next, _ := s.text.Peek(); !input.Letters.Has(next) {
			return input.NotABase(next)
		}
	}
}

func (s *source) parsePlus(b *Batch, r *Record) error {
	start := len(b.headers)
	b.headers = s.text.AppendLine(b.headers)
	name, _, comment := input.SplitHeader(b.headers[start:])
	b.headers = b.headers[:start]
	if len(name) == 0 {
		return nil
	}
	if bytes.Equal(name, r.Name) {
		r.repeated = bytes.Equal(comment, r.Comment)
		return nil
	}
	if _, more := s.text.Peek(); !more {
		return s.fail(r, errors.New("the file ends inside the record's '+' line; it is truncated"))
	}
	if s.oddPlusSeen {
		return nil
	}
	cause := fmt.Errorf("the '+' line names another read, %s", input.Quote(name))
	if !s.tolerant() {
		return s.fail(r, cause)
	}
	s.oddPlusSeen = true
	place := input.Error{File: s.text.Name(), Item: recordItem(s.count, r.Name), Line: s.text.Line(), Err: cause}
	s.warn(place.Error() + "; such names, which fastq-dump and renaming leave, are ignored")
	return nil
}

// parseQualities reads lines until there is a quality for each base. Any of
// them may start with '@' or '+', so only the count tells where they end.
func (s *source) parseQualities(b *Batch, r *Record) error {
	start, want := len(b.qualities), len(r.Seq)
	miscount := func(line int64, got int) error {
		return s.failAt(r, line, fmt.Errorf("%d qualities for %d bases", got, want))
	}
	plusLine := s.text.Line()
	var lines qualityLines
	for got := 0; got < want; got = len(b.qualities) - start {
		previous := s.text.Line()
		first, ok := s.text.NextLine(false)
		if !ok {
			if lines.headerLine > 0 {
				return miscount(lines.headerLine, lines.beforeHeader)
			}
			return s.failAt(r, previous, fmt.Errorf("the file ends after %d qualities for %d bases; it is truncated", got, want))
		}
		// Read some way past the count, to be able to say by how much it is off.
		limit := start + want + input.MaxLine
		b.qualities = s.text.AppendRun(b.qualities, input.Graphic, limit)
		width := len(b.qualities) - start - got
		lines.add(first, width, got, previous, s.text.Line())
		stranger, _ := s.text.Peek()
		switch lineEnds := s.text.SkipBlanks(); {
		case lines.holdRecord() && lines.headerLine == 0:
			return miscount(plusLine, 0)
		case lines.headerLine > 0 && (!lineEnds || got+width > want || lines.holdRecord()):
			return miscount(lines.headerLine, lines.beforeHeader)
		case len(b.qualities) == limit:
			return s.fail(r, fmt.Errorf("far more qualities than the %d bases", want))
		case !lineEnds:
			return s.fail(r, fmt.Errorf("%s among the qualities, which run from '!' to '~'", input.NameByte(stranger)))
		case got+width > want:
			return miscount(s.text.Line(), got+width)
		}
	}
	r.Qual = tail(b.qualities, start)
	return nil
}

// qualityLines watches the lines taken as one record's qualities, for the case
// that these fell short and the lines belong to the next record.
type qualityLines struct {
	width, last int  // of the first line and the latest
	ragged      bool // no wrapping at a fixed width gives these lines
	at, plus    bool // a line starts with '@', and a later one with '+'

	headerLine   int64 // the line before the first that is likely a header, or 0
	beforeHeader int   // the qualities up to there
}

// add notes a line that follows got qualities, which ended on line previous.
func (q *qualityLines) add(first byte, width, got int, previous, line int64) {
	if got == 0 {
		q.width = width
	} else if q.last != q.width || width > q.width {
		q.ragged = true
	}
	q.last = width
	q.at, q.plus = q.at || first == '@', q.plus || q.at && first == '+'
	if q.headerLine == 0 && first == '@' && (got > 0 || line > previous+1) {
		q.headerLine, q.beforeHeader = line-1, got
	}
}

// holdRecord reports whether the lines look more like a record than like
// wrapped qualities. Their lengths could add up by chance, and hide a read.
func (q *qualityLines) holdRecord() bool { return q.plus && q.ragged }

// tail returns buf[start:], never nil and with no room to append into.
func tail(buf []byte, start int) []byte {
	if start == len(buf) {
		return []byte{}
	}
	return buf[start:len(buf):len(buf)]
}
