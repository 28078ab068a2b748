package aligner

import (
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
	for i := range w.secondaries(result) {
		w.writeRow(read, &result.Others[i], 0, 'S')
	}
}

// writeRow takes minimap2's letter for a part of the best alignment, or for a secondary one.
func (w *writer) writeRow(read *fastq.Record, a *align.Alignment, mapQ int, kind byte) {
	var bases [samtag.OpSoftClip + 1]int // by operation
	for _, op := range a.CIGAR {
		bases[op&0xf] += int(op >> 4)
	}
	match := paf.Match{
		Query: w.label, QueryLength: len(read.Seq),
		Contig: &w.out.Contigs[a.Contig], ContigStart: a.Start, Reverse: a.Reverse, MapQ: uint8(mapQ),
		Length: bases[samtag.OpMatch], Inserted: bases[samtag.OpInsertion], Deleted: bases[samtag.OpDeletion],
	}
	match.QueryStart, _ = clips(a)
	match.Mismatches = a.Edits - match.Inserted - match.Deleted

	row := match.Append(w.out.Buf)
	row = decimal.Append(append(row, "\tNM:i:"...), a.Edits)
	row = decimal.Append(append(row, "\tAS:i:"...), a.Score)
	row = append(append(row, "\ttp:A:"...), kind)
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
