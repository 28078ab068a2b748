package bowtie

import (
	"fmt"
	"io"
	"time"

	"github.com/gmap/gmap/cmd/gmap/internal/mapper"
	"github.com/gmap/gmap/cmd/gmap/internal/pipeline"
	"github.com/gmap/gmap/index"
	"github.com/gmap/gmap/io/sam"
)

// A Job is what a run needs beside its command line.
type Job struct {
	Index   *index.Index
	Output  io.Writer
	Create  func(path string) (io.Writer, error) // for the copies of the reads
	Warn    func(message string)
	Program sam.Program
	Started time.Time
}

// Align aligns the reads, and returns the report that belongs on standard error.
func (o *Options) Align(job Job) (report string, err error) {
	loading := time.Since(job.Started)
	contigs, err := newContigNames(job.Index, &o.report)
	if err != nil {
		return "", err
	}
	copies := newCopyFiles(o, job.Create)
	asSAM := &samFormat{Options: o, contigs: contigs}

	var encoders []*encoder
	encoding := mapper.Encoding{
		Side: copies.streams,
		NewEncoder: func(out *pipeline.Output) mapper.Encoder {
			e := &encoder{opts: o, out: out, format: asSAM, copies: copies, shortest: o.shortestRead()}
			encoders = append(encoders, e)
			if !o.report.sam {
				e.format = &columnFormat{Options: o, contigs: contigs, counter: newStretchCounter(job.Index, out.Fail)}
			}
			return e
		},
	}
	if o.report.sam {
		encoding.Header = func(out *pipeline.Output) { asSAM.writeHeader(out, job.Program) }
	}
	reads := mapper.Job{
		Index: job.Index, Threads: o.Threads, Reads: newSource(o, job.Warn), AnyNames: true,
		Output: mapper.Stream{Writer: job.Output},
	}
	if _, err := mapper.Place(reads, o.mapOptions(), encoding); err != nil {
		return "", err
	}

	var total counts
	for _, e := range encoders {
		total.add(&e.counts)
	}
	if total.short > 0 {
		job.Warn(fmt.Sprintf("reads of fewer than %d bases are left unaligned: %d", o.shortestRead(), total.short))
	}
	report = o.summary(&total) // even with --quiet, as in bowtie
	if o.timed {
		report = o.withTimes(report, loading, time.Since(job.Started)-loading)
	}
	return report, nil
}
