package bowtieindex

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/gmap/gmap/index"
	"github.com/gmap/gmap/internal/byteclass"
	"github.com/gmap/gmap/io/fasta"
)

// A Reference hands contigs to a builder by bowtie-build's rules: names may be
// missing or repeated, whole header lines are kept, and a contig without a base
// is left out, which shows in the numbers of --refidx.
type Reference struct {
	Contigs, Bases int64
	// AmbiguousAsA is --ntoa, which as in bowtie-build spares what precedes a contig's first base.
	AmbiguousAsA bool

	builder *index.Builder
	warn    func(string)
	titles  map[string]string // by the name in the index, which no two share
	kept    []string          // the titles of the builder's contigs
	titled  bool              // one of those is more than its name
	name    string            // of the current contig
	started bool              // it has had a base, and the builder knows of it
	held    []byte            // its letters until then
	dropped int
}

// NewReference returns a Reference that fills builder.
func NewReference(builder *index.Builder, warn func(string)) *Reference {
	return &Reference{builder: builder, warn: warn, titles: map[string]string{}}
}

// Read adds the contigs of a FASTA file.
func (r *Reference) Read(file io.Reader, name string) error {
	rename := func(title string) string { return r.rename(strings.TrimLeft(title, " \t")) }
	return fasta.Read(r, file, name, fasta.Options{Warn: r.warn, Rename: rename})
}

// ReadSequences adds contigs that have no names.
func (r *Reference) ReadSequences(sequences []string) error {
	return r.Read(strings.NewReader(">\n"+strings.Join(sequences, "\n>\n")), "the command line")
}

// rename notes a header line, and gives its contig a name of its own.
func (r *Reference) rename(title string) string {
	number := strconv.Itoa(len(r.titles))
	name := cmp.Or(NameOf(title), number)
	for r.isTaken(name) {
		name += "_" + number
	}
	r.titles[name] = title
	return name
}

func (r *Reference) isTaken(name string) bool {
	_, taken := r.titles[name]
	return taken
}

// NameOf returns the first word of a header line.
func NameOf(title string) string {
	title = strings.TrimLeft(title, " \t")
	if end := strings.IndexAny(title, " \t"); end >= 0 {
		return title[:end]
	}
	return title
}

// StartContig and Write make a Reference a fasta.Sink.
func (r *Reference) StartContig(name string) error {
	r.endContig()
	r.name = name
	return nil
}

func (r *Reference) Write(letters []byte) (int, error) {
	before := 0 // the first base
	if !r.started {
		before = bytes.IndexAny(letters, bases)
		if before < 0 {
			r.held = append(r.held, letters...)
			return len(letters), nil
		}
		if err := r.start(); err != nil {
			return 0, err
		}
	}
	if r.AmbiguousAsA {
		r.held = append(r.held[:0], letters...)
		letters = r.held
		isBase.ReplaceOthers(letters[before:], 'A')
	}
	return r.add(letters)
}

func (r *Reference) add(letters []byte) (int, error) {
	r.Bases += int64(len(letters))
	return r.builder.Write(letters)
}

const bases = "ACGTUacgtu"

var isBase = byteclass.Of(bases)

// A titledSink takes the contigs of bowtie's files. Each has a base, so no N need be held back.
type titledSink struct{ *Reference }

func (s titledSink) StartContig(title string) error {
	return cmp.Or(s.Reference.StartContig(s.rename(title)), s.start())
}

func (r *Reference) start() error {
	r.started = true
	r.Contigs++
	if err := r.builder.StartContig(r.name); err != nil {
		return err
	}
	title := cmp.Or(r.titles[r.name], strconv.Itoa(len(r.kept)))
	r.kept = append(r.kept, title)
	r.titled = r.titled || title != r.name
	_, err := r.add(r.held)
	return err
}

func (r *Reference) endContig() {
	if !r.started && len(r.held) > 0 {
		r.dropped++
	}
	r.started = false
	r.held = r.held[:0]
}

// Finish comes after the last file.
func (r *Reference) Finish() error {
	r.endContig()
	if r.Contigs == 0 {
		return errors.New("the reference has no A, C, G or T")
	}
	if r.dropped > 0 {
		r.warn(fmt.Sprintf("contigs without any A, C, G or T are left out: %d", r.dropped))
	}
	if !r.titled {
		return nil
	}
	return r.builder.SetTitles(r.kept)
}
