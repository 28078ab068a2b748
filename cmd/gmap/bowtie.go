package main

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/gmap/gmap/cmd/gmap/internal/bowtie"
	"github.com/gmap/gmap/index"
	"github.com/gmap/gmap/io/sam"
)

var bowtieCommand = &command{
	name:     "bowtie",
	summary:  "align reads with bowtie's flags and formats",
	imitates: (*app).bowtie,
}

var bowtieBuildCommand = &command{
	name:     "bowtie-build",
	summary:  "build an index with bowtie-build's flags",
	imitates: (*app).bowtieBuild,
}

// withLinkedCommand returns the arguments after the program's name. If that is
// the name of a program that gmap imitates, it is the command.
func withLinkedCommand(argv []string) []string {
	for _, c := range commands() {
		if c.imitates != nil && c.name == filepath.Base(argv[0]) {
			return append([]string{c.name}, argv[1:]...)
		}
	}
	return argv[1:]
}

// bowtieVersion has bowtie's version as its third word, which pipelines read.
func bowtieVersion(program string) string {
	return fmt.Sprintf("%s version %s (interface; gmap %s)\n", program, bowtie.Version, version)
}

func (app *app) bowtie(args []string) error {
	opts, err := bowtie.Parse(args)
	switch {
	case err != nil:
		return usageError{err}
	case opts.Help:
		return app.print(bowtie.Help())
	case opts.Version:
		return app.print(bowtieVersion("bowtie"))
	}
	opts.Threads = app.useThreads(opts.Threads)
	path, err := findBowtieIndex(opts.Prefix)
	if err != nil {
		return err
	}
	if err := app.declareInputs(append(opts.ReadFiles(), path)...); err != nil {
		return err
	}
	job := bowtie.Job{
		// As in bowtie, a name's extension asks for no compression.
		Create:  func(path string) (io.Writer, error) { return app.outputs.Create(path) },
		Warn:    app.warn,
		Program: sam.Program{Name: "gmap", Version: version, CommandLine: app.commandLine},
		Started: app.started,
	}
	if opts.Quiet {
		job.Warn = func(string) {}
	}
	for _, path := range opts.CopyFiles() {
		warnOfAlignmentName(job.Warn, path, "reads as they came", "--al, --un and --max copy reads, and -S writes SAM")
	}
	if extension(opts.Output) == ".bam" {
		warnOfAlignmentName(job.Warn, opts.Output, "text", "pipe the SAM of -S to samtools, or use 'gmap map'")
	}
	job.Output, err = job.Create(opts.Output)
	if err != nil {
		return err
	}
	job.Index, err = index.Open(path)
	if err != nil {
		return err
	}
	app.outputs.Require(job.Index.CheckUnchanged)
	if err := prepareForReads(job.Index, path, opts.ReadFiles(), opts.SharedIndex); err != nil {
		return err
	}
	report, err := opts.Align(job)
	if err != nil {
		return err
	}
	if err := app.outputs.Commit(); err != nil {
		return err
	}
	fmt.Fprint(os.Stderr, report)
	return nil
}

// findBowtieIndex looks where bowtie does: at the prefix, and then under $BOWTIE_INDEXES.
// It also takes the index's whole name, as gmap's other commands do.
func findBowtieIndex(prefix string) (string, error) {
	prefixes := []string{prefix}
	if folder := os.Getenv("BOWTIE_INDEXES"); folder != "" {
		prefixes = append(prefixes, filepath.Join(folder, prefix))
	}
	remedy := ""
	for _, p := range prefixes {
		switch {
		case isRegular(p + indexExtension):
			return p + indexExtension, nil
		case strings.HasSuffix(p, indexExtension) && isRegular(p):
			return p, nil
		case remedy == "" && (isRegular(p+".1.ebwt") || isRegular(p+".1.ebwtl")):
			remedy = fmt.Sprintf("make it from bowtie's own with: bowtie-inspect %s | gmap bowtie-build - %[1]s", shellWord(p))
		}
	}
	prefix = strings.TrimSuffix(prefix, indexExtension)
	// miRDeep2 looks for these first words.
	return "", fmt.Errorf("%s: there is no %s; %s", "Could not locate a Bowtie index", prefix+indexExtension,
		cmp.Or(remedy, "make it with: gmap bowtie-build REF.fa "+shellWord(prefix)))
}

var plainWord = regexp.MustCompile(`^[\w./+-]+$`)

// shellWord quotes a word if a shell needs that.
func shellWord(word string) string {
	if plainWord.MatchString(word) {
		return word
	}
	return quote(word)
}

func (app *app) bowtieBuild(args []string) error {
	opts, err := bowtie.ParseBuild(args)
	switch {
	case err != nil:
		return usageError{err}
	case opts.Help:
		return app.print(bowtie.BuildHelp())
	case opts.Version:
		return app.print(bowtieVersion("bowtie-build"))
	}
	app.quiet = opts.Quiet
	if err := app.declareInputs(opts.Files...); err != nil {
		return err
	}
	path := opts.Prefix + indexExtension
	out, err := app.outputs.Create(path)
	if err != nil {
		return err
	}
	build := index.BuildOptions{Threads: app.useThreads(opts.Threads)}
	bar := app.newProgress(&build)
	defer bar.close()
	builder, err := index.NewBuilder(build)
	if err != nil {
		return err
	}
	ref := bowtie.NewReference(builder, app.warn)
	digest, err := app.readBowtieReference(ref, opts)
	if err != nil {
		return err
	}
	builder.SetSource(digest)
	size, err := builder.WriteTo(out)
	if err != nil {
		return err
	}
	bar.close()
	return app.finish(fmt.Sprintf("%s: %s, %s, %s", path, plural(ref.Contigs, "contig"), plural(ref.Bases, "base"), plural(size, "byte")))
}

// readBowtieReference returns the digest of the files' bytes, one after the other.
func (app *app) readBowtieReference(ref *bowtie.Reference, opts *bowtie.BuildOptions) ([]byte, error) {
	hash := sha256.New()
	for _, path := range opts.Files {
		in, err := app.open(path)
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
