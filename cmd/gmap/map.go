package main

import (
	"fmt"
	"math"
	"strconv"

	"github.com/spf13/pflag"

	"github.com/gmap/gmap/cmd/gmap/internal/mapper"
	"github.com/gmap/gmap/cmd/gmap/internal/placing"
	"github.com/gmap/gmap/cmd/gmap/internal/write/records"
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
			readsJob: readsJob{app: app, formats: []records.Format{records.SAM, records.BAM}},
			opts:     placing.Options{MaxRecords: 1, MaxInsert: 1000},
		}
		j.defineFlags(flags)
		return j.run
	},
}

type mapJob struct {
	readsJob
	opts placing.Options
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
		flags.Var(oneOf(&o.Orientation, placing.FR, placing.RF, placing.FF), "orientation", "how concordant mates lie")
		flags.BoolVar(&o.Dovetail, "dovetail", false, "concordant mates may pass each other, if they still overlap")
		flags.BoolVar(&o.NoMixed, "no-mixed", false, "write a pair that is not concordant as unmapped")
	})
	j.readsJob.defineFlags(flags)
	j.defineCopyFlags(flags)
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
	}
	return nil
}

func (j *mapJob) run(args []string) error {
	if err := j.checkFlags(); err != nil {
		return err
	}
	if err := j.open(args); err != nil {
		return err
	}
	stats, err := mapper.Map(j.Job, j.opts)
	j.stopBar()
	if err != nil {
		return err
	}
	if stats.Pairs > 0 {
		j.warnOfSingles()
	}
	if err := j.finish(mapReport(stats, j.pairsExpected() || stats.Pairs > 0, &j.opts)); err != nil {
		return err
	}
	if 2*stats.Unmapped > stats.Reads() { // the advice is of no use to reads that have places
		j.app.note("under half of the reads were placed; -v allows mismatches, -5 and -3 trim adapters and poor ends, and 'gmap align' allows gaps and clips")
	}
	return nil
}
