package mapper

import (
	"github.com/gmap/gmap/index"
	"github.com/gmap/gmap/io/sam"
)

// A recordEncoder is the Encoder of SAM and BAM.
type recordEncoder struct {
	*emitter
	copies  *Copies // nil if no read is copied
	trimmed int     // bases before each pattern

	reads     []Read
	records   [2]sam.Record
	templates [2]lineTemplate // by strand
}

func (e *recordEncoder) Begin(reads []Read, placements int) {
	e.reads = reads
	e.templates[0].reset()
	e.templates[1].reset()
	for i := range reads {
		read := &reads[i]
		r := &e.records[i]
		e.load(r, read.Record)
		r.Places = read.Best
		r.WorsePlaces = read.Places - read.Best
		r.Records = read.Records
		if placements > 0 {
			r.Flags |= sam.Concordant
		} else if len(reads) == 2 {
			e.pointTo(r, &reads[1-i])
		}
	}
	if e.copies != nil {
		e.copies.keep(e.Output, reads)
	}
}

// pointTo makes r refer to the primary of a mate that is placed on its own.
func (e *recordEncoder) pointTo(r *sam.Record, mate *Read) {
	if mate.Records > 0 {
		e.align(&r.Mate, mate, mate.Primary())
		r.MateMapQ = mappingQuality(mate.Best == 1)
	}
}

func (e *recordEncoder) Alone(i int, hit *Hit) {
	r := &e.records[i]
	if hit != nil && e.repeatsItself(r, hit) {
		e.writeRepeat(r, hit)
		return
	}
	if hit != nil {
		e.place(r, &e.reads[i], hit)
		r.TemplateLength = templateLength(&r.Alignment, &r.Mate)
	}
	e.write(r)
	r.Flags |= sam.Secondary
}

func (e *recordEncoder) Together(hits *[2]Hit, templateLength int) {
	for i := range hits {
		e.place(&e.records[i], &e.reads[i], &hits[i])
	}
	e.records[0].TemplateLength = templateLength
	e.records[1].TemplateLength = -templateLength
	for i := range hits {
		r := &e.records[i]
		mate := &e.records[1-i]
		r.Mate = mate.Alignment
		r.MateMapQ = mate.MapQ
		e.write(r)
		r.Flags |= sam.Secondary
	}
}

func (e *recordEncoder) place(r *sam.Record, read *Read, hit *Hit) {
	e.align(&r.Alignment, read, hit.Place)
	r.Mismatches = hit.Mismatches
	r.MapQ = mappingQuality(hit.Unique)
}

func (e *recordEncoder) align(a *sam.Alignment, read *Read, at index.Place) {
	align(a, len(read.Seq), e.trimmed, len(read.Pattern), at)
}
