// Gmap finds where sequencing reads occur in a genome, exactly, with mismatches or with gaps.
//
// Usage:
//
//	gmap index   [flags] REF.fa
//	gmap align   [flags] INDEX READS [MATES]
//	gmap map     [flags] INDEX READS [MATES]
//	gmap seeds   [flags] INDEX READS [MATES]
//	gmap mems    [flags] INDEX QUERY
//	gmap find    [flags] INDEX [PATTERN...]
//	gmap extract [flags] INDEX [REGION...]
//	gmap info    [flags] INDEX
//	gmap bwa     index|mem|fastmap [flags] ARGUMENTS
//	gmap bowtie  [flags] -x PREFIX READS [OUTPUT]
//	gmap bowtie-build [flags] REF.fa PREFIX
//	gmap bowtie-inspect [flags] PREFIX
//
// Each command explains itself with --help.
package main

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime/debug"
	"slices"
	"syscall"

	"github.com/gmap/gmap/cmd/gmap/internal/aligner"
	"github.com/gmap/gmap/cmd/gmap/internal/bowtie"
	"github.com/gmap/gmap/cmd/gmap/internal/bwa"
	"github.com/gmap/gmap/cmd/gmap/internal/cli"
	"github.com/gmap/gmap/cmd/gmap/internal/extract"
	"github.com/gmap/gmap/cmd/gmap/internal/find"
	"github.com/gmap/gmap/cmd/gmap/internal/indexer"
	"github.com/gmap/gmap/cmd/gmap/internal/info"
	"github.com/gmap/gmap/cmd/gmap/internal/mapper"
	"github.com/gmap/gmap/cmd/gmap/internal/mems"
	"github.com/gmap/gmap/cmd/gmap/internal/seeds"
	"github.com/gmap/gmap/cmd/gmap/internal/write/output"
)

const (
	exitSuccess    = 0
	exitFailure    = 1
	exitUsage      = 2
	exitClosedPipe = 128 + int(syscall.SIGPIPE) // what a shell shows for any tool that head cuts off
)

func commands() []*cli.Command {
	return []*cli.Command{
		indexer.Command, aligner.Command, mapper.Command, seeds.Command, mems.Command, find.Command, extract.Command, info.Command,
		bwa.Command, bwa.Mem2Command, bowtie.Command, bowtie.BuildCommand, bowtie.InspectCommand, cli.CompletionCommand(commands),
	}
}

func main() { os.Exit(run(withLinkedCommand(os.Args))) }

func run(args []string) int {
	// The heap is a few large arrays, mostly without pointers: collecting is cheap, and letting it double is not.
	debug.SetGCPercent(30)
	app := cli.NewApp(args)
	app.Outputs.DiscardOnSignal()
	defer app.Outputs.Discard()

	err := dispatch(app, args)
	switch {
	case err == nil:
		return exitSuccess
	case errors.Is(err, output.ErrClosedPipe):
		return exitClosedPipe
	case errors.As(err, new(cli.UsageError)):
		app.Say("%v (see '%s --help')", err, app.Name)
		return exitUsage
	}
	app.Say("%v", err)
	return exitFailure
}

func dispatch(app *cli.App, args []string) error {
	if len(args) == 0 {
		fmt.Fprint(os.Stderr, overview())
		return cli.Usagef("no command given")
	}
	switch args[0] {
	case "--version", "version":
		return app.Print("gmap " + cli.Version + "\n")
	case "--help", "-h", "help":
		if len(args) == 1 {
			return app.Print(overview())
		}
		args = []string{args[1], "--help"}
	}
	for i, arg := range args {
		for _, c := range commands() {
			if c.Name == arg && c.TakesAsFlags(args[:i]) {
				return c.Execute(app, slices.Concat(args[:i], args[i+1:]))
			}
		}
	}
	return cli.Usagef("unknown command %q", args[0])
}

func overview() string {
	text := "gmap finds where sequencing reads occur in a genome, exactly, with mismatches or with gaps.\n\nUsage: gmap COMMAND [flags] ARGUMENTS\n\nCommands:\n"
	for _, c := range commands() {
		text += fmt.Sprintf("  %-14s %s\n", c.Name, c.Summary)
	}
	return text + `
Example:
  gmap index ref.fa
  gmap map ref.fa.gmi reads.fq.gz -o reads.bam

'gmap COMMAND --help' describes a command, and 'gmap --version' prints the version.
`
}

// withLinkedCommand returns the arguments after the program's name. If that is
// the name of a program that gmap imitates, it is the command.
func withLinkedCommand(argv []string) []string {
	for _, c := range commands() {
		if c.Imitates != nil && c.Name == filepath.Base(argv[0]) {
			return append([]string{c.Name}, argv[1:]...)
		}
	}
	return argv[1:]
}
