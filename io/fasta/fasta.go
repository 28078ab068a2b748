// Package fasta streams a reference out of a FASTA file, and refuses what could
// not serve as one.
//
// biogo parses the records. It takes comments, digits and a '>' in mid-line for
// bases, holds whole lines in memory and can drop an unterminated last line, so
// it is fed a checked and re-wrapped form of the file (clean.go).
package fasta

import (
	"bufio"
	"io"

	"github.com/biogo/biogo/alphabet"
	biofasta "github.com/biogo/biogo/io/seqio/fasta"
	"github.com/biogo/biogo/seq"
	"github.com/biogo/biogo/seq/linear"

	"github.com/gmap/gmap/internal/input"
	"github.com/gmap/gmap/internal/memory"
)

// A Sink receives a reference. StartContig is called for each contig that has
// bases, and then Write with them, piece by piece: letters in the case in which
// they came, '-', '.' and '*'.
type Sink interface {
	StartContig(name string) error
	io.Writer
}

// Options adjust Read. The zero value reads DNA and discards warnings.
type Options struct {
	Protein bool                 // do not refuse sequences that look like protein
	Warn    func(message string) // told of empty contigs, and of names that SAM forbids

	// Rename, if set, is given each header line without its '>', and returns the
	// contig's name in place of the line's first word.
	Rename func(title string) string
}

// Read sends the reference in r to dst, holding only the contigs' names in
// memory. r must give decompressed bytes. Errors call it by name, and wrap those
// of r and dst. After an error, dst may hold part of the reference.
func Read(dst Sink, r io.Reader, name string, opts Options) (err error) {
	text := newCleaner(input.NewScanner(r, name), opts)
	defer text.names.free()
	exhausted := memory.Catch(func() error {
		err = forward(dst, text, name)
		return nil
	})
	if exhausted != nil {
		return &input.Error{File: name, Err: exhausted}
	}
	return err
}

// forward passes the cleaned records through biogo to dst.
func forward(dst Sink, text *cleaner, name string) error {
	out := &forwarder{dst: dst}
	records := biofasta.NewReader(bufio.NewReaderSize(untilFailure{text, out}, 2*lineWidth), out)
	for {
		_, err := records.Read()
		switch {
		case out.err != nil:
			return &input.Error{File: name, Item: contigItem([]byte(out.name)), Err: out.err}
		case err == nil:
		case text.err == io.EOF && err == io.EOF:
			return nil
		case text.err != nil && text.err != io.EOF:
			return text.err // biogo may have swallowed it
		default:
			return &input.Error{File: name, Err: err}
		}
	}
}

// A forwarder is the sequence that biogo fills, for every record. It keeps
// nothing but the sink's first error, which biogo would discard.
type forwarder struct {
	*linear.Seq // nil: biogo's reader calls only the methods below
	dst         Sink
	name        string
	err         error
}

func (f *forwarder) Clone() seq.Sequence { return f }

func (f *forwarder) SetName(name string) error {
	if f.err == nil {
		f.name, f.err = name, f.dst.StartContig(name)
	}
	return nil
}

func (f *forwarder) SetDescription(string) error { return nil }

func (f *forwarder) AppendLetters(letters ...alphabet.Letter) error {
	if f.err == nil {
		_, f.err = f.dst.Write(alphabet.LettersToBytes(letters))
	}
	return nil
}

// untilFailure cuts biogo's input off once the sink has failed.
type untilFailure struct {
	r   io.Reader
	out *forwarder
}

func (u untilFailure) Read(p []byte) (int, error) {
	if u.out.err != nil {
		return 0, u.out.err
	}
	return u.r.Read(p)
}

func contigItem(name []byte) string {
	if len(name) == 0 {
		return ""
	}
	return "contig " + input.Quote(name)
}
