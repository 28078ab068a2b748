package main

import (
	"math"
	"strconv"

	"github.com/spf13/pflag"

	"github.com/gmap/gmap/cmd/gmap/internal/mapper"
)

var mapCommand = &command{
	name:     "map",
	summary:  "whole-read exact matches, as SAM or BAM",
	operands: "INDEX READS [MATES]",
	minArgs:  2,
	maxArgs:  3,
	details: `Find where whole reads match the reference exactly, on either strand. No mismatch is allowed.
INDEX is a .gmi or a FASTA file. READS is FASTQ, FASTA or unaligned BAM, and may be compressed.`,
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
	opts                     mapper.MapOptions
	unmappedPath, mappedPath string
}

func (j *mapJob) defineFlags(flags *pflag.FlagSet) {
	o := &j.opts
	flags.VarP(&number{&o.MaxRecords, 1}, "max-records", "k", "write up to `N` places per read")
	flags.BoolFuncP("all", "a", "write every place", func(text string) error {
		all, err := strconv.ParseBool(text)
		if all {
			o.MaxRecords = math.MaxInt // so the later of -a and -k wins
		} else if o.MaxRecords == math.MaxInt {
			o.MaxRecords = 1
		}
		return err
	})
	flags.VarP(&number{&o.MaxHits, 1}, "max-hits", "m", "write a read with more than `N` places as unmapped")
	flags.VarP(&number{&o.Trim5, 0}, "trim5", "5", "leave the first `N` bases out of the match")
	flags.VarP(&number{&o.Trim3, 0}, "trim3", "3", "leave the last `N` bases out of the match")
	strandVar(flags, &o.Strand, "strand of the read, or of a pair's first mate")
	flags.VarP(&number{&o.MinInsert, 0}, "min-insert", "I", "concordant templates have at least `N` bases")
	flags.VarP(&number{&o.MaxInsert, 0}, "max-insert", "X", "concordant templates have at most `N` bases")
	flags.Var(oneOf(&o.Orientation, mapper.FR, mapper.RF, mapper.FF), "orientation", "how concordant mates lie")
	pathVar(flags, &j.unmappedPath, "un", "", "also write unmapped reads to `FILE`, as they came; .gz compresses")
	pathVar(flags, &j.mappedPath, "al", "", "also write mapped reads to `FILE`, likewise")
	j.readsJob.defineFlags(flags)
}

func (j *mapJob) run(args []string) (err error) {
	if j.opts.MinInsert > j.opts.MaxInsert {
		return usagef("--min-insert %d is more than --max-insert %d", j.opts.MinInsert, j.opts.MaxInsert)
	}
	if err := j.createOutputs(args); err != nil {
		return err
	}
	if j.opts.Unmapped, err = j.createCopy(j.unmappedPath); err != nil {
		return err
	}
	if j.opts.Mapped, err = j.createCopy(j.mappedPath); err != nil {
		return err
	}
	if err := j.openInputs(args); err != nil {
		return err
	}
	stopBar := j.app.followReads(j.lastInput)
	stats, err := mapper.Map(j.Job, j.opts)
	stopBar()
	if err != nil {
		return err
	}
	return j.finish(mapReport(stats, j.Paired))
}

// createCopy starts the file of --un or --al, if one was named.
func (j *mapJob) createCopy(path string) (mapper.Stream, error) {
	if path == "" {
		return mapper.Stream{}, nil
	}
	return j.app.createStream(path, false)
}
