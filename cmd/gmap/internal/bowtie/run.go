package bowtie

import (
	"fmt"
	"io"
	"os"
	"strings"
	"time"

	"github.com/gmap/gmap/cmd/gmap/internal/cli"
	"github.com/gmap/gmap/cmd/gmap/internal/job"
	"github.com/gmap/gmap/cmd/gmap/internal/job/pipeline"
	"github.com/gmap/gmap/cmd/gmap/internal/job/reads"
	"github.com/gmap/gmap/cmd/gmap/internal/placing"
	"github.com/gmap/gmap/index"
	"github.com/gmap/gmap/internal/samtag"
)

// Command is 'gmap bowtie'.
var Command = (&program{
	name:     "bowtie",
	summary:  "align reads with bowtie's flags and formats",
	realName: "bowtie-align-s",
	usage: `-x PREFIX {READS | -1 MATES -2 MATES | --interleaved PAIRS} [OUTPUT]

Align reads as bowtie ` + imitatedVersion + ` does. A link named bowtie does the same.
The index is PREFIX.gmi, which is made from bowtie's own .ebwt or .ebwtl files if need be.
Files of reads are comma lists, and may be compressed; - is standard input.`,
	example:  "gmap bowtie -v 1 -a --best --strata -S -x genome reads.fq out.sam",
	defaults: func() commandLine { return defaultOptions() },
}).command()

func (o *Options) run(app *cli.App) error {
	o.Threads = app.UseThreads(o.Threads)
	app.Quiet = o.Quiet
	warn := app.Warn
	if o.Quiet {
		warn = func(string) {}
	}
	source, err := findIndex(app, o.Prefix, o.LargeIndex, warn)
	if err != nil {
		return err
	}
	if err := app.DeclareInputs(o.ReadFiles()...); err != nil {
		return err
	}
	for _, path := range o.report.copies {
		cli.WarnOfAlignmentName(warn, path, "reads as they came", "--al, --un and --max copy reads, and -S writes SAM")
	}
	if cli.Extension(o.Output) == ".bam" {
		cli.WarnOfAlignmentName(warn, o.Output, "text", "pipe the SAM of -S to samtools, or use 'gmap map'")
	}
	output, err := app.Outputs.Create(o.Output) // as in bowtie, a name's extension asks for no compression
	if err != nil {
		return err
	}
	if err := o.CheckOutput(); err != nil {
		return err
	}
	x, err := job.OpenSource(app, source)
	if err != nil {
		return err
	}
	if err := job.PrepareForReads(x, source.Path, o.ReadFiles(), o.SharedIndex); err != nil {
		return err
	}
	report, err := o.align(app, x, output, warn)
	if err != nil {
		return err
	}
	if err := app.Outputs.Commit(); err != nil {
		return err
	}
	fmt.Fprint(os.Stderr, report)
	return nil
}

// align aligns the reads, and returns the report that belongs on standard error.
func (o *Options) align(app *cli.App, x *index.Index, output io.Writer, warn func(string)) (report string, err error) {
	loading := time.Since(app.Started)
	contigs, err := newContigNames(x, &o.report, warn)
	if err != nil {
		return "", err
	}
	copies := newCopyFiles(o, &app.Outputs)
	asSAM := &samFormat{Options: o, contigs: contigs}

	run := reads.Job{Reads: newSource(o, warn), AnyNames: true}
	run.Config = pipeline.Config{Threads: o.Threads, Main: pipeline.Stream{Writer: output}, Side: copies.streams}
	if o.report.sam {
		run.Header = func(out *pipeline.Output) { asSAM.writeHeader(out, app.CommandLine) }
		if fault := samtag.GroupFault(strings.Join(append([]string{"@RG"}, o.report.readGroup...), "\t")); fault != "" {
			warn(fault)
		}
	}
	rules := o.placingOptions()
	total, err := reads.Run(run, func(out *pipeline.Output, counts *counts) (reads.Processor, error) {
		e := &encoder{opts: o, out: out, format: asSAM, copies: copies, shortest: o.shortestRead(), counts: counts}
		if !o.report.sam {
			e.format = &columnFormat{Options: o, contigs: contigs, counter: newStretchCounter(x, out.Fail)}
		}
		placer, err := placing.NewPlacer(x, index.EngineFastest, &rules, e, new(placing.Stats))
		return func(b *reads.Batch) error { return placer.Place(b.Records) }, err
	})
	if err != nil {
		return "", err
	}
	copies.warnOfOlderFiles(warn)
	if total.short > 0 {
		warn(fmt.Sprintf("reads of fewer than %d bases are left unaligned: %d", o.shortestRead(), total.short))
	}
	report = o.summary(&total) // even with --quiet, as in bowtie
	if o.timed {
		report = o.withTimes(report, loading, time.Since(app.Started)-loading)
	}
	return report, nil
}
