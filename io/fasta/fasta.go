// Package fasta streams a reference out of a FASTA file, and refuses what could
// not serve as one.
//
// biogo's reader is not used: it takes comments, digits and a '>' in mid-line for
// bases, holds whole lines in memory and can drop an unterminated last line.
package fasta

import (
	"io"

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
	p := newParser(dst, input.NewScanner(r, name), opts)
	defer p.names.free()
	exhausted := memory.Catch(func() error {
		err = p.parse()
		return nil
	})
	if exhausted != nil {
		return &input.Error{File: name, Err: exhausted}
	}
	return err
}

func contigItem(name []byte) string {
	if len(name) == 0 {
		return ""
	}
	return "contig " + input.Quote(name)
}
