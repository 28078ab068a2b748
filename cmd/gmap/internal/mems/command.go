package mems

import (
	"cmp"
	"fmt"

	"github.com/spf13/pflag"

	"github.com/gmap/gmap/cmd/gmap/internal/cli"
	"github.com/gmap/gmap/cmd/gmap/internal/job"
	"github.com/gmap/gmap/cmd/gmap/internal/job/reads"
	"github.com/gmap/gmap/index"
)

// Command is 'gmap mems'.
var Command = &cli.Command{
	Name:     "mems",
	Summary:  "compare genomes: every maximal exact match, or the unique ones",
	Operands: "INDEX QUERY",
	MinArgs:  2,
	MaxArgs:  2,
	Details: `Find each stretch of a query sequence and each place of it in the reference that cannot be extended at either end.
INDEX is a .gmi or a FASTA file. QUERY is FASTA, FASTQ or unaligned BAM, may be compressed, and may hold whole chromosomes.`,
	Example: "gmap mems --unique both -O mummer ref.fa assembly.fa -o ref_assembly.mums",
	Define: func(app *cli.App, flags *pflag.FlagSet) func([]string) error {
		j := Job{MEMOptions: index.MEMOptions{MinLength: 20}}
		flags.VarP(cli.Number(&j.MinLength, 1), "min-length", "l", "matches have at least `N` bases")
		flags.Var(cli.OneOf(&j.Unique, index.UniqueInReference, index.UniqueInBoth),
			"unique", "keep matches that occur once in the reference, or once in their query sequence too (MUMs)")
		cli.StrandVar(flags, &j.Strand, "strand to search")
		flags.VarP(cli.OneOf(&j.Format, PAF, Mummer), "format", "O", "output format")
		cli.EngineVar(flags, &j.Engine)
		app.CompressionFlags(flags)
		return func(args []string) error {
			if isMummerName(app.Output) && !flags.Changed("format") {
				app.Warn(fmt.Sprintf("%s will hold PAF, despite its name: -O mummer writes MUMmer's text", app.Output))
			}
			return runMEMs(app, j, args[0], args[1])
		}
	},
}

func isMummerName(path string) bool {
	suffix := cli.Extension(cli.WithoutGzip(path))
	return suffix == ".mums" || suffix == ".mummer"
}

func runMEMs(app *cli.App, j Job, indexPath, queryOperand string) error {
	lanes, err := reads.ParseLanes(queryOperand)
	if err != nil {
		return cli.Usagef("%w", err)
	}
	if cli.IsAlignmentName(app.Output) {
		return cli.Usagef("%s: mems writes PAF or MUMmer's text, and not %s files; use 'gmap seeds'", app.Output, cli.Extension(cli.WithoutGzip(app.Output)))
	}
	if err := job.DeclareIndex(app, indexPath, lanes.Paths()...); err != nil {
		return err
	}
	j.Output, err = app.CreateStream(cmp.Or(app.Output, "-"), false)
	if err != nil {
		return err
	}
	j.Queries, err = job.OpenReads(app, lanes, reads.Options{MaxBases: MaxBases})
	if err != nil {
		return err
	}
	j.Index, err = job.LoadIndex(app, indexPath, j.Engine)
	if err != nil {
		return err
	}
	if alphabet := j.Index.Info().Alphabet; alphabet != index.DNA {
		return fmt.Errorf("%s: this is a %s index, and mems needs DNA; use 'gmap find'", indexPath, alphabet)
	}
	j.Threads = app.Threads
	stats, err := Run(j)
	if err != nil {
		return err
	}
	return app.Finish(fmt.Sprintf("%s, %s, %s", cli.Plural(stats.Sequences, "sequence"), cli.Plural(stats.Bases, "base"), cli.Plural(stats.MEMs, "MEM")))
}
