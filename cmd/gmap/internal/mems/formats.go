package mems

import (
	"github.com/gmap/gmap/cmd/gmap/internal/job/pipeline"
	"github.com/gmap/gmap/cmd/gmap/internal/write/paf"
	"github.com/gmap/gmap/index"
	"github.com/gmap/gmap/internal/decimal"
)

// A Format is a way to write MEMs.
type Format int

const (
	// PAF has a row of twelve columns for each MEM.
	PAF Format = iota
	// Mummer is the text of mummer -b -c -F.
	Mummer
)

func (f Format) String() string { return [...]string{"paf", "mummer"}[f] }

// mummerDigits is the least width of a number in Mummer.
const mummerDigits = 8

// A layout is what all of a job's writers share.
type layout struct {
	format    Format
	strand    index.Strand
	contigs   []index.Contig
	nameWidth int // of the longest contig name
}

func newLayout(format Format, strand index.Strand, contigs []index.Contig) *layout {
	l := &layout{format: format, strand: strand, contigs: contigs}
	for i := range contigs {
		l.nameWidth = max(l.nameWidth, len(contigs[i].Name))
	}
	return l
}

type writer struct {
	*layout
	*pipeline.Output
}

// startStrand comes before a query's MEMs on one strand, even if there are none.
func (w writer) startStrand(q query, strand index.Strand) {
	if w.format != Mummer || w.strand != index.BothStrands && w.strand != strand {
		return
	}
	w.Buf = append(append(w.Buf, "> "...), q.name...)
	if strand == index.Reverse {
		w.Buf = append(w.Buf, " Reverse"...)
	}
	w.Buf = append(w.Buf, '\n')
}

func (w writer) write(q query, m index.MEM) {
	if w.format == Mummer {
		w.Buf = w.appendMummer(w.Buf, m)
	} else {
		w.Buf = w.appendPAF(w.Buf, q, m)
	}
	w.SpillIfFull()
}

func (l *layout) appendPAF(b []byte, q query, m index.MEM) []byte {
	match := paf.Match{
		Query: q.name, QueryLength: q.length, QueryStart: m.Start,
		Contig: &l.contigs[m.Place.Contig], ContigStart: m.Place.Start,
		Length: m.End - m.Start, Reverse: m.Place.Reverse, MapQ: paf.NoMapQ,
	}
	return append(match.Append(b), '\n')
}

// appendMummer gives the 1-based positions of the reference's first base and of the query's base that pairs with it.
func (l *layout) appendMummer(b []byte, m index.MEM) []byte {
	name := l.contigs[m.Place.Contig].Name
	inQuery := m.Start + 1
	if m.Place.Reverse {
		inQuery = m.End
	}
	b = append(append(b, "  "...), name...)
	b = appendBlanks(b, l.nameWidth-len(name))
	for _, n := range [...]int{m.Place.Start + 1, inQuery, m.End - m.Start} {
		var room [32]byte
		digits := decimal.Append(room[:0], n)
		b = appendBlanks(b, 2+max(0, mummerDigits-len(digits)))
		b = append(b, digits...)
	}
	return append(b, '\n')
}

func appendBlanks(b []byte, n int) []byte {
	for range n {
		b = append(b, ' ')
	}
	return b
}
