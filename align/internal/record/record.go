// Package record is the aligner's last stage. It spells out a chosen hit: its CIGAR with each gap moved left, its MD and its NM.
package record

import (
	"slices"

	"github.com/gmap/gmap/align/internal/cigar"
	"github.com/gmap/gmap/align/internal/diagonal"
	"github.com/gmap/gmap/align/internal/dp"
	"github.com/gmap/gmap/align/internal/hit"
	"github.com/gmap/gmap/align/internal/reference"
	"github.com/gmap/gmap/internal/decimal"
)

// A Record has the fields of that name in an align.Alignment.
type Record struct {
	CIGAR        []uint32
	MD           []byte
	Edits, Score int
}

// A Writer holds the memory of its records. When a list grows, earlier records keep its old array.
type Writer struct {
	rules    *hit.Rules
	ref      *reference.Reader
	comparer diagonal.Comparer
	joiner   *dp.Joiner

	ops    []uint32 // of the record being written
	cigars []uint32
	mds    []byte
}

// New returns a writer for one goroutine.
func New(rules *hit.Rules, ref *reference.Reader) *Writer {
	return &Writer{rules: rules, ref: ref, joiner: dp.NewJoiner(rules.Scores)}
}

// Reset frees the memory of all records for the next ones.
func (w *Writer) Reset() { w.cigars, w.mds = w.cigars[:0], w.mds[:0] }

// Write returns the record of one of a read's hits.
func (w *Writer) Write(r *hit.Set, h *hit.Hit) (record Record) {
	bases := h.InRead.Of(r.Strand(h.Reverse()))
	text := w.textOf(r, h)
	if h.HasGaps() {
		w.ops = cigar.LeftAlign(w.ops, w.joiner.Join(r.Ops(h), bases, text), bases, text)
	} else {
		w.ops = cigar.Append(w.ops[:0], cigar.Match, len(bases))
	}
	w.describe(&record, w.ops, bases, text)

	first := len(w.cigars)
	w.cigars = appendClip(w.cigars, h.InRead.Start)
	w.cigars = append(w.cigars, w.ops...)
	w.cigars = appendClip(w.cigars, r.Length()-h.InRead.End)
	record.CIGAR = slices.Clip(w.cigars[first:])
	return record
}

// textOf returns the stretch of its contig that a hit aligns.
func (w *Writer) textOf(r *hit.Set, h *hit.Hit) []byte {
	if kept := &r.BestText; kept.Total > hit.NoScore && kept.Diagonal == h.First && !h.HasGaps() {
		return h.InRead.Of(kept.Letters)
	}
	return w.ref.Text(h.Contig(), h.InContig())
}

func appendClip(ops []uint32, length int) []uint32 {
	if length == 0 {
		return ops
	}
	return append(ops, cigar.Op(cigar.Clip, length))
}

// describe gives an alignment of bases to text its MD, edits and score.
func (w *Writer) describe(record *Record, ops []uint32, bases, text []byte) {
	md := w.mds
	matched := 0 // since the last letter of md
	for _, op := range ops {
		kind, length := cigar.Split(op)
		if kind != cigar.Match {
			record.Edits += length
			record.Score -= w.rules.Gap(length)
		}
		switch kind {
		case cigar.Insertion:
			bases = bases[length:]
		case cigar.Deletion:
			md = append(decimal.Append(md, matched), '^')
			md = appendLetters(md, text[:length]...)
			matched = 0
			text = text[length:]
		default:
			record.Score += length * w.rules.Match
			at := 0
			for _, offset := range w.comparer.Mismatches(bases[:length], text) {
				if bases[offset] == text[offset] && text[offset] != 'N' {
					continue // samtools calmd takes two equal ambiguity codes for a match
				}
				record.Edits++
				record.Score -= w.rules.Match + w.rules.MismatchCost(bases[offset], text[offset])
				md = appendLetters(decimal.Append(md, matched+int(offset)-at), text[offset])
				matched, at = 0, int(offset)+1
			}
			matched += length - at
			bases, text = bases[length:], text[length:]
		}
	}
	md = decimal.Append(md, matched)
	record.MD = slices.Clip(md[len(w.mds):])
	w.mds = md
}

// appendLetters appends letters of the reference to MD, which has no place for '-', '.' or '*'.
func appendLetters(md []byte, letters ...byte) []byte {
	for _, letter := range letters {
		if letter < 'A' {
			letter = 'N'
		}
		md = append(md, letter)
	}
	return md
}
