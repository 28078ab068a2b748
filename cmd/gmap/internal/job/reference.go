package job

import (
	"bytes"
	"cmp"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/gmap/gmap/cmd/gmap/internal/cli"
	"github.com/gmap/gmap/cmd/gmap/internal/prefix"
	"github.com/gmap/gmap/index"
	"github.com/gmap/gmap/internal/input"
)

// indexFile returns INDEX.gmi for an INDEX that does not exist beside that file.
func indexFile(path string) string {
	if _, err := os.Stat(path); err != nil && path != "-" && input.IsRegular(path+prefix.Extension) {
		return path + prefix.Extension
	}
	return path
}

// DeclareIndex is DeclareInputs for a command whose first input is an INDEX argument.
func DeclareIndex(app *cli.App, path string, others ...string) error {
	app.Outputs.Protect(path + prefix.Extension)
	return app.DeclareInputs(append([]string{indexFile(path)}, others...)...)
}

// LoadIndex returns the index for an INDEX argument. No output is committed if its file changes meanwhile.
func LoadIndex(app *cli.App, path string, engine index.Engine) (*index.Index, error) {
	return loadIndex(app, path, engine, false)
}

func loadIndex(app *cli.App, path string, engine index.Engine, takesPrefix bool) (*index.Index, error) {
	x, err := resolveIndex(app, indexFile(path), engine, takesPrefix)
	if err == nil {
		app.Outputs.Require(x.CheckUnchanged)
	}
	return x, err
}

// resolveIndex takes an index, or a FASTA file. The latter stands for
// the index beside it if that was built from the same bytes, and is otherwise indexed in memory.
func resolveIndex(app *cli.App, path string, engine index.Engine, takesPrefix bool) (*index.Index, error) {
	reason := "it is not a file with an index beside it"
	if path == "-" && input.IsRegular(cli.StandardInput) {
		if x, err := index.Open(cli.StandardInput); !errors.Is(err, index.ErrNotIndex) {
			return x, err
		}
	}
	if input.IsRegular(path) {
		x, err := index.Open(path)
		if !errors.Is(err, index.ErrNotIndex) || strings.HasSuffix(path, prefix.Extension) {
			return x, err
		}
		x, reason, err = indexBeside(app, path)
		if x == nil && err == nil && takesPrefix && engine != index.EngineHeavyPath {
			x = bwaIndexBeside(app, path)
		}
		if x != nil || err != nil {
			return x, err
		}
	}

	opts := index.BuildOptions{Threads: app.Threads}
	if engine == index.EngineHeavyPath {
		opts.Kind = index.KindHeavyPath
	}
	bar := newProgress(app, &opts)
	defer bar.close()
	ref, err := ReadReference(app, path, opts, false)
	if kind, ok := errors.AsType[*input.KindError](err); ok && kind.Found == input.Index {
		return nil, fmt.Errorf("%s: an index is mapped into memory, so it cannot be compressed or come through a pipe; save it as a plain file", path)
	}
	if err != nil {
		return nil, err
	}
	app.Note("indexing %s in memory, as %s; 'gmap index' saves an index", ref.name, reason)
	return ref.Build()
}

// indexBeside returns the index of a FASTA file, or the reason why there is none to use.
func indexBeside(app *cli.App, path string) (x *index.Index, reason string, err error) {
	beside := path + prefix.Extension
	if !input.IsRegular(beside) {
		return nil, "there is no " + beside, nil
	}
	x, err = index.Open(beside)
	if err != nil {
		return nil, fmt.Sprintf("its index cannot be used (%v)", err), nil
	}
	digest, err := digestOf(app, path)
	if err == nil && bytes.Equal(digest, x.Info().Source) {
		return x, "", nil
	}
	x.Close()
	return nil, beside + " was built from other bytes", err
}

func digestOf(app *cli.App, path string) ([]byte, error) {
	in, err := app.Open(path)
	if err != nil {
		return nil, err
	}
	defer in.Close()
	hash := sha256.New()
	_, err = io.CopyBuffer(hash, in, make([]byte, 256<<10))
	return hash.Sum(nil), err
}

// StartQuery creates the output of a command that has only one, and then loads its index.
func StartQuery(app *cli.App, engine index.Engine, path string, otherInputs ...string) (io.Writer, *index.Index, error) {
	if err := DeclareIndex(app, path, otherInputs...); err != nil {
		return nil, nil, err
	}
	out, err := app.CreateText(cmp.Or(app.Output, "-"))
	if err != nil {
		return nil, nil, err
	}
	x, err := LoadIndex(app, path, engine)
	return out, x, err
}
