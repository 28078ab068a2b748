package main

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/pflag"

	"github.com/gmap/gmap/align"
	"github.com/gmap/gmap/cmd/gmap/internal/aligner"
	"github.com/gmap/gmap/cmd/gmap/internal/write/records"
	"github.com/gmap/gmap/index"
)

var alignCommand = &command{
	name:     "align",
	summary:  "align reads with gaps and clipped ends, as SAM, BAM or PAF",
	operands: "INDEX READS [MATES]",
	minArgs:  2,
	maxArgs:  3,
	details: `Align short reads, pairs and accurate long reads, with gaps, clipped ends and split reads, as bwa mem does.
INDEX is a .gmi or a FASTA file. READS is FASTQ, FASTA or unaligned BAM, and may be compressed.
READS and MATES may each be a comma list of lanes.`,
	example: "gmap align ref.fa.gmi reads_1.fq.gz reads_2.fq.gz -R '@RG\\tID:lane1\\tSM:sample' -o sample.bam",
	advise:  bwaAdvice,
	define: func(app *app, flags *pflag.FlagSet) func([]string) error {
		j := &alignJob{
			readsJob: readsJob{app: app, formats: []records.Format{records.SAM, records.BAM, records.PAF}, maxBases: align.MaxReadLength},
			opts:     aligner.Options{Options: align.DefaultOptions(), MaxRecords: 1},
		}
		j.defineFlags(flags)
		return func(args []string) error {
			j.takeOverrides(flags)
			return j.run(args)
		}
	},
}

type alignJob struct {
	readsJob
	opts    aligner.Options
	inserts align.Inserts // the values of -I, -X and --orientation, whether given or not
}

func (j *alignJob) defineFlags(flags *pflag.FlagSet) {
	o := &j.opts
	group(flags, "Scores", func() {
		flags.Var(&number{&o.MatchScore, 1}, "match-score", "a matching base scores `N`")
		flags.Var(&number{&o.MismatchCost, 1}, "mismatch-cost", "a mismatch costs `N`")
		flags.Var(&number{&o.GapOpen, 0}, "gap-open", "a gap costs `N`, beside what its bases cost")
		flags.Var(&number{&o.GapExtend, 1}, "gap-extend", "each base of a gap costs `N`")
		flags.Var(&number{&o.ClipCost, 0}, "clip-cost", "each clipped end costs `N`")
		flags.BoolVar(&o.EndToEnd, "end-to-end", false, "clip only what runs off a contig")
		flags.Var(&number{&o.MinScore, 0}, "min-score", "a read or part must score `N`")
		flags.VarP(&number{&o.MinSeedLength, 1}, "min-length", "l", "exact seeds have at least `N` bases")
	})
	group(flags, "Further records of a read", func() {
		flags.VarP(&number{&o.MaxRecords, 1}, "max-records", "k", "write up to `N` nearly equal places per read; this is not bwa's -k")
		flags.BoolVarP(&o.SoftClip, "soft-clip", "Y", false, "keep the whole read in each part of a split read")
		flags.BoolVarP(&o.SplitAsSecondary, "split-as-secondary", "M", false, "flag the further parts as secondary, not supplementary")
	})
	group(flags, "Pairs", func() {
		flags.Func("insert", "inserts have the mean and standard deviation `MEAN,SD` (default: learned for each lane)", j.setInsert)
		flags.VarP(&number{&j.inserts.Min, 0}, "min-insert", "I", "proper inserts have at least `N` bases (default: learned)")
		flags.VarP(&number{&j.inserts.Max, 0}, "max-insert", "X", "proper inserts have at most `N` bases (default: learned)")
		orientation := oneOf(&j.inserts.Orientation, align.FR, align.RF, align.FF)
		orientation.chosen = ""
		flags.Var(orientation, "orientation", "how proper mates lie (default: learned)")
		flags.BoolVar(&o.Unpaired, "hic", false, "align each mate on its own, with the part nearest its 5' end as the primary")
	})
	j.readsJob.defineFlags(flags)
	flags.Lookup("tags").Usage = "with HI in the comma `LIST`, add the place's index; AS and MQ are always written"
	j.defineCopyFlags(flags)
	flags.VarP(&number{new(int), 0}, "batch-bases", "K", "ignore bwa mem's batch size `N`; output never depends on threads")
}

