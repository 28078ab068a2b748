package align

import (
	"slices"

	"github.com/gmap/gmap/align/internal/choose"
	"github.com/gmap/gmap/align/internal/hit"
	"github.com/gmap/gmap/index"
)

// nearlyPercent of a part's score makes a place one of its others, as in bwa mem.
const nearlyPercent = 80

// reportSingle adds the result of a read that has no mate.
func (a *Aligner) reportSingle(r *read) {
	hits := a.gather(r, 0)
	a.report(r, 0, hits, a.chooser.Single(hits))
}

// reportPair adds the results of two mates.
func (a *Aligner) reportPair(reads []read) {
	mates := a.gatherMates(reads)
	pairings := a.pairer.Pair(mates)
	a.explainPairings(&reads[0], &pairings)
	var primaries [2]*hit.Hit
	for side := range mates {
		parts := a.chooser.Mate(mates, side, &pairings)
		if len(parts) > 0 {
			primaries[side] = parts[0].Hit
		}
		a.report(&reads[side], side, mates[side], parts)
	}
	isProper := pairings.IsProper
	if !isProper || primaries != pairings.Best.Hits { // another part may lead, or pairing may be off
		isProper = a.pairer.LieProperly(mates, primaries)
	}
	results := a.results[len(a.results)-2:]
	results[0].Proper, results[1].Proper = isProper, isProper
}

// report adds the result of a read, whose parts were chosen among some of its hits.
func (a *Aligner) report(r *read, side int, among *hit.Set, parts []choose.Part) {
	a.explainParts(r, among, parts)
	result := Result{Round: r.round}
	var alternates *hit.Set
	if among == &r.Set && r.Alternate != nil && len(r.Alternate.Hits) > 0 {
		alternates = r.Alternate
	}
	result.Parts = a.addParts(among, parts, alternates)
	if len(parts) > 0 {
		result.Others = result.Parts[0].Others
	}
	if alternates != nil && len(parts) > 0 && a.fitsAlternateBetter(r) {
		result.Alternate = a.addAlternate(r, side)
	}
	a.results = append(a.results, result)
}

// addParts spells out parts and their other places, which may also lie among some hits on ALT contigs.
// When a list grows, earlier results keep its old array.
func (a *Aligner) addParts(r *hit.Set, parts []choose.Part, alternates *hit.Set) []Alignment {
	first := len(a.parts)
	for _, part := range parts {
		a.parts = append(a.parts, a.spell(r, part.Hit))
		alignment := &a.parts[len(a.parts)-1]
		alignment.MAPQ = part.MAPQ
		for _, rival := range r.Rivals(part.Hit) {
			alignment.NextScore = max(alignment.NextScore, rival.Score)
		}
		firstOther := len(a.others)
		a.addOthers(r, part.Hit, false)
		a.addOthers(r, part.Hit, true)
		if alternates != nil {
			a.addOthers(alternates, part.Hit, true)
		}
		alignment.Others = slices.Clip(a.others[firstOther:])
	}
	return slices.Clip(a.parts[first:])
}

// addOthers spells out the best places that are nearly as good as a part: either those on ALT contigs, or the rest.
func (a *Aligner) addOthers(r *hit.Set, part *hit.Hit, onAlternates bool) {
	room := a.opts.MaxOthers
	if onAlternates {
		room = hit.MaxAlternates
	}
	for _, rival := range r.Rivals(part) {
		if room > 0 && 100*rival.Score >= nearlyPercent*part.Score && a.ref.IsAlternate(rival.Contig()) == onAlternates {
			a.others = append(a.others, a.spell(r, rival))
			room--
		}
	}
}

func (a *Aligner) spell(r *hit.Set, h *hit.Hit) Alignment {
	record, inContig := a.writer.Write(r, h), h.InContig()
	return Alignment{
		Place: index.Place{Contig: h.Contig(), Start: inContig.Start, Reverse: h.Reverse()}, End: inContig.End,
		CIGAR: record.CIGAR, MD: record.MD, Edits: record.Edits, Score: record.Score,
	}
}
