package job

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"strings"

	"github.com/gmap/gmap/cmd/gmap/internal/cli"
	"github.com/gmap/gmap/index"
	"github.com/gmap/gmap/internal/input"
	"github.com/gmap/gmap/io/fasta"
)

// A Reference is a builder that counts what it is given.
type Reference struct {
	*index.Builder
	Contigs, Bases int64

	name    string            // of its file
	titleOf map[string]string // header lines by name, if they are kept; the reader is ahead of the builder
	titles  []string          // by contig
}

func (r *Reference) StartContig(name string) error {
	r.Contigs++
	if r.titleOf != nil {
		r.titles = append(r.titles, r.titleOf[name])
	}
	return r.Builder.StartContig(name)
}

func (r *Reference) Write(letters []byte) (int, error) {
	r.Bases += int64(len(letters))
	return r.Builder.Write(letters)
}

// ReadReference streams a FASTA file into a new builder.
func ReadReference(app *cli.App, path string, opts index.BuildOptions, keepTitles bool) (*Reference, error) {
	builder, err := index.NewBuilder(opts)
	if err != nil {
		return nil, err
	}
	in, err := app.Open(path)
	if err != nil {
		return nil, err
	}
	ref, hash := &Reference{Builder: builder, name: in.Name()}, sha256.New()
	in.Tee(hash)
	rules := fasta.Options{Protein: opts.Alphabet == index.Protein, Warn: app.Warn}
	if keepTitles {
		ref.titleOf = map[string]string{}
		rules.Rename = func(title string) string {
			name, _, _ := input.SplitHeader([]byte(">" + title))
			ref.titleOf[string(name)] = strings.TrimSpace(title)
			return title
		}
	}
	if err := fasta.Read(ref, in, in.Name(), rules); err != nil {
		return nil, err
	}
	builder.SetSource(hash.Sum(nil))
	return ref, cmp.Or(builder.SetTitles(ref.titles), in.Close())
}

// Build writes the index of the reference that read returns, and returns the run's summary.
func Build(app *cli.App, path string, opts index.BuildOptions, read func(index.BuildOptions) (*Reference, error)) (summary string, err error) {
	out, err := app.Create(path)
	if err != nil {
		return "", err
	}
	opts.Threads = app.Threads
	bar := newProgress(app, &opts)
	defer bar.close()
	ref, err := read(opts)
	if err != nil {
		return "", err
	}
	size, err := ref.WriteTo(out)
	if err != nil {
		return "", err
	}
	letter := "base"
	if opts.Alphabet != index.DNA {
		letter = "residue"
	}
	summary = fmt.Sprintf("%s: %s, %s, %s", path, cli.Plural(ref.Contigs, "contig"), cli.Plural(ref.Bases, letter), cli.Plural(size, "byte"))
	return summary, app.Outputs.Commit()
}
