package aligner

import (
	"errors"
	"math"
	"strconv"
	"strings"

	"github.com/spf13/pflag"

	"github.com/gmap/gmap/align"
	"github.com/gmap/gmap/cmd/gmap/internal/cli"
	"github.com/gmap/gmap/cmd/gmap/internal/job"
	"github.com/gmap/gmap/cmd/gmap/internal/write/records"
)

// Command is 'gmap align'.
var Command = &cli.Command{
	Name:     "align",
	Summary:  "align reads with gaps and clipped ends, as SAM, BAM or PAF",
	Operands: "INDEX READS [MATES]",
	MinArgs:  2,
	MaxArgs:  3,
	Details: `Align short reads, pairs, and HiFi or nanopore R10 reads, with gaps, clipped ends and split reads, as bwa mem does.
INDEX is a .gmi or a FASTA file. READS is FASTQ, FASTA or unaligned BAM, and may be compressed.
READS and MATES may each be a comma list of lanes.`,
	Example: "gmap align ref.fa.gmi reads_1.fq.gz reads_2.fq.gz -R '@RG\\tID:lane1\\tSM:sample' -o sample.bam",
	Advise:  bwaAdvice,
	Define: func(app *cli.App, flags *pflag.FlagSet) func([]string) error {
		j := NewJob(app)
		j.MindsOrigin, j.TakesPrefix = true, true
		j.defineFlags(flags)
		return func(args []string) error {
			j.takeOverrides(flags)
			j.noteBwaMeanings()
			return j.Run(args)
		}
	},
}

// A Job is one run of the command. Its flags fill it in, or those of another aligner's command line.
type Job struct {
	*job.ReadsJob
	Options   Options
	Alt       AltSource
	Annotates bool          // fill Options.Annotations from the index
	inserts   align.Inserts // the values of -I, -X and --orientation, whether given or not
}

// NewJob returns a job with the default options.
func NewJob(app *cli.App) *Job {
	j := &Job{ReadsJob: job.NewReadsJob(app, records.SAM, records.BAM, records.PAF)}
	j.MaxBases = align.MaxReadLength
	j.Options = Options{Options: align.DefaultOptions(), MaxRecords: 1, MaxListed: 5, MaxListedAlt: 200} // as in bwa
	return j
}

func (j *Job) defineFlags(flags *pflag.FlagSet) {
	o := &j.Options
	cli.Group(flags, "Scores", func() {
		flags.Var(cli.Number(&o.MatchScore, 1), "match-score", "a matching base scores `N`")
		flags.Var(cli.Number(&o.MismatchCost, 1), "mismatch-cost", "a mismatch costs `N`")
		flags.Var(cli.Number(&o.GapOpen, 0), "gap-open", "a gap costs `N`, beside what its bases cost")
		flags.Var(cli.Number(&o.GapExtend, 1), "gap-extend", "each base of a gap costs `N`")
		flags.Var(cli.Number(&o.LongGap, 0), "long-gap", "a gap's bases after the first `N` cost a twentieth; with 0, all cost the same")
		flags.Var(cli.Number(&o.ClipCost, 0), "clip-cost", "each clipped end costs `N`")
		flags.BoolVar(&o.EndToEnd, "end-to-end", false, "clip only what runs off a contig")
		flags.Var(cli.Number(&o.MinScore, 0), "min-score", "a read or part must score `N`")
		flags.VarP(cli.Number(&o.MinSeedLength, 1), "min-length", "l", "exact seeds have at least `N` bases")
	})
	cli.Group(flags, "Further records of a read", func() {
		flags.VarP(cli.Number(&o.MaxRecords, 1), "max-records", "k", "write up to `N` nearly equal places per read; this is not bwa's -k")
		flags.BoolVarP(&o.SoftClip, "soft-clip", "Y", false, "keep the whole read in each part of a split read")
		flags.BoolVarP(&o.SplitAsSecondary, "split-as-secondary", "M", false, "flag the further parts as secondary, not supplementary")
	})
	cli.Group(flags, "Pairs", func() {
		flags.Func("insert", "inserts have the mean and standard deviation `MEAN,SD` (default: learned for each lane)", j.setInsert)
		flags.VarP(cli.Number(&j.inserts.Min, 0), "min-insert", "I", "proper inserts have at least `N` bases (default: learned)")
		flags.VarP(cli.Number(&j.inserts.Max, 0), "max-insert", "X", "proper inserts have at most `N` bases (default: learned)")
		orientation := cli.OptionalOneOf(&j.inserts.Orientation, new(bool), align.FR, align.RF, align.FF)
		flags.Var(orientation, "orientation", "how proper mates lie (default: learned)")
		flags.BoolVar(&o.Unpaired, "hic", false, "align each mate on its own, with the part nearest its 5' end as the primary")
	})
	cli.Group(flags, "ALT contigs", func() {
		cli.PathVar(flags, &j.Alt.File, "alt", "", "`FILE` lists them in its first column (default: REF.alt, REF.64.alt, or names that end in _alt or _fix)")
		flags.BoolVar(&j.Alt.None, "no-alt", false, "treat all contigs alike")
	})
	j.ReadsJob.DefineFlags(flags)
	cli.Group(flags, "Output", func() {
		flags.StringArrayVarP(&j.Headers, "header", "H", nil, "add the header lines of `TEXT|FILE`; text starts with @")
		flags.BoolVar(&o.EqualsAndX, "eqx", false, "write = and X for M in CIGARs")
		flags.BoolVarP(&j.CopyComment, "copy-tags", "y", false, "the same as -C, as in minimap2")
		flags.Bool("MD", false, "ignore minimap2's flag; MD is always written")
	})
	flags.Lookup("tags").Usage = "with HI in the comma `LIST`, add the place's index; AS and MQ are always written"
	j.DefineCopyFlags(flags)
	flags.Func("explain", "say on standard error how the read called `NAME` was aligned", j.setExplained)
	flags.VarP(cli.Number(new(int), 0), "batch-bases", "K", "ignore bwa mem's batch size `N`; output never depends on threads")
}

