// Package mapper is the command map: it has placing choose the places of whole
// reads, and makes records of them.
package mapper

import (
	"github.com/gmap/gmap/cmd/gmap/internal/job/reads"
	"github.com/gmap/gmap/cmd/gmap/internal/placing"
	"github.com/gmap/gmap/cmd/gmap/internal/write/records"
	"github.com/gmap/gmap/io/sam"
)

// Map writes the places of the job's reads as SAM or BAM.
func Map(job records.Job, opts placing.Options) (placing.Stats, error) {
	if opts.Search.AllStrata {
		job.Tags |= sam.TagX1
	}
	return records.Run(job, func(out *records.Writer, stats *placing.Stats) (reads.Processor, error) {
		placer, err := placing.NewPlacer(job.Index, job.Engine, &opts, &sink{out: out, trimmed: opts.Trim5}, stats)
		return func(b *reads.Batch) error { return placer.Place(b.Records) }, err
	})
}

// A sink is the placing.Sink that writes one worker's records.
type sink struct {
	out     *records.Writer
	trimmed int // bases before each pattern

	reads     []placing.Read
	records   [2]sam.Record
	templates [2]lineTemplate // by strand
}

func (s *sink) Begin(reads []placing.Read, placements int) {
	s.reads = reads
	s.templates[0].reset()
	s.templates[1].reset()
	unmapped := 0
	for i := range reads {
		read := &reads[i]
		r := &s.records[i]
		s.out.Load(r, read.Record)
		r.Places = read.Best
		r.WorsePlaces = read.Places - read.Best
		r.Records = read.Records
		if read.Records == 0 {
			unmapped++
		}
		if placements > 0 {
			r.Flags |= sam.Concordant
		} else if len(reads) == 2 {
			s.pointTo(r, &reads[1-i])
		}
	}
	for i := 0; s.out.Job.Copies.Any() && i < len(reads); i++ {
		s.out.Copy(reads[i].Record, unmapped)
	}
}

// pointTo makes r refer to the primary of a mate that is placed on its own.
func (s *sink) pointTo(r *sam.Record, mate *placing.Read) {
	if mate.Records > 0 {
		records.Align(&r.Mate, len(mate.Seq), s.trimmed, len(mate.Pattern), mate.Primary())
		r.MateMapQ = records.MapQ(mate.Best == 1)
	}
}

func (s *sink) Alone(i int, hit *placing.Hit) error {
	r := &s.records[i]
	if hit != nil && s.repeatsItself(r, hit) {
		s.writeRepeat(r, hit)
		return s.out.Err()
	}
	if hit != nil {
		s.place(r, &s.reads[i], hit)
		r.TemplateLength = records.TemplateLength(&r.Alignment, &r.Mate)
	}
	s.out.Write(r)
	r.Flags |= sam.Secondary
	return s.out.Err()
}

func (s *sink) Together(hits *[2]placing.Hit, templateLength int) error {
	for i := range hits {
		s.place(&s.records[i], &s.reads[i], &hits[i])
	}
	s.records[0].TemplateLength = templateLength
	s.records[1].TemplateLength = -templateLength
	for i := range hits {
		r := &s.records[i]
		mate := &s.records[1-i]
		r.Mate = mate.Alignment
		r.MateMapQ = mate.MapQ
		s.out.Write(r)
		r.Flags |= sam.Secondary
	}
	return s.out.Err()
}

func (s *sink) place(r *sam.Record, read *placing.Read, hit *placing.Hit) {
	records.Align(&r.Alignment, len(read.Seq), s.trimmed, len(read.Pattern), hit.Place)
	r.Mismatches = hit.Mismatches
	r.MapQ = records.MapQ(hit.Unique)
}
