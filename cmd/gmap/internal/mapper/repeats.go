package mapper

import (
	"bytes"

	"github.com/gmap/gmap/cmd/gmap/internal/placing"
	"github.com/gmap/gmap/cmd/gmap/internal/write/records"
	"github.com/gmap/gmap/internal/decimal"
	"github.com/gmap/gmap/io/sam"
)

// manyRecords is the number from which a read's records repay a template.
const manyRecords = 8

// A lineTemplate is a line of SAM without its RNAME and POS. A single read's
// secondary records without mismatches differ in nothing else, on one strand.
type lineTemplate struct{ before, after []byte }

func (t *lineTemplate) reset() { t.before = t.before[:0] }

func (t *lineTemplate) isSet() bool { return len(t.before) > 0 }

func (t *lineTemplate) set(line []byte) {
	afterTwoFields := func(from int) int {
		from += bytes.IndexByte(line[from:], '\t') + 1
		return from + bytes.IndexByte(line[from:], '\t')
	}
	rname := afterTwoFields(0) + 1
	t.before = append(t.before[:0], line[:rname]...)
	t.after = append(t.after[:0], line[afterTwoFields(rname):]...)
}

func (t *lineTemplate) appendAt(dst []byte, contig string, start int) []byte {
	dst = append(dst, t.before...)
	dst = append(dst, contig...)
	dst = decimal.AppendField(dst, start+1)
	return append(dst, t.after...)
}

// repeatsItself reports whether a hit of the read being written can come from a template.
func (s *sink) repeatsItself(r *sam.Record, hit *placing.Hit) bool {
	return r.Records >= manyRecords && r.Flags&sam.Secondary != 0 && len(hit.Mismatches) == 0 &&
		len(s.reads) == 1 && s.out.Job.Format == records.SAM && s.out.Job.Tags&sam.TagHI == 0
}

// writeRepeat writes such a hit.
func (s *sink) writeRepeat(r *sam.Record, hit *placing.Hit) {
	template := &s.templates[0]
	if hit.Reverse {
		template = &s.templates[1]
	}
	if template.isSet() {
		s.out.Buf = template.appendAt(s.out.Buf, s.out.Contigs[hit.Contig].Name, hit.Start)
	} else {
		start := len(s.out.Buf)
		s.place(r, &s.reads[0], hit)
		s.out.Encode(r)
		template.set(s.out.Buf[start:])
	}
	s.out.SpillIfFull()
}
