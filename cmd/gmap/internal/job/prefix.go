package job

import (
	"cmp"
	"errors"
	"os"

	"github.com/gmap/gmap/cmd/gmap/internal/cli"
	"github.com/gmap/gmap/cmd/gmap/internal/prefix"
	"github.com/gmap/gmap/index"
	"github.com/gmap/gmap/internal/input"
	"github.com/gmap/gmap/io/fasta"
)

// OpenSource returns the index that answers for another aligner's prefix, as LoadIndex does for an INDEX.
func OpenSource(app *cli.App, source *prefix.Source) (*index.Index, error) {
	x, err := source.Open(index.BuildOptions{Threads: app.Threads}, app.Notify)
	if err == nil {
		app.Outputs.Require(x.CheckUnchanged)
	}
	return x, err
}

// declareIndex is DeclareIndex for an INDEX that may be a prefix of bwa's.
func (j *ReadsJob) declareIndex(path string, others []string) (err error) {
	if _, missing := os.Stat(path); missing != nil && path != "-" && j.TakesPrefix {
		j.Source, err = prefix.FindBWA(path, j.App.Warn)
		if err != nil && !errors.Is(err, prefix.ErrNotFound) {
			return err
		}
	}
	if j.Source == nil {
		return DeclareIndex(j.App, path, others...)
	}
	j.App.Outputs.Protect(j.Source.Files()...)
	return j.App.DeclareInputs(others...)
}

// bwaIndexBeside returns the index at the prefix that a FASTA file's name is to bwa, if it is of that file, and else nil.
func bwaIndexBeside(app *cli.App, path string) *index.Index {
	if !input.IsRegular(path+".pac") && !input.IsRegular(path+".64.pac") {
		return nil
	}
	source, err := prefix.FindBWA(path, app.Warn)
	if err != nil {
		return nil // the FASTA itself can still answer
	}
	x, err := source.Open(index.BuildOptions{Threads: app.Threads}, app.Notify)
	if err != nil {
		return nil
	}
	copyFASTA := func(sink fasta.Sink) error {
		in, err := app.Open(path)
		if err != nil {
			return err
		}
		return cmp.Or(fasta.Read(sink, in, path, fasta.Options{}), in.Close())
	}
	if !prefix.Holds(x, copyFASTA, false) {
		x.Close()
		return nil
	}
	return x
}

// BuildAtPrefix builds the index of the reference that read returns, and gives it the file names of another aligner.
func BuildAtPrefix(app *cli.App, at prefix.Prefix, read func(index.BuildOptions) (*Reference, error)) error {
	if err := at.Prepare(); err != nil {
		return err
	}
	path := at.Name + prefix.Extension
	summary, err := Build(app, path, index.BuildOptions{}, read)
	if err != nil {
		return err
	}
	if err := at.Publish(app.Warn); err != nil {
		return err
	}
	app.Summarize(summary)
	return nil
}
