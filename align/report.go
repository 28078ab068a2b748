package align

import (
	"slices"

	"github.com/gmap/gmap/align/internal/choose"
	"github.com/gmap/gmap/align/internal/hit"
	"github.com/gmap/gmap/index"
)

// nearlyPercent of the primary's score makes a place one of the others, as in bwa mem.
const nearlyPercent = 80

// reportPair adds the results of two mates.
func (a *Aligner) reportPair(reads []read) {
	mates := matesOf(reads)
	pairings := a.pairer.Pair(mates)
	var primaries [2]*hit.Hit
	for side := range mates {
		parts := a.chooser.Mate(mates, side, &pairings)
		if len(parts) > 0 {
			primaries[side] = parts[0].Hit
		}
		a.report(&reads[side], parts)
	}
	isProper := pairings.IsProper
	if primaries != pairings.Best.Hits && primaries[0] != nil && primaries[1] != nil { // another part is nearer the 5′ end
		_, isProper = a.pairer.InsertCost(mates, primaries)
	}
	results := a.results[len(a.results)-2:]
	results[0].Proper, results[1].Proper = isProper, isProper
}

// report adds the result of a read whose parts are chosen. When a list grows, earlier results keep its old array.
func (a *Aligner) report(read *read, parts []choose.Part) {
	r, result := &read.Set, Result{Round: read.round}
	first := len(a.alignments)
	for _, part := range parts {
		alignment := a.addAlignment(r, part.Hit)
		alignment.MAPQ = part.MAPQ
		for _, rival := range r.Rivals(part.Hit) {
			alignment.NextScore = max(alignment.NextScore, rival.Score)
		}
	}
	firstOther := len(a.alignments)
	if len(parts) > 0 {
		for _, rival := range r.Rivals(parts[0].Hit) {
			if 100*rival.Score >= nearlyPercent*parts[0].Score && len(a.alignments)-firstOther < a.opts.MaxOthers {
				a.addAlignment(r, rival)
			}
		}
	}
	result.Parts, result.Others = slices.Clip(a.alignments[first:firstOther]), slices.Clip(a.alignments[firstOther:])
	a.results = append(a.results, result)
}

// addAlignment spells out a hit.
func (a *Aligner) addAlignment(r *hit.Set, h *hit.Hit) *Alignment {
	record, inContig := a.writer.Write(r, h), h.InContig()
	a.alignments = append(a.alignments, Alignment{
		Place: index.Place{Contig: h.Contig(), Start: inContig.Start, Reverse: h.Reverse()}, End: inContig.End,
		CIGAR: record.CIGAR, MD: record.MD, Edits: record.Edits, Score: record.Score,
	})
	return &a.alignments[len(a.alignments)-1]
}
