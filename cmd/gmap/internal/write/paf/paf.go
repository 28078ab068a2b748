// Package paf writes matches in the pairwise mapping format of minimap2.
package paf

import (
	"github.com/gmap/gmap/index"
	"github.com/gmap/gmap/internal/decimal"
	"github.com/gmap/gmap/internal/nucleotide"
)

// NoMapQ says that a match has no mapping quality.
const NoMapQ = 255

// A Match is a stretch of a query that is aligned to one of a contig.
type Match struct {
	Query       []byte // its name
	QueryLength int
	QueryStart  int
	Contig      *index.Contig
	ContigStart int
	Length      int // bases that face each other
	Reverse     bool
	MapQ        uint8

	Mismatches, Inserted, Deleted int // bases; all 0 for an exact match
}

// Append appends the twelve columns. The caller adds any tags, and ends the line.
func (m *Match) Append(dst []byte) []byte {
	dst = append(dst, m.Query...)
	dst = appendFields(dst, m.QueryLength, m.QueryStart, m.QueryStart+m.Length+m.Inserted)
	dst = append(dst, '\t', nucleotide.Sign(m.Reverse), '\t')
	dst = append(dst, m.Contig.Name...)
	dst = appendFields(dst, m.Contig.Length, m.ContigStart, m.ContigStart+m.Length+m.Deleted)
	return appendFields(dst, m.Length-m.Mismatches, m.Length+m.Inserted+m.Deleted, int(m.MapQ))
}

func appendFields(dst []byte, a, b, c int) []byte {
	dst = decimal.AppendField(dst, a)
	dst = decimal.AppendField(dst, b)
	return decimal.AppendField(dst, c)
}
