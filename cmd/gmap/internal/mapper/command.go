package mapper

import (
	"fmt"
	"math"
	"strconv"

	"github.com/spf13/pflag"

	"github.com/gmap/gmap/align"
	"github.com/gmap/gmap/cmd/gmap/internal/cli"
	"github.com/gmap/gmap/cmd/gmap/internal/job"
	"github.com/gmap/gmap/cmd/gmap/internal/placing"
	"github.com/gmap/gmap/cmd/gmap/internal/write/records"
	"github.com/gmap/gmap/index"
)

// Command is 'gmap map'.
var Command = &cli.Command{
	Name:     "map",
	Summary:  "whole-read matches, exact or with mismatches, as SAM or BAM",
	Operands: "INDEX READS [MATES]",
	MinArgs:  2,
	MaxArgs:  3,
	Details: `Find where whole reads match the reference, on either strand: exactly, or with up to -v mismatches. There are no gaps.
INDEX is a .gmi or a FASTA file. READS is FASTQ, FASTA or unaligned BAM, and may be compressed.
READS and MATES may each be a comma list of lanes.`,
	Example: "gmap map ref.fa.gmi reads_1.fq.gz reads_2.fq.gz -o sample.bam",
	Define: func(app *cli.App, flags *pflag.FlagSet) func([]string) error {
		j := &mapJob{
			ReadsJob: job.NewReadsJob(app, records.SAM, records.BAM),
			opts:     placing.Options{MaxRecords: 1, MaxInsert: 1000},
		}
		j.defineFlags(flags)
		return j.run
	},
}

type mapJob struct {
	*job.ReadsJob
	opts placing.Options
}

func (j *mapJob) defineFlags(flags *pflag.FlagSet) {
	o := &j.opts
	cli.Group(flags, "Matching", func() {
		flags.VarP(cli.Number(&o.Search.Max, 0), "mismatches", "v", fmt.Sprintf("allow up to `K` mismatches, at most %d", index.MaxMismatches))
		flags.VarP(cli.Number(&o.Trim5, 0), "trim5", "5", "leave the first `N` bases out of the match")
		flags.VarP(cli.Number(&o.Trim3, 0), "trim3", "3", "leave the last `N` bases out of the match")
		cli.StrandVar(flags, &o.Strand, "strand of the read, or of a pair's first mate")
	})
	cli.Group(flags, "Reads with several places", func() {
		flags.VarP(cli.Number(&o.MaxRecords, 1), "max-records", "k", "write up to `N` places per read")
		flags.BoolFuncP("all", "a", "write every place", j.setAll)
		flags.VarP(cli.Number(&o.MaxHits, 1), "max-hits", "m", "write a read with more than `N` places as unmapped")
		flags.BoolVar(&o.Search.AllStrata, "all-strata", false, "count every place within -v, not only those with the fewest mismatches")
	})
	cli.Group(flags, "Pairs", func() {
		flags.VarP(cli.Number(&o.MinInsert, 0), "min-insert", "I", "concordant templates have at least `N` bases")
		flags.VarP(cli.Number(&o.MaxInsert, 0), "max-insert", "X", "concordant templates have at most `N` bases")
		flags.Var(cli.OneOf(&o.Orientation, align.FR, align.RF, align.FF), "orientation", "how concordant mates lie")
		flags.BoolVar(&o.Dovetail, "dovetail", false, "concordant mates may pass each other, if they still overlap")
		flags.BoolVar(&o.NoMixed, "no-mixed", false, "write a pair that is not concordant as unmapped")
	})
	j.ReadsJob.DefineFlags(flags)
	j.DefineCopyFlags(flags)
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
		return cli.Usagef("--mismatches is at most %d, not %d", index.MaxMismatches, o.Search.Max)
	case o.MinInsert > o.MaxInsert:
		return cli.Usagef("--min-insert %d is more than --max-insert %d", o.MinInsert, o.MaxInsert)
	}
	return nil
}

func (j *mapJob) run(args []string) error {
	if err := j.checkFlags(); err != nil {
		return err
	}
	if err := j.Open(args); err != nil {
		return err
	}
	stats, err := Map(j.Job, j.opts)
	j.StopBar()
	if err != nil {
		return err
	}
	if stats.Pairs > 0 {
		j.WarnOfSingles()
	}
	if err := j.Finish(mapReport(stats, j.PairsExpected() || stats.Pairs > 0, &j.opts)); err != nil {
		return err
	}
	if 2*stats.Unmapped > stats.Reads() { // the advice is of no use to reads that have places
		j.App.Note("under half of the reads were placed; -v allows mismatches, -5 and -3 trim adapters and poor ends, and 'gmap align' allows gaps and clips")
	}
	return nil
}
