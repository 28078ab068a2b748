package bowtie

import (
	"fmt"
	"io"
	"os"
	"path/filepath"

	"github.com/gmap/gmap/cmd/gmap/internal/cli"
	"github.com/gmap/gmap/cmd/gmap/internal/job"
	"github.com/gmap/gmap/io/sam"
)

// Command is 'gmap bowtie'.
var Command = &cli.Command{
	Name:     "bowtie",
	Summary:  "align reads with bowtie's flags and formats",
	Imitates: runAlign,
}

// printVersion prints bowtie's version as the third word, which pipelines read.
// Through a link a line comes first that is the real program's, for those that read more.
func printVersion(app *cli.App, command, realProgram string) error {
	text := fmt.Sprintf("%s version %s (interface; gmap %s)\n", command, imitatedVersion, cli.Version)
	if filepath.Base(os.Args[0]) == command {
		text = fmt.Sprintf("%s version %s\n%s", realProgram, imitatedVersion, text)
	}
	return app.Print(text)
}

func runAlign(app *cli.App, args []string) error {
	opts, err := Parse(args)
	switch {
	case err != nil:
		return cli.Usagef("%w", err)
	case opts.Help:
		return app.Print(Help())
	case opts.Version:
		return printVersion(app, "bowtie", "bowtie-align-s")
	}
	opts.Threads = app.UseThreads(opts.Threads)
	app.Quiet = opts.Quiet
	warn := app.Warn
	if opts.Quiet {
		warn = func(string) {}
	}
	source, err := findIndex(app, opts.Prefix, opts.LargeIndex, warn)
	if err != nil {
		return err
	}
	if err := app.DeclareInputs(opts.ReadFiles()...); err != nil {
		return err
	}
	j := Job{
		// As in bowtie, a name's extension asks for no compression.
		Create:  func(path string) (io.Writer, error) { return app.Outputs.Create(path) },
		Warn:    warn,
		Program: sam.Program{Name: "gmap", Version: cli.Version, CommandLine: app.CommandLine},
		Started: app.Started,
	}
	for _, path := range opts.CopyFiles() {
		cli.WarnOfAlignmentName(j.Warn, path, "reads as they came", "--al, --un and --max copy reads, and -S writes SAM")
	}
	if cli.Extension(opts.Output) == ".bam" {
		cli.WarnOfAlignmentName(j.Warn, opts.Output, "text", "pipe the SAM of -S to samtools, or use 'gmap map'")
	}
	j.Output, err = j.Create(opts.Output)
	if err != nil {
		return err
	}
	if err := opts.CheckOutput(); err != nil {
		return err
	}
	j.Index, err = job.OpenSource(app, source)
	if err != nil {
		return err
	}
	if err := job.PrepareForReads(j.Index, source.Path, opts.ReadFiles(), opts.SharedIndex); err != nil {
		return err
	}
	report, err := opts.Align(j)
	if err != nil {
		return err
	}
	if err := app.Outputs.Commit(); err != nil {
		return err
	}
	fmt.Fprint(os.Stderr, report)
	return nil
}
