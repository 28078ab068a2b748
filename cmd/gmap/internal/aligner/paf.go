package aligner

import (
	"strconv"

	"github.com/gmap/gmap/align"
	"github.com/gmap/gmap/cmd/gmap/internal/write/paf"
	"github.com/gmap/gmap/cmd/gmap/internal/write/records"
	"github.com/gmap/gmap/internal/decimal"
	"github.com/gmap/gmap/internal/samtag"
	"github.com/gmap/gmap/io/fastq"
)

// writeRows writes a row of PAF for each mapped record that SAM would have.
func (w *writer) writeRows(read *fastq.Record, result *align.Result) {
	w.label = records.AppendLabel(w.label[:0], read)
	for i := range result.Parts {
		w.writeRow(read, &result.Parts[i], result.Parts[i].MAPQ, 'P')
	}
	for i := range result.Alternate {
		w.writeRow(read, &result.Alternate[i], result.Alternate[i].MAPQ, 'S') // a second P would be taken for a part
	}
	for _, other := range w.secondaries(result) {
		w.writeRow(read, other, 0, 'S')
	}
}

// writeRow takes minimap2's letter for a part of the best alignment, or for a secondary one.
func (w *writer) writeRow(read *fastq.Record, a *align.Alignment, mapQ int, kind byte) {
	t := tallyOf(a)
	match := paf.Match{
		Query: w.label, QueryLength: len(read.Seq),
		Contig: &w.out.Contigs[a.Contig], ContigStart: a.Start, Reverse: a.Reverse, MapQ: uint8(mapQ),
		Length: t.facing, Mismatches: t.mismatches, Inserted: t.inserted, Deleted: t.deleted,
	}
	match.QueryStart, _ = clips(a)

	row := match.Append(w.out.Buf)
	row = decimal.Append(append(row, "\tNM:i:"...), a.Edits)
	row = decimal.Append(append(row, "\tAS:i:"...), a.Score)
	row = append(append(row, "\ttp:A:"...), kind)
	if len(read.Seq) > longestShort {
		row = strconv.AppendFloat(append(row, "\tde:f:"...), float64(t.divergence()), 'g', -1, 32)
	}
	row = samtag.AppendCIGAR(append(row, "\tcg:Z:"...), withoutClips(a.CIGAR), false)
	w.out.Buf = append(row, '\n')
	w.out.SpillIfFull()
}

func withoutClips(cigar []uint32) []uint32 {
	if clipLength(cigar[0]) > 0 {
		cigar = cigar[1:]
	}
	if last := len(cigar) - 1; clipLength(cigar[last]) > 0 {
		cigar = cigar[:last]
	}
	return cigar
}
