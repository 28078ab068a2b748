package main

import (
	"cmp"
	"fmt"

	"github.com/spf13/pflag"

	"github.com/gmap/gmap/cmd/gmap/internal/job/reads"
	"github.com/gmap/gmap/cmd/gmap/internal/mems"
	"github.com/gmap/gmap/index"
)

var memsCommand = &command{
	name:     "mems",
	summary:  "compare genomes: every maximal exact match, or the unique ones",
	operands: "INDEX QUERY",
	minArgs:  2,
	maxArgs:  2,
	details: `Find each stretch of a query sequence and each place of it in the reference that cannot be extended at either end.
INDEX is a .gmi or a FASTA file. QUERY is FASTA, FASTQ or unaligned BAM, may be compressed, and may hold whole chromosomes.`,
	example: "gmap mems --unique both -O mummer ref.fa assembly.fa -o ref_assembly.mums",
	define: func(app *app, flags *pflag.FlagSet) func([]string) error {
		job := mems.Job{MEMOptions: index.MEMOptions{MinLength: 20}}
		flags.VarP(&number{&job.MinLength, 1}, "min-length", "l", "matches have at least `N` bases")
		flags.Var(oneOf(&job.Unique, index.UniqueInReference, index.UniqueInBoth),
			"unique", "keep matches that occur once in the reference, or once in their query sequence too (MUMs)")
		strandVar(flags, &job.Strand, "strand to search")
		flags.VarP(oneOf(&job.Format, mems.PAF, mems.Mummer), "format", "O", "output format")
		engineVar(flags, &job.Engine)
		app.compressionFlags(flags)
		return func(args []string) error {
			if isMummerName(app.output) && !flags.Changed("format") {
				app.warn(fmt.Sprintf("%s will hold PAF, despite its name: -O mummer writes MUMmer's text", app.output))
			}
			return runMEMs(app, job, args[0], args[1])
		}
	},
}

func isMummerName(path string) bool {
	suffix := extension(withoutGzip(path))
	return suffix == ".mums" || suffix == ".mummer"
}

func runMEMs(app *app, job mems.Job, indexPath, queryOperand string) error {
	lanes, err := reads.ParseLanes(queryOperand)
	if err != nil {
		return usageError{err}
	}
	if isAlignmentName(app.output) {
		return usagef("%s: mems writes PAF or MUMmer's text, and not %s files; use 'gmap seeds'", app.output, extension(withoutGzip(app.output)))
	}
	if err := app.declareIndex(indexPath, lanes.Paths()...); err != nil {
		return err
	}
	job.Output, err = app.createStream(cmp.Or(app.output, "-"), false)
	if err != nil {
		return err
	}
	job.Queries, err = app.openReads(lanes, reads.Options{MaxBases: mems.MaxBases})
	if err != nil {
		return err
	}
	job.Index, err = app.loadIndex(indexPath, job.Engine)
	if err != nil {
		return err
	}
	if alphabet := job.Index.Info().Alphabet; alphabet != index.DNA {
		return fmt.Errorf("%s: this is a %s index, and mems needs DNA; use 'gmap find'", indexPath, alphabet)
	}
	job.Threads = app.threads
	stats, err := mems.Run(job)
	if err != nil {
		return err
	}
	return app.finish(fmt.Sprintf("%s, %s, %s", plural(stats.Sequences, "sequence"), plural(stats.Bases, "base"), plural(stats.MEMs, "MEM")))
}
