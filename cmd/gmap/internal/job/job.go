// Package job has the steps that commands share: it loads an index, opens reads and the
// outputs for their records, shows progress, and reports the outcome.
package job

import (
	"cmp"
	"fmt"
	"io"
	"slices"

	"github.com/spf13/pflag"

	"github.com/gmap/gmap/cmd/gmap/internal/cli"
	"github.com/gmap/gmap/cmd/gmap/internal/job/reads"
	"github.com/gmap/gmap/cmd/gmap/internal/prefix"
	"github.com/gmap/gmap/cmd/gmap/internal/write/records"
	"github.com/gmap/gmap/index"
	"github.com/gmap/gmap/internal/input"
	"github.com/gmap/gmap/io/sam"
)

// A ReadsJob is what align, map and seeds share: flags, inputs, the record stream and the summary.
type ReadsJob struct {
	records.Job
	App *cli.App

	// A command or its flags set these.
	FormatGiven   bool // or else the output's name decides
	MaxBases      int  // of a read; 0 for the reader's limit
	Interleaved   bool
	SameNamesOnly bool // see reads.Options
	Groups        groupsFlag
	Headers       []string       // the values of -H
	MindsOrigin   bool           // keep a BAM's @PG and @CO lines with -C, and without it note what is lost
	TakesPrefix   bool           // INDEX may be the prefix of an index of bwa's
	Source        *prefix.Source // if set, it answers for INDEX

	// Open sets these.
	Lanes   reads.Lanes
	StopBar func()

	formats     []records.Format
	sharedIndex bool
	statsPath   string
	reader      *reads.Reader
	statsFile   io.Writer
	// The files of --un and --un2, and of --al and --al2.
	unmappedPaths, mappedPaths [2]string
}

// NewReadsJob returns a job that can write the given formats.
func NewReadsJob(app *cli.App, formats ...records.Format) *ReadsJob {
	program := sam.Program{Name: "gmap", Version: cli.Version, CommandLine: app.CommandLine}
	return &ReadsJob{Job: records.Job{Program: program}, App: app, formats: formats}
}

// DefineFlags defines the flags for pairs, the output and the index.
func (j *ReadsJob) DefineFlags(flags *pflag.FlagSet) {
	cli.Group(flags, "Pairs", func() {
		flags.BoolVarP(&j.Interleaved, "interleaved", "p", false, "READS holds pairs, one mate after the other")
	})
	cli.Group(flags, "Output", func() {
		format := cli.OptionalOneOf(&j.Format, &j.FormatGiven, j.formats...)
		flags.VarP(format, "format", "O", "output format (default: by the extension of -o, else sam, or with -u bam)")
		flags.BoolVar(&j.OmitUnmapped, "no-unal", false, "leave unmapped reads out")
		flags.VarP(&j.Groups, "read-group", "R", "add the header `LINE`, such as '@RG\\tID:lane1\\tSM:sample', and tag every record; give one, or one for each lane")
		flags.BoolVarP(&j.CopyComment, "copy-comment", "C", false, "copy a read's comment: the SAM tags that hold of each record, and other text as CO:Z")
		tagsVar(flags, &j.Tags)
		cli.PathVar(flags, &j.statsPath, "stats", "", "write the summary to `FILE` for MultiQC; name it SAMPLE_mqc.json")
		j.App.BamCompressionFlags(flags)
	})
	cli.EngineVar(flags, &j.Engine)
	flags.BoolVar(&j.sharedIndex, "shared-index", false, "never make a private copy of the index, so that all processes on a node share one")
}

// Open makes the job ready to run, and starts the progress bar. The outputs come
// first, so that a bad path is reported before any long work.
func (j *ReadsJob) Open(args []string, otherInputs ...string) error {
	if err := j.checkCopyFlags(); err != nil {
		return err
	}
	if err := j.createOutputs(args, slices.Concat(otherInputs, j.headerFiles())); err != nil {
		return err
	}
	if err := j.readHeaders(); err != nil {
		return err
	}
	if err := j.openInputs(args[0]); err != nil {
		return err
	}
	j.StopBar = followReads(j.App, j.reader)
	return nil
}

