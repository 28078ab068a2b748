package bowtie

import (
	"fmt"
	"io"
	"strings"
	"time"

	"github.com/gmap/gmap/cmd/gmap/internal/job/pipeline"
	"github.com/gmap/gmap/cmd/gmap/internal/job/reads"
	"github.com/gmap/gmap/cmd/gmap/internal/placing"
	"github.com/gmap/gmap/index"
	"github.com/gmap/gmap/internal/samtag"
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
	contigs, err := newContigNames(job.Index, &o.report, job.Warn)
	if err != nil {
		return "", err
	}
	copies := newCopyFiles(o, job.Create)
	asSAM := &samFormat{Options: o, contigs: contigs}

	run := reads.Job{Reads: newSource(o, job.Warn), AnyNames: true}
	run.Config = pipeline.Config{Threads: o.Threads, Main: pipeline.Stream{Writer: job.Output}, Side: copies.streams}
	if o.report.sam {
		run.Header = func(out *pipeline.Output) { asSAM.writeHeader(out, job.Program) }
		if fault := samtag.GroupFault(strings.Join(append([]string{"@RG"}, o.report.readGroup...), "\t")); fault != "" {
			job.Warn(fault)
		}
	}
	rules := o.placingOptions()
	total, err := reads.Run(run, func(out *pipeline.Output, counts *counts) (reads.Processor, error) {
		e := &encoder{opts: o, out: out, format: asSAM, copies: copies, shortest: o.shortestRead(), counts: counts}
		if !o.report.sam {
			e.format = &columnFormat{Options: o, contigs: contigs, counter: newStretchCounter(job.Index, out.Fail)}
		}
		placer, err := placing.NewPlacer(job.Index, index.EngineFastest, &rules, e, new(placing.Stats))
		return func(b *reads.Batch) error { return placer.Place(b.Records) }, err
	})
	if err != nil {
		return "", err
	}
	copies.warnOfOlderFiles(job.Warn)
	if total.short > 0 {
		job.Warn(fmt.Sprintf("reads of fewer than %d bases are left unaligned: %d", o.shortestRead(), total.short))
	}
	report = o.summary(&total) // even with --quiet, as in bowtie
	if o.timed {
		report = o.withTimes(report, loading, time.Since(job.Started)-loading)
	}
	return report, nil
}
