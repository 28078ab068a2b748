// Package reference reads the index's text for the aligner's stages.
package reference

import (
	"github.com/gmap/gmap/align/internal/hit"
	"github.com/gmap/gmap/index"
)

// A Reader keeps the first error of its index, so that the stages need not pass errors on.
type Reader struct {
	Index      *index.Index
	Contigs    []index.Contig
	Alternates []bool // by contig, or nil
	Err        error
	letters    []byte
}

// New returns a reader for one goroutine.
func New(x *index.Index) *Reader { return &Reader{Index: x, Contigs: x.Contigs()} }

// Keep keeps an error, and reports whether there has been none.
func (f *Reader) Keep(err error) (ok bool) {
	if f.Err == nil {
		f.Err = err
	}
	return f.Err == nil
}

// IsAlternate reports whether a contig is an ALT contig.
func (f *Reader) IsAlternate(contig int) bool { return f.Alternates != nil && f.Alternates[contig] }

// Clamp returns the part of a stretch that lies on a contig.
func (f *Reader) Clamp(contig int, s hit.Span) hit.Span {
	length := f.Contigs[contig].Length
	return hit.Between(min(max(s.Start, 0), length), min(max(s.End, 0), length))
}

// Text returns a stretch of a contig, with zeros for what lies beyond it. It is valid until the next call.
func (f *Reader) Text(contig int, s hit.Span) []byte {
	letters := f.letters[:0]
	if inside := f.Clamp(contig, s); inside.Length() > 0 {
		var err error
		letters = append(letters, make([]byte, inside.Start-s.Start)...)
		letters, err = f.Index.Extract(letters, contig, inside.Start, inside.End)
		f.Keep(err)
	}
	f.letters = append(letters, make([]byte, s.Length()-len(letters))...)
	return f.letters
}