func (j *Job) setInsert(text string) error {
	meanText, sdText, _ := strings.Cut(text, ",")
	mean, meanErr := strconv.ParseFloat(meanText, 64)
	sd, sdErr := strconv.ParseFloat(sdText, 64)
	isSize := func(x float64) bool { return x >= 0 && x <= math.MaxInt32 }
	if meanErr != nil || sdErr != nil || !isSize(mean) || !isSize(sd) || mean == 0 && sd > 0 {
		return errors.New("want a mean and a standard deviation, such as 350,40")
	}
	j.Options.Given.Peak = &Peak{Mean: mean, SD: sd}
	return nil
}

func (j *Job) takeOverrides(flags *pflag.FlagSet) {
	j.Options.FivePrimeFirst = j.Options.Unpaired
	given := &j.Options.Given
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

func (j *Job) checkFlags() error {
	given := &j.Options.Given
	switch {
	case max(j.inserts.Min, j.inserts.Max) > math.MaxInt32:
		return cli.Usagef("--min-insert and --max-insert must be at most %d, the longest template in SAM", math.MaxInt32)
	case given.Min != nil && given.Max != nil && *given.Min > *given.Max:
		return cli.Usagef("--min-insert %d is more than --max-insert %d", *given.Min, *given.Max)
	case j.Alt.None && j.Alt.File != "":
		return cli.Usagef("--alt and --no-alt exclude each other")
	case j.Options.Unpaired && *given != Overrides{}:
		return cli.Usagef("--hic pairs no mates, so it takes no --insert, -I, -X or --orientation")
	}
	if err := j.Options.Check(); err != nil {
		return cli.Usagef("%s", strings.TrimPrefix(err.Error(), "align: "))
	}
	return nil
}

// contigComments returns what follows each contig's name in its FASTA.
func (j *Job) contigComments() ([]string, error) {
	titles, err := j.Index.Titles()
	if titles == nil && err == nil {
		j.App.Warn("no record gets XR, since 'gmap index' keeps no comments; 'gmap bwa index' does")
	}
	for i, title := range titles {
		titles[i] = strings.TrimSpace(strings.TrimPrefix(title, j.Index.Contigs()[i].Name))
	}
	return titles, err
}

// Run takes the operands INDEX READS [MATES].
func (j *Job) Run(args []string) error {
	if err := j.checkFlags(); err != nil {
		return err
	}
	if err := j.Open(args, cli.IfGiven(j.Alt.File)...); err != nil {
		return err
	}
	altSource, err := j.chooseAlternates(args[0])
	if err == nil && j.Annotates {
		j.Options.Annotations, err = j.contigComments()
	}
	if err != nil {
		j.StopBar()
		return err
	}
	j.noteContigNames()
	stats, inserts, err := Run(j.Job, j.Options)
	j.StopBar()
	if err != nil {
		return err
	}
	if stats.Pairs > 0 {
		j.WarnOfSingles()
	}
	j.warnIfUnexplained()
	j.noteReadLengths(&stats)
	report := alignReport(&stats, !j.Options.Unpaired && (j.PairsExpected() || stats.Pairs > 0), inserts)
	reportAlternates(&report, len(j.Alternates), altSource)
	for _, lane := range inserts {
		j.warnOfHighMinInsert(lane)
		if len(j.Lanes) == 1 {
			report.Summary += "; " + describeInserts(lane)
		} else {
			j.App.Note("%s: %s", j.Lanes[lane.Lane][0], describeInserts(lane))
		}
	}
	return j.Finish(report)
}