func (j *ReadsJob) createOutputs(args, otherInputs []string) (err error) {
	if j.Interleaved && len(args) == 3 {
		return cli.Usagef("--interleaved takes one file of reads, not two")
	}
	if !j.FormatGiven {
		j.Format = formatOf(j.App.Output)
		if j.App.Uncompressed && cli.Extension(j.App.Output) == "" {
			j.Format = records.BAM // as in samtools
		}
		if !slices.Contains(j.formats, j.Format) {
			return cli.Usagef("%s cannot write %s, as the name %s asks; use 'gmap seeds', or -O", j.App.Name, j.Format, j.App.Output)
		}
	}
	j.Lanes, err = reads.ParseLanes(args[1:]...)
	if err != nil {
		return cli.Usagef("%v", err)
	}
	j.ReadGroups = j.Groups.forLanes(len(j.Lanes), j.App.Warn)
	if err := j.declareIndex(args[0], append(j.Lanes.Paths(), otherInputs...)); err != nil {
		return err
	}
	j.Main, err = j.App.CreateStream(cmp.Or(j.App.Output, "-"), j.Format == records.BAM)
	if err != nil {
		return err
	}
	if j.statsPath != "" {
		j.statsFile, err = j.App.CreateText(j.statsPath)
		if err != nil {
			return err
		}
	}
	j.warnOfIdleFlags()
	if err := j.createCopies(&j.Copies.Unmapped, j.unmappedPaths); err != nil {
		return err
	}
	return j.createCopies(&j.Copies.Mapped, j.mappedPaths)
}

func (j *ReadsJob) warnOfIdleFlags() {
	if !j.Format.IsSAM() && (j.CopyComment || j.ReadGroups != nil) {
		j.App.Warn("-R and -C apply to SAM and BAM only")
	}
	if !j.Format.IsSAM() && j.Headers != nil {
		j.App.Warn("-H applies to SAM and BAM only")
	}
	if !j.Format.IsSAM() && j.Tags != 0 {
		j.App.Warn("--tags applies to SAM and BAM only")
	}
}

func formatOf(path string) records.Format {
	for _, format := range []records.Format{records.BAM, records.PAF, records.Fastmap} {
		if cli.Extension(cli.WithoutGzip(path)) == "."+format.String() {
			return format
		}
	}
	return records.SAM
}

// OpenReads opens lanes of reads. opts need not name the threads or where messages go.
func OpenReads(app *cli.App, lanes reads.Lanes, opts reads.Options) (*reads.Reader, error) {
	opts.Threads = app.Threads
	opts.Warn = app.Warn
	opts.Note = app.Notify
	return reads.Open(lanes, opts)
}

// PairsExpected reports whether the command line asks for pairs.
func (j *ReadsJob) PairsExpected() bool { return j.Interleaved || len(j.Lanes[0]) == 2 }

// openInputs opens the reads and loads the index, which stays open until the process ends.
func (j *ReadsJob) openInputs(indexPath string) (err error) {
	opts := reads.Options{Interleaved: j.Interleaved, SameNamesOnly: j.SameNamesOnly, MaxBases: j.MaxBases}
	opts.DropsTags = j.MindsOrigin && j.Format.IsSAM() && !j.CopyComment
	opts.DropsGroups = opts.DropsTags && j.ReadGroups == nil
	j.reader, err = OpenReads(j.App, j.Lanes, opts)
	if err != nil {
		return err
	}
	j.Reads = j.reader
	j.Threads = j.App.Threads
	if err := j.loadIndex(indexPath); err != nil {
		return err
	}
	err = j.copyHeaders()
	j.warnOfGroupValues()
	return err
}

func (j *ReadsJob) loadIndex(path string) (err error) {
	if j.Source != nil {
		j.Index, err = OpenSource(j.App, j.Source)
	} else {
		j.Index, err = loadIndex(j.App, path, j.Engine, j.TakesPrefix)
	}
	if err != nil {
		return err
	}
	return PrepareForReads(j.Index, path, j.Lanes.Paths(), j.sharedIndex)
}

// PrepareForReads checks that an index is of DNA, and loads it if the files of reads are large.
func PrepareForReads(x *index.Index, path string, readFiles []string, shared bool) error {
	info := x.Info()
	if info.Alphabet != index.DNA {
		return fmt.Errorf("%s: this is a %s index, and reads need DNA; use 'gmap find'", path, info.Alphabet)
	}
	switch {
	case !worthPreloading(info.Size, readFiles):
		return nil
	case shared:
		return x.Verify()
	}
	return x.Preload()
}

// worthPreloading reports whether the reads are many enough to repay a pass over the whole index.
func worthPreloading(indexSize int64, paths []string) bool {
	var size int64
	for _, path := range paths {
		info := input.Regular(path)
		if info == nil {
			return true // a pipe's length is unknown, and it usually carries a whole run
		}
		size += info.Size()
	}
	return size >= indexSize/8
}

// Finish writes --stats, commits the outputs and prints the summary.
func (j *ReadsJob) Finish(report Report) error {
	if j.statsFile != nil {
		if err := report.writeMultiQC(j.statsFile, sampleName(j.statsPath)); err != nil {
			return err
		}
	}
	return j.App.Finish(report.Summary)
}
