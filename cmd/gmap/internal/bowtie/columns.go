package bowtie

import (
	"github.com/gmap/gmap/cmd/gmap/internal/placing"
	"github.com/gmap/gmap/internal/decimal"
	"github.com/gmap/gmap/internal/nucleotide"
	"github.com/gmap/gmap/io/fastq"
)

// The columns of bowtie's default format.
const (
	nameColumn = iota
	strandColumn
	contigColumn
	offsetColumn
	basesColumn
	qualitiesColumn
	othersColumn
	mismatchesColumn
	columnCount
)

// A columnFormat writes bowtie's default format.
type columnFormat struct {
	*Options
	contigs *contigNames
	counter *stretchCounter
	bases   []byte // the read as the forward strand spells it
}

func (f *columnFormat) appendUnaligned(dst []byte, _ *fastq.Record) []byte { return dst }

func (f *columnFormat) appendAlignment(dst []byte, a *alignment) []byte {
	start := len(dst)
	for column, suppressed := range f.report.suppressed {
		if !suppressed {
			dst = append(f.appendColumn(dst, column, a), '\t')
		}
	}
	if len(dst) > start {
		dst = dst[:len(dst)-1]
	}
	return append(dst, '\n')
}

func (f *columnFormat) appendColumn(dst []byte, column int, a *alignment) []byte {
	switch column {
	case nameColumn:
		return f.reads.format.appendName(dst, a.read.Record)
	case strandColumn:
		return append(dst, nucleotide.Sign(a.Reverse))
	case contigColumn:
		return f.contigs.appendLabel(dst, a.Contig)
	case offsetColumn:
		return decimal.Append(dst, a.Start+f.report.offsetBase)
	case basesColumn:
		return nucleotide.Append(dst, a.read.Pattern, a.Reverse)
	case qualitiesColumn:
		return f.reads.appendQualities(dst, a.read.Record, a.Reverse)
	case othersColumn:
		return decimal.Append(dst, f.others(a))
	}
	return f.appendMismatches(dst, a)
}

// others is column 7. Its manual calls it the number of other places where the forward
// strand has the same letters, but under -M and --strata bowtie writes other counts.
func (f *columnFormat) others(a *alignment) int {
	switch {
	case a.sampled:
		return f.policy.maxHits
	case f.policy.strata && f.policy.maxHits > 0:
		return a.found - 1
	case f.policy.strata:
		return a.read.Records - 1
	}
	copies := f.copiesOf(a.read, a.Hit)
	if copies > 1 && a.mate != nil {
		copies = min(copies, f.copiesOf(a.mate, a.mateHit))
	}
	return copies - 1
}

// copiesOf returns how often the forward strand holds the letters that it has at hit.
func (f *columnFormat) copiesOf(read *placing.Read, hit *placing.Hit) int {
	if hit.Stratum.Count() == 1 { // every copy would be in this stratum
		return 1
	}
	f.bases = nucleotide.Append(f.bases[:0], read.Pattern, hit.Reverse)
	for _, m := range hit.Mismatches {
		f.bases[m.Offset] = m.Base
	}
	return f.counter.count(f.bases)
}

// appendMismatches lists them from the read's 5' end, each as OFFSET:REFERENCE>READ
// with the letters of the forward strand.
func (f *columnFormat) appendMismatches(dst []byte, a *alignment) []byte {
	if len(a.Mismatches) == 0 {
		return dst
	}
	f.bases = nucleotide.Append(f.bases[:0], a.read.Pattern, a.Reverse)
	for i, m := range a.Mismatches {
		offset := m.Offset
		if a.Reverse {
			m = a.Mismatches[len(a.Mismatches)-1-i]
			offset = len(f.bases) - 1 - m.Offset
		}
		if i > 0 {
			dst = append(dst, ',')
		}
		dst = append(decimal.Append(dst, offset), ':', m.Base, '>', f.bases[m.Offset])
	}
	return dst
}
