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
	"runtime/debug"
	"slices"
	"syscall"

	"github.com/gmap/gmap/cmd/gmap/internal/write/output"
)

const version = "0.3.0"

const (
	exitSuccess    = 0
	exitFailure    = 1
	exitUsage      = 2
	exitClosedPipe = 128 + int(syscall.SIGPIPE) // what a shell shows for any tool that head cuts off
)

func commands() []*command {
	return []*command{
		indexCommand, alignCommand, mapCommand, seedsCommand, memsCommand, findCommand, extractCommand, infoCommand,
		bowtieCommand, bowtieBuildCommand, bowtieInspectCommand, completionCommand(),
	}
}

func main() { os.Exit(run(withLinkedCommand(os.Args))) }

func run(args []string) int {
	// The heap is a few large arrays, mostly without pointers: collecting is cheap, and letting it double is not.
	debug.SetGCPercent(30)
	app := newApp(args)
	app.outputs.DiscardOnSignal()
	defer app.outputs.Discard()

	err := app.dispatch(args)
	switch {
	case err == nil:
		return exitSuccess
	case errors.Is(err, output.ErrClosedPipe):
		return exitClosedPipe
	case errors.As(err, new(usageError)):
		app.say("%v (see '%s --help')", err, app.name)
		return exitUsage
	}
	app.say("%v", err)
	return exitFailure
}

func (app *app) dispatch(args []string) error {
	if len(args) == 0 {
		fmt.Fprint(os.Stderr, overview())
		return usagef("no command given")
	}
	switch args[0] {
	case "--version", "version":
		return app.print("gmap " + version + "\n")
	case "--help", "-h", "help":
		if len(args) == 1 {
			return app.print(overview())
		}
		args = []string{args[1], "--help"}
	}
	for i, arg := range args {
		for _, c := range commands() {
			if c.name == arg && c.takesAsFlags(args[:i]) {
				return c.execute(app, slices.Concat(args[:i], args[i+1:]))
			}
		}
	}
	return usagef("unknown command %q", args[0])
}

func overview() string {
	text := "gmap finds where sequencing reads occur in a genome, exactly, with mismatches or with gaps.\n\nUsage: gmap COMMAND [flags] ARGUMENTS\n\nCommands:\n"
	for _, c := range commands() {
		text += fmt.Sprintf("  %-14s %s\n", c.name, c.summary)
	}
	return text + `
Example:
  gmap index ref.fa
  gmap map ref.fa.gmi reads.fq.gz -o reads.bam

'gmap COMMAND --help' describes a command, and 'gmap --version' prints the version.
`
}
