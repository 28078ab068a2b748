package main

import (
	"cmp"
	"fmt"
	"io"
	"slices"

	"github.com/spf13/pflag"

	"github.com/gmap/gmap/cmd/gmap/internal/job/reads"
	"github.com/gmap/gmap/cmd/gmap/internal/write/records"
	"github.com/gmap/gmap/index"
	"github.com/gmap/gmap/internal/input"
	"github.com/gmap/gmap/io/sam"
)

// A readsJob is what align, map and seeds share: flags, inputs, the record stream and the summary.
type readsJob struct {
	records.Job
	app         *app
	formats     []records.Format
	formatFlag  *pflag.Flag
	maxBases    int // of a read; 0 for the reader's limit
	interleaved bool
	sharedIndex bool
	groups      groupsFlag
	statsPath   string
	lanes       reads.Lanes
	reader      *reads.Reader
	statsFile   io.Writer
	stopBar     func()
	// The files of --un and --un2, and of --al and --al2.
	unmappedPaths, mappedPaths [2]string
}

func (j *readsJob) defineFlags(flags *pflag.FlagSet) {
	group(flags, "Pairs", func() {
		flags.BoolVarP(&j.interleaved, "interleaved", "p", false, "READS holds pairs, one mate after the other")
	})
	group(flags, "Output", func() {
		format := oneOf(&j.Format, j.formats...)
		format.chosen = ""
		j.formatFlag = flags.VarPF(format, "format", "O", "output format (default: by the extension of -o, else sam, or with -u bam)")
		flags.BoolVar(&j.OmitUnmapped, "no-unal", false, "leave unmapped reads out")
		flags.VarP(&j.groups, "read-group", "R", "add the header `LINE`, such as '@RG\\tID:lane1\\tSM:sample', and tag every record; give one, or one for each lane")
		flags.BoolVarP(&j.CopyComment, "copy-comment", "C", false, "copy a read's comment: the SAM tags that hold of each record, and other text as CO:Z")
		tagsVar(flags, &j.Tags)
		pathVar(flags, &j.statsPath, "stats", "", "write the summary to `FILE` for MultiQC; name it SAMPLE_mqc.json")
		j.app.bamCompressionFlags(flags)
	})
	engineVar(flags, &j.Engine)
	flags.BoolVar(&j.sharedIndex, "shared-index", false, "never make a private copy of the index, so that all processes on a node share one")
}

// open makes the job ready to run, and starts the progress bar. The outputs come
// first, so that a bad path is reported before any long work.
func (j *readsJob) open(args []string) error {
	if err := j.checkCopyFlags(); err != nil {
		return err
	}
	if err := j.createOutputs(args); err != nil {
		return err
	}
	if err := j.openInputs(args[0]); err != nil {
		return err
	}
	j.stopBar = j.app.followReads(j.reader)
	return nil
}

func (j *readsJob) createOutputs(args []string) (err error) {
	if j.interleaved && len(args) == 3 {
		return usagef("--interleaved takes one file of reads, not two")
	}
	if !j.formatFlag.Changed {
		j.Format = formatOf(j.app.output)
		if j.app.uncompressed && extension(j.app.output) == "" {
			j.Format = records.BAM // as in samtools
		}
		if !slices.Contains(j.formats, j.Format) {
			return usagef("%s cannot write %s, as the name %s asks; use 'gmap seeds', or -O", j.app.name, j.Format, j.app.output)
		}
	}
	j.lanes, err = reads.ParseLanes(args[1:]...)
	if err != nil {
		return usagef("%v", err)
	}
	j.ReadGroups = j.groups.forLanes(len(j.lanes), j.app.warn)
	if err := j.app.declareIndex(args[0], j.lanes.Paths()...); err != nil {
		return err
	}
	j.Main, err = j.app.createStream(cmp.Or(j.app.output, "-"), j.Format == records.BAM)
	if err != nil {
		return err
	}
	if j.statsPath != "" {
		j.statsFile, err = j.app.createText(j.statsPath)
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

func (j *readsJob) warnOfIdleFlags() {
	if !j.Format.IsSAM() && (j.CopyComment || j.ReadGroups != nil) {
		j.app.warn("-R and -C apply to SAM and BAM only")
	}
	if !j.Format.IsSAM() && j.Tags != 0 {
		j.app.warn("--tags applies to SAM and BAM only")
	}
}

func formatOf(path string) records.Format {
	for _, format := range []records.Format{records.BAM, records.PAF, records.Fastmap} {
		if extension(withoutGzip(path)) == "."+format.String() {
			return format
		}
	}
	return records.SAM
}

// openReads opens lanes of reads. opts need not name the threads or where messages go.
func (app *app) openReads(lanes reads.Lanes, opts reads.Options) (*reads.Reader, error) {
	opts.Threads = app.threads
	opts.Warn = app.warn
	opts.Note = func(message string) { app.note("%s", message) }
	return reads.Open(lanes, opts)
}

// pairsExpected reports whether the command line asks for pairs.
func (j *readsJob) pairsExpected() bool { return j.interleaved || len(j.lanes[0]) == 2 }

// openInputs opens the reads and loads the index, which stays open until the process ends.
func (j *readsJob) openInputs(indexPath string) (err error) {
	j.reader, err = j.app.openReads(j.lanes, reads.Options{Interleaved: j.interleaved, MaxBases: j.maxBases})
	if err != nil {
		return err
	}
	j.Reads = j.reader
	j.Threads = j.app.threads
	j.Program = sam.Program{Name: "gmap", Version: version, CommandLine: j.app.commandLine}
	if err := j.loadIndex(indexPath); err != nil {
		return err
	}
	if j.Format.IsSAM() && j.CopyComment && j.ReadGroups == nil {
		j.CopiedGroups, err = j.reader.ReadGroups()
	}
	j.warnOfGroupValues()
	return err
}

func (j *readsJob) loadIndex(path string) (err error) {
	j.Index, err = j.app.loadIndex(path, j.Engine)
	if err != nil {
		return err
	}
	return prepareForReads(j.Index, path, j.lanes.Paths(), j.sharedIndex)
}

// prepareForReads checks that an index is of DNA, and loads it if the files of reads are large.
func prepareForReads(x *index.Index, path string, readFiles []string, shared bool) error {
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

// finish writes --stats, commits the outputs and prints the summary.
func (j *readsJob) finish(report report) error {
	if j.statsFile != nil {
		if err := report.writeMultiQC(j.statsFile, sampleName(j.statsPath)); err != nil {
			return err
		}
	}
	return j.app.finish(report.summary)
}
