package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"github.com/gmap/gmap/cmd/gmap/internal/mapper"
	"github.com/gmap/gmap/cmd/gmap/internal/reads"
	"github.com/gmap/gmap/index"
	"github.com/gmap/gmap/internal/input"
	"github.com/gmap/gmap/io/fastq"
	"github.com/gmap/gmap/io/sam"
)

// A readsJob is what map and seeds share: flags, inputs, the record stream and the summary.
type readsJob struct {
	mapper.Job
	app         *app
	formats     []mapper.Format
	formatFlag  *pflag.Flag
	interleaved bool
	Paired      bool // pairs were asked for
	sharedIndex bool
	statsPath   string
	lastInput   *input.File // which the progress bar follows
	statsFile   io.Writer
}

func (j *readsJob) defineFlags(flags *pflag.FlagSet) {
	group(flags, "Pairs", func() {
		flags.BoolVarP(&j.interleaved, "interleaved", "p", false, "READS holds pairs, one mate after the other")
	})
	group(flags, "Output", func() {
		format := oneOf(&j.Format, j.formats...)
		format.chosen = ""
		j.formatFlag = flags.VarPF(format, "format", "O", "output format (default: by the extension of -o, else sam)")
		flags.BoolVar(&j.OmitUnmapped, "no-unal", false, "leave unmapped reads out")
		flags.FuncP("read-group", "R", "add the header `LINE`, such as '@RG\\tID:lane1\\tSM:sample', and tag every record", j.setReadGroup)
		flags.BoolVarP(&j.CopyComment, "copy-comment", "C", false, "copy a read's comment: as tags if it is valid SAM tags, else as CO:Z")
		tagsVar(flags, &j.Tags)
		pathVar(flags, &j.statsPath, "stats", "", "write the summary to `FILE` for MultiQC; name it SAMPLE_mqc.json")
	})
	engineVar(flags, &j.Engine)
	flags.BoolVar(&j.sharedIndex, "shared-index", false, "never make a private copy of the index, so that all processes on a node share one")
}

func (j *readsJob) setReadGroup(line string) (err error) {
	j.ReadGroup, err = sam.ParseReadGroup(line)
	if err != nil {
		return errors.New(strings.TrimPrefix(err.Error(), "sam: "))
	}
	return nil
}

// createOutputs checks the arguments and starts the shared outputs. It comes before
// the index is loaded, so that a bad path is reported before any long work.
func (j *readsJob) createOutputs(args []string) (err error) {
	if j.interleaved && len(args) == 3 {
		return usagef("--interleaved takes one file of reads, not two")
	}
	if !j.formatFlag.Changed {
		if j.Format = formatOf(j.app.output); !slices.Contains(j.formats, j.Format) {
			return usagef("%s cannot write %s, as the name %s asks; use 'gmap seeds', or -O", j.app.name, j.Format, j.app.output)
		}
	}
	if err := j.app.declareIndex(args[0], args[1:]...); err != nil {
		return err
	}
	if j.Output, err = j.app.createStream(cmp.Or(j.app.output, "-"), j.Format == mapper.BAM); err != nil {
		return err
	}
	if j.statsPath != "" {
		j.statsFile, err = j.app.createText(j.statsPath)
	}
	return err
}

func formatOf(path string) mapper.Format {
	for _, format := range []mapper.Format{mapper.BAM, mapper.PAF, mapper.Fastmap} {
		if extension(withoutGzip(path)) == "."+format.String() {
			return format
		}
	}
	return mapper.SAM
}

// openReads opens lanes of reads. opts need not name the threads or where warnings go.
func (app *app) openReads(lanes reads.Lanes, opts reads.Options) (*reads.Reader, error) {
	opts.Threads, opts.Warn = app.threads, app.warn
	return reads.Open(lanes, opts)
}

// openInputs opens the reads and loads the index. They stay open until the process ends.
func (j *readsJob) openInputs(args []string) (err error) {
	var readers []*fastq.Reader
	for _, path := range args[1:] {
		in, err := j.app.open(path)
		if err != nil {
			return err
		}
		j.lastInput, readers = in, append(readers, fastq.NewReader(in, in.Name()))
	}
	switch j.Reads, j.Paired = readers[0], j.interleaved || len(readers) == 2; {
	case len(readers) == 2:
		j.Reads = fastq.NewPairReader(readers[0], readers[1])
	case j.interleaved:
		j.Reads = fastq.NewInterleavedReader(readers[0])
	}
	j.Threads = j.app.threads
	j.Program = sam.Program{Name: "gmap", Version: version, CommandLine: j.app.commandLine}

	if j.Index, err = j.app.loadIndex(args[0], j.Engine); err != nil {
		return err
	}
	info := j.Index.Info()
	if info.Alphabet != index.DNA {
		return fmt.Errorf("%s: this is a %s index, and reads need DNA; use 'gmap find'", args[0], info.Alphabet)
	}
	switch {
	case !worthPreloading(info.Size, args[1:]):
		return nil
	case j.sharedIndex:
		return j.Index.Verify()
	}
	return j.Index.Preload()
}

// worthPreloading reports whether the reads are many enough to repay a pass over the whole index.
func worthPreloading(indexSize int64, reads []string) bool {
	var size int64
	for _, path := range reads {
		info := regularFile(path)
		if info == nil {
			return true // a pipe's length is unknown, and it usually carries a whole run
		}
		size += info.Size()
	}
	return size >= indexSize/8
}

// finish writes --stats, commits the outputs and prints the summary.
func (j *readsJob) finish(report report) error {
	if j.statsFile != nil {
		if err := report.writeMultiQC(j.statsFile, sampleName(j.statsPath)); err != nil {
			return err
		}
	}
	return j.app.finish(report.summary)
}
