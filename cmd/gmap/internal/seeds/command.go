package seeds

import (
	"fmt"

	"github.com/spf13/pflag"

	"github.com/gmap/gmap/cmd/gmap/internal/cli"
	"github.com/gmap/gmap/cmd/gmap/internal/job"
	"github.com/gmap/gmap/cmd/gmap/internal/write/records"
	"github.com/gmap/gmap/index"
)

// Command is 'gmap seeds'.
var Command = &cli.Command{
	Name:     "seeds",
	Summary:  "super-maximal exact matches, as SAM, BAM, PAF or fastmap text",
	Operands: "INDEX READS [MATES]",
	MinArgs:  2,
	MaxArgs:  3,
	Details: `Find each stretch of a read that occurs in the reference and lies inside no longer such stretch.
INDEX is a .gmi or a FASTA file. READS is FASTQ, FASTA or unaligned BAM, and may be compressed.
READS and MATES may each be a comma list of lanes.`,
	Example: "gmap seeds -l 31 ref.fa.gmi long_reads.fq.gz -o seeds.paf",
	Define: func(app *cli.App, flags *pflag.FlagSet) func([]string) error {
		j := job.NewReadsJob(app, records.SAM, records.BAM, records.PAF, records.Fastmap)
		opts := Options{SeedOptions: index.SeedOptions{MinLength: 19, MinCount: 1}, MaxPositions: 20}
		cli.Group(flags, "Seeds", func() {
			flags.VarP(cli.Number(&opts.MinLength, 1), "min-length", "l", "seeds have at least `N` bases")
			flags.VarP(cli.Number(&opts.MaxPositions, 0), "max-positions", "w", "list the places of seeds that have at most `N`")
			flags.VarP(cli.Number(&opts.MinCount, 1), "min-count", "c", "a stretch must occur `N` times to count as occurring")
		})
		j.DefineFlags(flags)
		return func(args []string) error { return RunJob(j, opts, args) }
	},
}

// RunJob takes the operands INDEX READS [MATES].
func RunJob(j *job.ReadsJob, opts Options, args []string) error {
	if err := j.Open(args); err != nil {
		return err
	}
	stats, err := Run(j.Job, opts)
	j.StopBar()
	if err != nil {
		return err
	}
	return j.Finish(seedsReport(stats))
}

func seedsReport(s Stats) job.Report {
	reads := s.Unique + s.Repeated + s.Unseeded
	r := job.Report{
		Command:     "seeds",
		Description: "Reads by the number of places where their longest seed occurs.",
		Summary:     fmt.Sprintf("%s, %s with seeds, %s", cli.Plural(reads, "read"), job.Share(reads-s.Unseeded, reads), cli.Plural(s.Seeds, "seed")),
	}
	r.Classes.Add("One place", s.Unique)
	r.Classes.Add("Several places", s.Repeated)
	r.Classes.Add("No seed", s.Unseeded)
	return r
}
