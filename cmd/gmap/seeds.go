package main

import (
	"github.com/spf13/pflag"

	"github.com/gmap/gmap/cmd/gmap/internal/seeds"
	"github.com/gmap/gmap/cmd/gmap/internal/write/records"
	"github.com/gmap/gmap/index"
)

var seedsCommand = &command{
	name:     "seeds",
	summary:  "super-maximal exact matches, as SAM, BAM, PAF or fastmap text",
	operands: "INDEX READS [MATES]",
	minArgs:  2,
	maxArgs:  3,
	details: `Find each stretch of a read that occurs in the reference and lies inside no longer such stretch.
INDEX is a .gmi or a FASTA file. READS is FASTQ, FASTA or unaligned BAM, and may be compressed.
READS and MATES may each be a comma list of lanes.`,
	example: "gmap seeds -l 31 ref.fa.gmi long_reads.fq.gz -o seeds.paf",
	define: func(app *app, flags *pflag.FlagSet) func([]string) error {
		j := &readsJob{app: app, formats: []records.Format{records.SAM, records.BAM, records.PAF, records.Fastmap}}
		opts := seeds.Options{SeedOptions: index.SeedOptions{MinLength: 19, MinCount: 1}, MaxPositions: 20}
		group(flags, "Seeds", func() {
			flags.VarP(&number{&opts.MinLength, 1}, "min-length", "l", "seeds have at least `N` bases")
			flags.VarP(&number{&opts.MaxPositions, 0}, "max-positions", "w", "list the places of seeds that have at most `N`")
			flags.VarP(&number{&opts.MinCount, 1}, "min-count", "c", "a stretch must occur `N` times to count as occurring")
		})
		j.defineFlags(flags)
		return func(args []string) error { return runSeeds(j, opts, args) }
	},
}

func runSeeds(j *readsJob, opts seeds.Options, args []string) error {
	if err := j.open(args); err != nil {
		return err
	}
	stats, err := seeds.Run(j.Job, opts)
	j.stopBar()
	if err != nil {
		return err
	}
	return j.finish(seedsReport(stats))
}
