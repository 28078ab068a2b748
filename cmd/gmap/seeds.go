package main

import (
	"github.com/spf13/pflag"

	"github.com/gmap/gmap/cmd/gmap/internal/mapper"
	"github.com/gmap/gmap/index"
	"github.com/gmap/gmap/io/sam"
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
		j := &readsJob{app: app, formats: []mapper.Format{mapper.SAM, mapper.BAM, mapper.PAF, mapper.Fastmap}}
		opts := mapper.SeedOptions{SeedOptions: index.SeedOptions{MinLength: 19, MinCount: 1}, MaxPositions: 20}
		group(flags, "Seeds", func() {
			flags.VarP(&number{&opts.MinLength, 1}, "min-length", "l", "seeds have at least `N` bases")
			flags.VarP(&number{&opts.MaxPositions, 0}, "max-positions", "w", "list the places of seeds that have at most `N`")
			flags.VarP(&number{&opts.MinCount, 1}, "min-count", "c", "a stretch must occur `N` times to count as occurring")
		})
		j.defineFlags(flags)
		group(flags, "Output", func() { app.bamCompressionFlags(flags) })
		return func(args []string) error { return runSeeds(j, opts, args) }
	},
}

func runSeeds(j *readsJob, opts mapper.SeedOptions, args []string) error {
	if err := j.createOutputs(args); err != nil {
		return err
	}
	if j.Format == mapper.PAF || j.Format == mapper.Fastmap {
		if j.CopyComment || j.ReadGroup != (sam.ReadGroup{}) {
			j.app.warn("-R and -C apply to SAM and BAM only")
		}
		if j.Tags != 0 {
			j.app.warn("--tags applies to SAM and BAM only")
		}
	}
	if err := j.openInputs(args[0]); err != nil {
		return err
	}
	stopBar := j.app.followReads(j.reader)
	stats, err := mapper.Seeds(j.Job, opts)
	stopBar()
	if err != nil {
		return err
	}
	return j.finish(seedsReport(stats))
}
