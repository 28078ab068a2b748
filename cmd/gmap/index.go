package main

import (
	"fmt"
	"os"
	"strings"

	"github.com/spf13/pflag"

	"github.com/gmap/gmap/index"
)

var indexCommand = &command{
	name:     "index",
	summary:  "build the index of a reference",
	operands: "REF.fa",
	minArgs:  1,
	maxArgs:  1,
	details:  "Build the index of a FASTA file, which may be compressed. The same input gives the same bytes.",
	example:  "gmap index --memory 8G GRCh38.fa.gz -o GRCh38.gmi",
	define: func(app *app, flags *pflag.FlagSet) func([]string) error {
		var opts index.BuildOptions
		flags.Var(oneOf(&opts.Kind, index.KindCompact, index.KindCompressed, index.KindHeavyPath),
			"kind", "compressed is the smallest; heavy-path adds an engine to compact")
		flags.Var(oneOf(&opts.Alphabet, index.DNA, index.Protein), "alphabet", "proteins serve find and extract only")
		flags.Var(&number{&opts.Sample, 1}, "sample", "sample the suffix array every `B` positions; more is smaller and slower (default: by kind)")
		flags.Func("memory", "cap peak memory at `SIZE`, such as 8G", func(text string) (err error) {
			opts.Memory, err = parseSize(text)
			return err
		})
		pathVar(flags, &app.output, "output", "o", "write to `FILE` instead of REF.fa.gmi")
		return func(args []string) error { return app.buildIndex(args[0], opts) }
	},
}

func (app *app) buildIndex(path string, opts index.BuildOptions) error {
	if opts.Sample > index.MaxSample {
		return usagef("--sample is at most %d", index.MaxSample)
	}
	if app.output == "" {
		if isStream(path) {
			return usagef("a reference that comes through a pipe needs -o to name its index")
		}
		app.output = path + indexExtension
	}
	if err := app.declareInputs(path); err != nil {
		return err
	}
	if isGzipName(app.output) {
		return usagef("an index cannot be compressed, as the name %s asks; --kind compressed makes a small one", app.output)
	}
	out, err := app.create(app.output)
	if err != nil {
		return err
	}
	opts.Threads = app.threads
	bar := app.newProgress(&opts)
	defer bar.close()
	ref, err := app.readReference(path, opts)
	if err != nil {
		return err
	}
	size, err := ref.WriteTo(out)
	if err != nil {
		return err
	}
	bar.close()
	return app.finish(fmt.Sprintf("%s: %s, %s, %s", app.output, plural(ref.contigs, "contig"), plural(ref.bases, letterNoun(opts.Alphabet)), plural(size, "byte")))
}

// isStream reports whether path names a pipe or a descriptor, beside which no index belongs.
func isStream(path string) bool {
	info, err := os.Stat(path)
	return path == "-" || path == standardInput || strings.HasPrefix(path, "/dev/fd/") ||
		err == nil && !info.Mode().IsRegular() && !info.IsDir()
}

func letterNoun(alphabet index.Alphabet) string {
	if alphabet == index.DNA {
		return "base"
	}
	return "residue"
}
