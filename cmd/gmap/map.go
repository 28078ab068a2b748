package main

import (
	"fmt"
	"math"
	"strconv"
	"sync/atomic"

	"github.com/spf13/pflag"

	"github.com/gmap/gmap/cmd/gmap/internal/mapper"
	"github.com/gmap/gmap/index"
)

var mapCommand = &command{
	name:     "map",
	summary:  "whole-read matches, exact or with mismatches, as SAM or BAM",
	operands: "INDEX READS [MATES]",
	minArgs:  2,
	maxArgs:  3,
	details: `Find where whole reads match the reference, on either strand: exactly, or with up to -v mismatches. There are no gaps.
INDEX is a .gmi or a FASTA file. READS is FASTQ, FASTA or unaligned BAM, and may be compressed.
READS and MATES may each be a comma list of lanes.`,
	example: "gmap map ref.fa.gmi reads_1.fq.gz reads_2.fq.gz -o sample.bam",
	define: func(app *app, flags *pflag.FlagSet) func([]string) error {
		j := &mapJob{
			readsJob: readsJob{app: app, formats: []mapper.Format{mapper.SAM, mapper.BAM}},
			opts:     mapper.MapOptions{MaxRecords: 1, MaxInsert: 1000},
		}
		j.defineFlags(flags)
		return j.run
	},
}

type mapJob struct {
	readsJob
	opts   mapper.MapOptions
	copies mapper.Copies
	// The files of --un and --un2, and of --al and --al2.
	unmappedPaths, mappedPaths [2]string
}

func (j *mapJob) defineFlags(flags *pflag.FlagSet) {
	o := &j.opts
	group(flags, "Matching", func() {
		flags.VarP(&number{&o.Search.Max, 0}, "mismatches", "v", fmt.Sprintf("allow up to `K` mismatches, at most %d", index.MaxMismatches))
		flags.VarP(&number{&o.Trim5, 0}, "trim5", "5", "leave the first `N` bases out of the match")
		flags.VarP(&number{&o.Trim3, 0}, "trim3", "3", "leave the last `N` bases out of the match")
		strandVar(flags, &o.Strand, "strand of the read, or of a pair's first mate")
	})
	group(flags, "Reads with several places", func() {
		flags.VarP(&number{&o.MaxRecords, 1}, "max-records", "k", "write up to `N` places per read")
		flags.BoolFuncP("all", "a", "write every place", j.setAll)
		flags.VarP(&number{&o.MaxHits, 1}, "max-hits", "m", "write a read with more than `N` places as unmapped")
		flags.BoolVar(&o.Search.AllStrata, "all-strata", false, "count every place within -v, not only those with the fewest mismatches")
	})
	group(flags, "Pairs", func() {
		flags.VarP(&number{&o.MinInsert, 0}, "min-insert", "I", "concordant templates have at least `N` bases")
		flags.VarP(&number{&o.MaxInsert, 0}, "max-insert", "X", "concordant templates have at most `N` bases")
		flags.Var(oneOf(&o.Orientation, mapper.FR, mapper.RF, mapper.FF), "orientation", "how concordant mates lie")
		flags.BoolVar(&o.Dovetail, "dovetail", false, "concordant mates may pass each other, if they still overlap")
	})
	j.readsJob.defineFlags(flags)
	group(flags, "Output", func() { j.app.bamCompressionFlags(flags) })
	group(flags, "Copies of the reads", func() {
		pathVar(flags, &j.unmappedPaths[0], "un", "", "also write unmapped reads to `FILE`, as they came; .gz compresses")
		pathVar(flags, &j.unmappedPaths[1], "un2", "", "write their second mates to `FILE`, and not between the first")
		pathVar(flags, &j.mappedPaths[0], "al", "", "also write mapped reads to `FILE`, likewise")
		pathVar(flags, &j.mappedPaths[1], "al2", "", "write their second mates to `FILE`")
		flags.Var(oneOf(&j.copies.UnmappedWhen, mapper.AnyMate, mapper.BothMates), "un-when", "a pair goes to --un if any mate is unmapped, or only if both are")
	})
}

// setAll shares MaxRecords with -k, so that the later of the two wins.
func (j *mapJob) setAll(text string) error {
	all, err := strconv.ParseBool(text)
	if all {
		j.opts.MaxRecords = math.MaxInt
	} else if j.opts.MaxRecords == math.MaxInt {
		j.opts.MaxRecords = 1
	}
	return err
}

func (j *mapJob) checkFlags() error {
	switch o := &j.opts; {
	case o.Search.Max > index.MaxMismatches:
		return usagef("--mismatches is at most %d, not %d", index.MaxMismatches, o.Search.Max)
	case o.MinInsert > o.MaxInsert:
		return usagef("--min-insert %d is more than --max-insert %d", o.MinInsert, o.MaxInsert)
	case j.unmappedPaths[0] == "" && j.unmappedPaths[1] != "":
		return usagef("--un2 needs --un, for the first mates")
	case j.mappedPaths[0] == "" && j.mappedPaths[1] != "":
		return usagef("--al2 needs --al, for the first mates")
	}
	return nil
}

func (j *mapJob) run(args []string) error {
	if err := j.checkFlags(); err != nil {
		return err
	}
	if err := j.createOutputs(args); err != nil {
		return err
	}
	if err := j.createCopies(&j.copies.Unmapped, j.unmappedPaths); err != nil {
		return err
	}
	if err := j.createCopies(&j.copies.Mapped, j.mappedPaths); err != nil {
		return err
	}
	if err := j.openInputs(args[0]); err != nil {
		return err
	}
	j.copies.UnmappedSingles = new(atomic.Int64)
	j.copies.MappedSingles = new(atomic.Int64)
	stopBar := j.app.followReads(j.reader)
	stats, err := mapper.Map(j.Job, j.opts, j.copies)
	stopBar()
	if err != nil {
		return err
	}
	if stats.Pairs > 0 {
		j.warnOfSingles(j.unmappedPaths, j.copies.UnmappedSingles.Load())
		j.warnOfSingles(j.mappedPaths, j.copies.MappedSingles.Load())
	}
	return j.finish(mapReport(stats, j.pairsExpected() || stats.Pairs > 0, j.opts.Search.Max))
}

// warnOfSingles says that two files of mates cannot be read side by side, as the next program would.
func (j *mapJob) warnOfSingles(paths [2]string, singles int64) {
	if singles > 0 {
		j.app.warn(fmt.Sprintf("%s also holds %s, and so is out of step with %s; without a file for second mates, all go to one, which -p can read", paths[0], plural(int(singles), "single read"), paths[1]))
	}
}

// createCopies starts those files of --un and --un2, or of --al and --al2, that were named.
func (j *mapJob) createCopies(streams *[2]mapper.Stream, paths [2]string) (err error) {
	for i, path := range paths {
		if path == "" {
			continue
		}
		streams[i], err = j.app.createStream(path, false)
		if err != nil {
			return err
		}
		warnOfAlignmentName(j.app.warn, path, "FASTQ or FASTA", "--un and --al copy reads, and -o writes SAM or BAM")
	}
	return nil
}
