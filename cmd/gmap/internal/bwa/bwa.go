// Package bwa gives gmap the command lines of bwa 0.7.18 and bwa-mem2 2.2.1, for pipelines that have them built in.
//
// It aligns and writes nothing itself: mem's flags become a job of the command align (mem.go), and
// package prefix keeps the index. docs/bwa.md lists where the results differ.
package bwa

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/gmap/gmap/cmd/gmap/internal/cli"
	"github.com/gmap/gmap/cmd/gmap/internal/job"
	"github.com/gmap/gmap/cmd/gmap/internal/prefix"
	"github.com/gmap/gmap/cmd/gmap/internal/seeds"
	"github.com/gmap/gmap/cmd/gmap/internal/write/records"
	"github.com/gmap/gmap/index"
)

// version is that of bwa's interface, which pipelines compare with their minimum, and then gmap's.
const version = "0.7.18-gmap" + cli.Version

// Command is 'gmap bwa'.
var Command = &cli.Command{
	Name:     "bwa",
	Summary:  "index and align with bwa's command line",
	Imitates: func(app *cli.App, args []string) error { return run(app, args, prefix.BWA, version) },
}

// Mem2Command is 'gmap bwa-mem2'. Pipelines take either the last word of its version line or every dotted number in it.
var Mem2Command = &cli.Command{
	Name:    "bwa-mem2",
	Summary: "the same, with the index names of bwa-mem2",
	Imitates: func(app *cli.App, args []string) error {
		return run(app, args, prefix.BWAMem2, "gmap as bwa-mem2 2.2.1")
	},
}

// usage starts with the three lines that pipelines parse.
const usage = `
Program: bwa (the command line of bwa, run by gmap)
Version: ` + version + `
Contact: https://github.com/gmap/gmap

Usage:   gmap bwa COMMAND [flags] ARGUMENTS

Command: index         build gmap's index under bwa's file names
         mem           align reads, as 'gmap align' does
         fastmap       list super-maximal exact matches, as 'gmap seeds' does

A link named bwa or bwa-mem2 does the same. Each command explains itself with --help.
`

// nearest has what to use for the commands that gmap lacks.
var nearest = map[string]string{
	"aln samse sampe":     "'gmap bwa mem' aligns reads in one step, and 'gmap map -v N' suits very short ones",
	"bwasw bwtsw2 dbwtsw": "'gmap bwa mem' aligns long reads too",
	"shm":                 "'gmap align --shared-index' shares one index among processes",
	"pemerge":             "'gmap bwa mem' aligns overlapping mates as they are",
	"maxk":                "'gmap seeds' finds exact matches",
	"fa2pac pac2bwt pac2bwtgen bwtupdate bwt2sa": "'gmap bwa index' builds the whole index",
}

func run(app *cli.App, args []string, format *prefix.Format, versionLine string) error {
	if len(args) == 0 {
		fmt.Fprint(os.Stderr, usage)
		return errors.New("no command given")
	}
	switch name := args[0]; name {
	case "--help", "-h":
		return app.Print(usage[1:])
	case "--version", "version":
		return app.Print(versionLine + "\n")
	case "index":
		return indexCommand(format).execute(app, args)
	case "mem":
		return memCommand.execute(app, args)
	case "fastmap":
		return fastmapCommand.execute(app, args)
	}
	for names, advice := range nearest {
		if slices.Contains(strings.Fields(names), args[0]) {
			return fmt.Errorf("gmap has no command %s; %s", args[0], advice)
		}
	}
	return fmt.Errorf("unknown command %q; there are 'gmap bwa index', 'gmap bwa mem' and 'gmap bwa fastmap'", args[0])
}

func indexCommand(format *prefix.Format) *command {
	return &command{
		switches: "6", valued: "pab", operands: []string{"REF.fa"},
		help: `Build gmap's index as PREFIX.gmi, and under the five names that pipelines expect. The real bwa cannot read it.

  -p PREFIX   start the files' names with PREFIX (default: REF.fa)
  -6          start them with REF.fa.64

-a and -b are ignored.`,
		run: func(app *cli.App, line *commandLine) error {
			path := line.operands[0]
			name := path
			if line.has('6') {
				name += ".64"
			}
			if err := app.DeclareInputs(path); err != nil {
				return err
			}
			app.UseThreads(1)
			return job.BuildAtPrefix(app, format.At(cmp.Or(line.text('p'), name)), func(opts index.BuildOptions) (*job.Reference, error) {
				return job.ReadReference(app, path, opts, true)
			})
		},
	}
}

var fastmapCommand = &command{
	valued: "lwi", operands: []string{"PREFIX", "READS"},
	help: `List the super-maximal exact matches of reads, as 'gmap seeds -O fastmap' does.

  -l N   matches have at least N bases (default 17)
  -w N   list the places of those that have at most N (default 20)
  -i N   a stretch must occur N times (default 1)`,
	run: func(app *cli.App, line *commandLine) error {
		opts := seeds.Options{MaxPositions: line.number('w', 20)}
		opts.MinLength = max(line.number('l', 17), 1)
		opts.MinCount = max(line.number('i', 1), 1)
		app.UseThreads(1)
		j := job.NewReadsJob(app)
		if err := prepare(j, records.Fastmap, line); err != nil {
			return err
		}
		return seeds.RunJob(j, opts, line.operands)
	},
}

// prepare fixes a job's format and finds its index, unless a flag's value was bad.
func prepare(j *job.ReadsJob, format records.Format, line *commandLine) (err error) {
	if line.err != nil {
		return line.err
	}
	j.Format, j.FormatGiven = format, true
	name := line.operands[0]
	j.Source, err = prefix.FindBWA(name, j.App.Warn)
	if errors.Is(err, prefix.ErrNotFound) {
		// Pipelines look for these first words.
		return fmt.Errorf("fail to locate the index files: there is no %s.pac or %[1]s.gmi; 'bwa index' makes them", name)
	}
	return err
}
