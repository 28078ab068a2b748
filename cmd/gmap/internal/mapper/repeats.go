package mapper

import (
	"bytes"

	"github.com/gmap/gmap/index"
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
func (e *recordEncoder) repeatsItself(r *sam.Record, hit *Hit) bool {
	return r.Records >= manyRecords && r.Flags&sam.Secondary != 0 && len(hit.Mismatches) == 0 &&
		len(e.reads) == 1 && e.job.Format == SAM
}

// writeRepeat writes such a hit.
func (e *recordEncoder) writeRepeat(r *sam.Record, hit *Hit) {
	template := e.templateFor(hit.Place)
	if template.isSet() {
		e.Buf = template.appendAt(e.Buf, e.contigs[hit.Contig].Name, hit.Start)
	} else {
		start := len(e.Buf)
		e.place(r, &e.reads[0], hit)
		e.encode(r)
		template.set(e.Buf[start:])
	}
	e.SpillIfFull()
}

func (e *recordEncoder) templateFor(at index.Place) *lineTemplate {
	strand := 0
	if at.Reverse {
		strand = 1
	}
	return &e.templates[strand]
}
