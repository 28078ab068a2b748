package bowtie

import (
	"cmp"
	"crypto/sha256"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/gmap/gmap/cmd/gmap/internal/bowtie/bowtieindex"
	"github.com/gmap/gmap/cmd/gmap/internal/cli"
	"github.com/gmap/gmap/cmd/gmap/internal/job"
	"github.com/gmap/gmap/cmd/gmap/internal/prefix"
	"github.com/gmap/gmap/index"
)

// BuildCommand is 'gmap bowtie-build'.
var BuildCommand = &cli.Command{
	Name:     "bowtie-build",
	Summary:  "build an index with bowtie-build's flags",
	Imitates: runBuild,
}

// InspectCommand is 'gmap bowtie-inspect'.
var InspectCommand = &cli.Command{
	Name:     "bowtie-inspect",
	Summary:  "print an index's reference with bowtie-inspect's flags",
	Imitates: runInspect,
}

// findIndex returns the index that a prefix stands for, whose files no output may then replace.
func findIndex(app *cli.App, name string, large bool, warn func(string)) (*prefix.Source, error) {
	var remedy error
	for _, p := range bowtiePrefixes(name) {
		source, err := bowtieindex.Format(large).At(p).Find(warn)
		if err == nil {
			app.Outputs.Protect(source.Files()...)
		}
		if !errors.Is(err, prefix.ErrNotFound) {
			return source, err
		}
		remedy = cmp.Or(remedy, bowtieindex.OfBowtie2(p))
	}
	if remedy == nil {
		name = strings.TrimSuffix(name, prefix.Extension)
		remedy = fmt.Errorf("there is no %s; make it with: gmap bowtie-build REF.fa %s", name+prefix.Extension, shellWord(name))
	}
	// miRDeep2 looks for these first words.
	return nil, fmt.Errorf("%s: %w", "Could not locate a Bowtie index", remedy)
}

// bowtiePrefixes are where bowtie looks: at the prefix, in indexes/ beside the program, and
// under $BOWTIE_INDEXES. The program is both the link that was started and its target.
func bowtiePrefixes(prefix string) []string {
	prefixes := []string{prefix}
	started, _ := exec.LookPath(os.Args[0])
	target, _ := filepath.EvalSymlinks(started)
	for _, program := range []string{started, target} {
		if program != "" {
			prefixes = append(prefixes, filepath.Join(filepath.Dir(program), "indexes", prefix))
		}
	}
	if folder := os.Getenv("BOWTIE_INDEXES"); folder != "" {
		prefixes = append(prefixes, filepath.Join(folder, prefix))
	}
	return prefixes
}

var plainWord = regexp.MustCompile(`^[\w./+-]+$`)

// shellWord quotes a word if a shell needs that.
func shellWord(word string) string {
	if plainWord.MatchString(word) {
		return word
	}
	return cli.Quote(word)
}

func runInspect(app *cli.App, args []string) error {
	opts, err := ParseInspect(args)
	switch {
	case err != nil:
		return cli.Usagef("%w", err)
	case opts.Help:
		return app.Print(InspectHelp())
	case opts.Version:
		return printVersion(app, "bowtie-inspect", "bowtie-inspect")
	}
	source, err := findIndex(app, opts.Prefix, opts.LargeIndex, app.Warn)
	if err != nil {
		return err
	}
	out, err := app.Outputs.Create("-")
	if err != nil {
		return err
	}
	if err := bowtieindex.Inspect(out, source, opts.Inspection); err != nil {
		return err
	}
	return app.Outputs.Commit()
}

func runBuild(app *cli.App, args []string) error {
	opts, err := ParseBuild(args)
	switch {
	case err != nil:
		return cli.Usagef("%w", err)
	case opts.Help:
		return app.Print(BuildHelp())
	case opts.Version:
		return printVersion(app, "bowtie-build", "bowtie-build")
	}
	app.Quiet = opts.Quiet
	if err := app.DeclareInputs(opts.Files...); err != nil {
		return err
	}
	app.UseThreads(opts.Threads)
	return job.BuildAtPrefix(app, bowtieindex.Format(false).At(opts.Prefix), func(build index.BuildOptions) (*job.Reference, error) {
		builder, err := index.NewBuilder(build)
		if err != nil {
			return nil, err
		}
		ref := bowtieindex.NewReference(builder, app.Warn)
		ref.AmbiguousAsA = opts.AmbiguousAsA
		digest, err := readBuildReference(app, ref, opts)
		if !opts.AmbiguousAsA { // or other commands would take the index for its FASTA
			builder.SetSource(digest)
		}
		return &job.Reference{Builder: builder, Contigs: ref.Contigs, Bases: ref.Bases}, err
	})
}

// readBuildReference returns the digest of the files' bytes, one after the other.
func readBuildReference(app *cli.App, ref *bowtieindex.Reference, opts *BuildOptions) ([]byte, error) {
	hash := sha256.New()
	for _, path := range opts.Files {
		in, err := app.Open(path)
		if err != nil {
			return nil, err
		}
		in.Tee(hash)
		if err := cmp.Or(ref.Read(in, in.Name()), in.Close()); err != nil {
			return nil, err
		}
	}
	if len(opts.Sequences) > 0 {
		if err := ref.ReadSequences(opts.Sequences); err != nil {
			return nil, err
		}
	}
	return hash.Sum(nil), ref.Finish()
}
