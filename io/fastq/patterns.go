package fastq

import (
	"fmt"
	"io"

	"github.com/gmap/gmap/internal/input"
)

// ReadPatterns calls visit for each search pattern in r, and stops at its first
// error. r holds what NewReader reads, or else one pattern per line, which is
// its own name. The pattern is valid only during the call.
func ReadPatterns(r io.Reader, name string, visit func(name string, pattern []byte) error) error {
	return NewReader(r, name).ReadPatterns(visit)
}

// ReadPatterns is the function of that name for a Reader from NewReader that has not been read from.
// After Tolerate, it also warns of the first name that has an invisible character.
func (r *Reader) ReadPatterns(visit func(name string, pattern []byte) error) error {
	s := r.sources[0]
	if s.text.Kind() == input.BAM {
		return visitRecords(r, visit)
	}
	first, _ := s.text.NextLine(true)
	switch {
	case first == '>' || first == '@':
		return visitRecords(r, visit)
	case first == 0 && s.text.SkipBlanks(), s.text.Kind() == input.Text:
		return visitLines(s, visit)
	}
	return s.text.WrongKind("patterns in FASTA or one per line")
}

func visitRecords(r *Reader, visit func(name string, pattern []byte) error) error {
	var b Batch
	warn := r.sources[0].warn // nil once it has been used
	for {
		err := r.Read(&b, 1<<16)
		if err == io.EOF {
			return nil
		}
		if err != nil {
			return err
		}
		for i, record := range b.Records {
			if len(record.Name) == 0 {
				return b.errorAt(i, errNoName)
			}
			if c, found := input.Invisible(record.Name); found && warn != nil {
				warn(b.errorAt(i, fmt.Errorf("the name has the invisible character %U; such names are kept, and differ from what they look like", c)).Error())
				warn = nil
			}
			if err := visit(string(record.Name), record.Seq); err != nil {
				return err
			}
		}
	}
}

func visitLines(s *source, visit func(name string, pattern []byte) error) error {
	var b Batch
	for {
		_, ok := s.text.NextLine(true)
		b.bases = b.bases[:0]
		if err := s.parseBaseLine(&b, maxBases, false); err != nil || s.text.Err() != nil {
			return s.text.Fail("", s.text.Line(), err)
		}
		if !ok {
			return nil
		}
		if err := visit(string(b.bases), b.bases); err != nil {
			return err
		}
	}
}
