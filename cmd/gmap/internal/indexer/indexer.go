// Package indexer is the command index.
package indexer

import (
	"os"
	"strings"

	"github.com/spf13/pflag"

	"github.com/gmap/gmap/cmd/gmap/internal/cli"
	"github.com/gmap/gmap/cmd/gmap/internal/job"
	"github.com/gmap/gmap/cmd/gmap/internal/prefix"
	"github.com/gmap/gmap/index"
)

// Command is 'gmap index'.
var Command = &cli.Command{
	Name:     "index",
	Summary:  "build the index of a reference",
	Operands: "REF.fa",
	MinArgs:  1,
	MaxArgs:  1,
	Details:  "Build the index of a FASTA file, which may be compressed. The same input gives the same bytes.",
	Example:  "gmap index --memory 8G GRCh38.fa.gz -o GRCh38.gmi",
	Define: func(app *cli.App, flags *pflag.FlagSet) func([]string) error {
		var opts index.BuildOptions
		flags.Var(cli.OneOf(&opts.Kind, index.KindCompact, index.KindCompressed, index.KindHeavyPath),
			"kind", "compressed is the smallest; heavy-path adds an engine to compact")
		flags.Var(cli.OneOf(&opts.Alphabet, index.DNA, index.Protein), "alphabet", "proteins serve find and extract only")
		flags.Var(cli.Number(&opts.Sample, 1), "sample", "sample the suffix array every `B` positions; more is smaller and slower (default: by kind)")
		flags.Func("memory", "cap peak memory at `SIZE`, such as 8G", func(text string) (err error) {
			opts.Memory, err = cli.ParseSize(text)
			return err
		})
		cli.PathVar(flags, &app.Output, "output", "o", "write to `FILE` instead of REF.fa.gmi")
		return func(args []string) error { return buildIndex(app, args[0], opts) }
	},
}

func buildIndex(app *cli.App, path string, opts index.BuildOptions) error {
	if opts.Sample > index.MaxSample {
		return cli.Usagef("--sample is at most %d", index.MaxSample)
	}
	if app.Output == "" {
		if isStream(path) {
			return cli.Usagef("a reference that comes through a pipe needs -o to name its index")
		}
		app.Output = path + prefix.Extension
	}
	if err := app.DeclareInputs(path); err != nil {
		return err
	}
	if cli.IsGzipName(app.Output) {
		return cli.Usagef("an index cannot be compressed, as the name %s asks; --kind compressed makes a small one", app.Output)
	}
	summary, err := job.Build(app, app.Output, opts, func(opts index.BuildOptions) (*job.Reference, error) {
		return job.ReadReference(app, path, opts, false)
	})
	if err == nil {
		app.Summarize(summary)
	}
	return err
}

// isStream reports whether path names a pipe or a descriptor, beside which no index belongs.
func isStream(path string) bool {
	info, err := os.Stat(path)
	return path == "-" || path == cli.StandardInput || strings.HasPrefix(path, "/dev/fd/") ||
		err == nil && !info.Mode().IsRegular() && !info.IsDir()
}