func (j *alignJob) setInsert(text string) error {
	meanText, sdText, _ := strings.Cut(text, ",")
	mean, meanErr := strconv.ParseFloat(meanText, 64)
	sd, sdErr := strconv.ParseFloat(sdText, 64)
	isSize := func(x float64) bool { return x >= 0 && x <= math.MaxInt32 }
	if meanErr != nil || sdErr != nil || !isSize(mean) || !isSize(sd) || mean == 0 && sd > 0 {
		return errors.New("want a mean and a standard deviation, such as 350,40")
	}
	j.opts.Given.Peak = &aligner.Peak{Mean: mean, SD: sd}
	return nil
}

func (j *alignJob) takeOverrides(flags *pflag.FlagSet) {
	given := &j.opts.Given
	if flags.Changed("min-insert") {
		given.Min = &j.inserts.Min
	}
	if flags.Changed("max-insert") {
		given.Max = &j.inserts.Max
	}
	if flags.Changed("orientation") {
		given.Orientation = &j.inserts.Orientation
	}
}

func (j *alignJob) checkFlags() error {
	given := &j.opts.Given
	switch {
	case max(j.inserts.Min, j.inserts.Max) > math.MaxInt32:
		return usagef("--min-insert and --max-insert must be at most %d, the longest template in SAM", math.MaxInt32)
	case given.Min != nil && given.Max != nil && *given.Min > *given.Max:
		return usagef("--min-insert %d is more than --max-insert %d", *given.Min, *given.Max)
	case j.opts.Unpaired && *given != aligner.Overrides{}:
		return usagef("--hic pairs no mates, so it takes no --insert, -I, -X or --orientation")
	}
	if err := j.opts.Check(); err != nil {
		return usagef("%s", strings.TrimPrefix(err.Error(), "align: "))
	}
	return nil
}

func (j *alignJob) run(args []string) error {
	j.opts.FivePrimeFirst = j.opts.Unpaired
	if err := j.checkFlags(); err != nil {
		return err
	}
	if err := j.open(args); err != nil {
		return err
	}
	j.noteContigNames()
	stats, inserts, err := aligner.Run(j.Job, j.opts)
	j.stopBar()
	if err != nil {
		return err
	}
	if stats.Pairs > 0 {
		j.warnOfSingles()
	}
	j.noteReadLengths(&stats)
	report := alignReport(&stats, !j.opts.Unpaired && (j.pairsExpected() || stats.Pairs > 0), inserts)
	for _, lane := range inserts {
		j.warnOfHighMinInsert(lane)
		if len(j.lanes) == 1 {
			report.summary += "; " + describeInserts(lane)
		} else {
			j.app.note("%s: %s", j.lanes[lane.Lane][0], describeInserts(lane))
		}
	}
	return j.finish(report)
}

// warnOfHighMinInsert catches a lone -I that was meant as the mean.
func (j *alignJob) warnOfHighMinInsert(lane aligner.LaneInserts) {
	given := &j.opts.Given
	isAlone := given.Min != nil && given.Max == nil && given.Peak == nil
	if isAlone && lane.Mean > 0 && float64(lane.Min) > lane.Mean-lane.SD {
		j.app.warn(fmt.Sprintf("%s: inserts have a mean of %.0f, so -I %d rules out many; bwa mem's -I %s", j.lanes[lane.Lane][0], lane.Mean, lane.Min, bwaFlags["I"]))
	}
}

// noteContigNames speaks of the first contig with each kind of troublesome name.
func (j *alignJob) noteContigNames() {
	contigs := j.Index.Contigs()
	if i := slices.IndexFunc(contigs, func(c index.Contig) bool { return strings.HasSuffix(c.Name, "_alt") }); i >= 0 {
		j.app.note("alternate contigs such as %s are not handled, so reads that fit both them and a chromosome get MAPQ 0; use a reference without them", contigs[i].Name)
	}
	if i := slices.IndexFunc(contigs, func(c index.Contig) bool { return strings.ContainsAny(c.Name, ";,") }); i >= 0 && j.Format.IsSAM() {
		j.app.note("the contig name %q holds a ';' or ',', which breaks programs that read the tags SA and XA; rename it", contigs[i].Name)
	}
}

func (j *alignJob) noteReadLengths(s *aligner.Stats) {
	if s.Short > s.Reads()/2 {
		j.app.note("most reads are shorter than %d bases, and 'gmap map' suits those better", aligner.ShortRead)
	}
	if s.Noisy > s.Long/2 {
		j.app.note("most long reads align poorly or not at all: they are too noisy, or of another genome; align takes accurate ones, and minimap2 noisy ones")
	}
}
