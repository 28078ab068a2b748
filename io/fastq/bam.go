package fastq

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/biogo/hts/sam"

	"github.com/gmap/gmap/internal/input"
	"github.com/gmap/gmap/internal/nucleotide"
	"github.com/gmap/gmap/internal/samtag"
)

// The BAM reader of biogo/hts is not used. It allocates whatever a length field says,
// takes a length of zero for the end of the file, ignores fields that overrun
// their record, panics on some headers and never returns from some tags.

// bamFixed is the length of a record's fixed fields, its own length included (SAM 1.6, section 4.2).
const bamFixed = 36

var (
	errBAMTruncated = errors.New("the BAM data is truncated")
	errBAMLengths   = errors.New("the BAM record is malformed: its lengths do not add up")
)

// A bamSource gives the reads of a decompressed BAM stream.
type bamSource struct {
	r    io.Reader
	err  error        // the first, which may be the header's
	body bytes.Buffer // what follows the latest record's fixed fields
}

// A bamRecord has a record's fields as BAM holds them. They are valid until the next is read.
type bamRecord struct {
	flags                               sam.Flags
	name, cigar, bases, qualities, tags []byte
}

func newBAMSource(r io.Reader, headerText io.Writer) *bamSource {
	s := &bamSource{r: r}
	s.err = s.readHeader(headerText)
	return s
}

// take moves n bytes to dst, which grows only as they really arrive.
func (s *bamSource) take(dst io.Writer, n int64) error {
	if _, err := io.CopyN(dst, s.r, n); err != io.EOF {
		return err
	}
	return errBAMTruncated
}

// read returns the next record, or nil for a secondary or supplementary one, which repeats a read.
func (s *bamSource) read() (*bamRecord, error) {
	var fixed [bamFixed]byte
	if _, err := io.ReadFull(s.r, fixed[:]); err == io.ErrUnexpectedEOF {
		return nil, errBAMTruncated
	} else if err != nil {
		return nil, err
	}
	le := binary.LittleEndian
	size, flags := int64(le.Uint32(fixed[:]))-(bamFixed-4), sam.Flags(le.Uint16(fixed[18:]))
	nameLength, operations, bases := int(fixed[12]), int(le.Uint16(fixed[16:])), int(le.Uint32(fixed[20:]))
	tags := int(size) - nameLength - 4*operations - (bases+1)/2 - bases
	switch {
	case tags < 0 || nameLength == 0:
		return nil, errBAMLengths
	case flags&(sam.Secondary|sam.Supplementary) != 0:
		return nil, s.take(io.Discard, size)
	case bases > maxBases:
		return nil, tooLong(maxBases)
	case tags > input.MaxLine+32*bases:
		return nil, errors.New("the BAM record's tags are longer than the limit of 1 MiB plus 32 bytes per base")
	}
	s.body.Reset()
	if err := s.take(&s.body, size); err != nil {
		return nil, err
	}
	return &bamRecord{
		flags: flags, name: s.body.Next(nameLength)[:nameLength-1], cigar: s.body.Next(4 * operations),
		bases: s.body.Next((bases + 1) / 2), qualities: s.body.Next(bases), tags: s.body.Next(tags),
	}, nil
}

// next copies the next read into b as it was sequenced, as samtools fastq would
// write it, and points r at it.
func (s *bamSource) next(b *Batch, r *Record, tolerant bool) (err error) {
	var record *bamRecord
	for record == nil && s.err == nil {
		record, s.err = s.read()
	}
	if s.err != nil {
		return s.err
	}

	start := len(b.headers)
	b.headers = append(b.headers, record.name...)
	switch record.flags & (sam.Paired | sam.Read1 | sam.Read2) {
	case sam.Paired | sam.Read1:
		r.flagged = 1
	case sam.Paired | sam.Read2:
		r.flagged = 2
	}
	if r.flagged > 0 {
		b.headers = append(b.headers, '/', '0'+r.flagged)
	}
	r.Name = tail(b.headers, start)
	r.FailedQC = record.flags&sam.QCFail != 0
	if n := input.Graphic.Span(r.Name); n < len(r.Name) {
		return fmt.Errorf("the BAM record is malformed: its name has %s", input.NameCharacter(r.Name[n:]))
	}

	start = len(b.headers)
	b.headers, err = appendTags(b.headers, record, tolerant)
	if err != nil {
		return err
	}
	if text := tail(b.headers, start); len(text) > 0 {
		r.gap, r.Comment = text[:1:1], text[1:]
	}
	return b.copyRead(r, record)
}

func (r *bamRecord) isHardClipped() bool {
	for op := range slices.Chunk(r.cigar, 4) {
		if op[0]&0xf == samtag.OpHardClip {
			return true
		}
	}
	return false
}

func (b *Batch) copyRead(r *Record, record *bamRecord) error {
	start := len(b.bases)
	for _, two := range record.bases {
		b.bases = append(b.bases, nucleotide.Codes[two>>4], nucleotide.Codes[two&0xf])
	}
	b.bases = b.bases[:start+len(record.qualities)] // an odd number is padded
	r.Seq = tail(b.bases, start)
	if record.isHardClipped() || bytes.IndexByte(r.Seq, '=') >= 0 || len(r.Seq) == 0 && len(record.cigar) > 0 {
		return errors.New("the aligned BAM record does not hold all of the read's bases; use the original reads")
	}
	const absent = 0xff
	if len(record.qualities) == 0 || record.qualities[0] != absent {
		start := len(b.qualities)
		for _, q := range record.qualities {
			if q > '~'-'!' {
				return fmt.Errorf("the quality %d is over SAM's highest, %d", q, '~'-'!')
			}
			b.qualities = append(b.qualities, q+'!')
		}
		r.Qual = tail(b.qualities, start)
	}
	if record.flags&sam.Reverse != 0 {
		slices.Reverse(r.Qual)
		nucleotide.ReverseComplement(r.Seq)
	}
	return nil
}
