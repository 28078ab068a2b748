package aligner

import (
	"slices"

	"github.com/gmap/gmap/align"
	"github.com/gmap/gmap/cmd/gmap/internal/write/records"
	"github.com/gmap/gmap/internal/decimal"
	"github.com/gmap/gmap/internal/nucleotide"
	"github.com/gmap/gmap/internal/samtag"
	"github.com/gmap/gmap/io/fastq"
	"github.com/gmap/gmap/io/sam"
)

// A writer turns one worker's results into records.
type writer struct {
	out  *records.Writer
	opts *Options

	record        sam.Record
	gapped        sam.Gapped
	parts, others []byte             // the values of SA and XA
	label         []byte             // the read's name in PAF
	places        []*align.Alignment // the secondary ones
	operations    []uint32           // of the CIGARs with = and X
	comment       []byte             // the read's, for RawComment
}

// write takes a single read, or two mates.
func (w *writer) write(mates []fastq.Record, results []align.Result) {
	if w.opts.EqualsAndX {
		w.splitMatches(results)
	}
	unmapped := 0
	for i := range mates {
		if len(results[i].Parts) == 0 {
			unmapped++
		}
		if w.out.Job.Format == records.PAF {
			w.writeRows(&mates[i], &results[i])
			continue
		}
		w.out.Load(&w.record, &mates[i])
		w.comment = mates[i].Comment
		w.gapped = sam.Gapped{HasDivergence: len(mates[i].Seq) > longestShort}
		w.record.Gapped = &w.gapped
		if len(mates) == 2 {
			w.pointTo(&results[1-i])
		}
		w.writeRecords(&results[i])
	}
	for i := 0; w.out.Job.Copies.Any() && i < len(mates); i++ {
		w.out.Copy(&mates[i], unmapped)
	}
}

// splitMatches gives each alignment a CIGAR with = and X, so that MC, SA and XA have them too.
func (w *writer) splitMatches(results []align.Result) {
	w.operations = w.operations[:0]
	for i := range results {
		w.splitMatchesOf(results[i].Parts)
		w.splitMatchesOf(results[i].Alternate)
	}
}

func (w *writer) splitMatchesOf(places []align.Alignment) {
	for i := range places {
		a := &places[i]
		start := len(w.operations)
		w.operations = appendEqualsAndX(w.operations, a.CIGAR, a.MD)
		a.CIGAR = w.operations[start:]
		w.splitMatchesOf(a.Others)
	}
}

// pointTo makes the read's records refer to its mate's primary.
func (w *writer) pointTo(mate *align.Result) {
	if mate.Proper {
		w.record.Flags |= sam.Concordant
	}
	if len(mate.Parts) > 0 {
		primary := &mate.Parts[0]
		setAlignment(&w.record.Mate, primary)
		w.record.MateMapQ = uint8(primary.MAPQ)
		w.gapped.MateCIGAR = primary.CIGAR
	}
}

// writeRecords writes the primary, the further parts of a split read, a better place on an ALT contig, and the secondary places.
func (w *writer) writeRecords(result *align.Result) {
	r, g := &w.record, &w.gapped
	if len(result.Parts) == 0 {
		w.writeRecord()
		return
	}
	flags := r.Flags
	for i := range result.Parts {
		g.Parts = w.listParts(result.Parts, i)
		w.writePart(&result.Parts[i])

		r.HardClip = !w.opts.SoftClip
		r.Flags = flags | sam.Supplementary
		if w.opts.SplitAsSecondary {
			r.Flags = flags | sam.Secondary
		}
	}
	g.Parts = nil
	r.HardClip = false // no SA leads from the rest to the whole read
	for i := range result.Alternate {
		w.writePart(&result.Alternate[i])
	}
	g.Others = nil
	r.Flags = flags | sam.Secondary
	for _, other := range w.secondaries(result) {
		const noNextScore = -1
		w.writePlace(other, 0, noNextScore)
	}
}

// secondaries returns those of the primary's other places that get a record, and have none yet.
func (w *writer) secondaries(result *align.Result) []*align.Alignment {
	w.places = w.places[:0]
	for i := 0; i < len(result.Others) && len(w.places) < w.opts.MaxRecords-1; i++ {
		other := &result.Others[i]
		if len(result.Alternate) == 0 || other.Place != result.Alternate[0].Place {
			w.places = append(w.places, other)
		}
	}
	return w.places
}

func (w *writer) writePart(part *align.Alignment) {
	w.gapped.Others = w.listOthers(part.Others)
	w.writePlace(part, part.MAPQ, part.NextScore)
}

func (w *writer) writePlace(a *align.Alignment, mapQ, nextScore int) {
	r, g := &w.record, &w.gapped
	setAlignment(&r.Alignment, a)
	r.MapQ = uint8(mapQ)
	r.TemplateLength = records.TemplateLength(&r.Alignment, &r.Mate)
	g.CIGAR, g.MD = a.CIGAR, a.MD
	g.Edits, g.Score, g.NextScore = a.Edits, a.Score, nextScore
	if g.HasDivergence {
		g.Divergence = tallyOf(a).divergence()
	}
	w.writeRecord()
}

// writeRecord writes w.record, and ends its line as bwa's -C and -V do.
func (w *writer) writeRecord() {
	r := &w.record
	if !w.opts.RawComment && w.opts.Annotations == nil {
		w.out.Write(r)
		return
	}
	w.out.Encode(r)
	line := w.out.Buf[:len(w.out.Buf)-len("\n")]
	if w.opts.RawComment && len(w.comment) > 0 {
		line = append(append(line, '\t'), w.comment...)
	}
	if w.opts.Annotations != nil && r.Alignment.Mapped() && w.opts.Annotations[r.Alignment.Reference] != "" {
		line = samtag.AppendPrintable(append(line, "\tXR:Z:"...), []byte(w.opts.Annotations[r.Alignment.Reference]))
	}
	w.out.Buf = append(line, '\n')
	w.out.SpillIfFull()
}

// listParts returns the value of SA for one of the parts.
func (w *writer) listParts(parts []align.Alignment, own int) []byte {
	list := w.parts[:0]
	for i := range parts {
		if i == own {
			continue
		}
		part := &parts[i]
		list = append(list, w.out.Contigs[part.Contig].Name...)
		list = decimal.Append(append(list, ','), part.Start+1)
		list = samtag.AppendCIGAR(append(list, ',', nucleotide.Sign(part.Reverse), ','), part.CIGAR, false)
		list = decimal.Append(append(list, ','), part.MAPQ)
		list = decimal.Append(append(list, ','), part.Edits)
		list = append(list, ';')
	}
	w.parts = list
	return list
}

// listOthers returns the value of XA. Places on ALT contigs have their own limit.
func (w *writer) listOthers(others []align.Alignment) []byte {
	onAlt := 0
	for i := range others {
		if w.isAlternate(&others[i]) {
			onAlt++
		}
	}
	listsRest := len(others)-onAlt <= w.opts.MaxListed
	altsLeft := w.opts.MaxListedAlt
	list := w.others[:0]
	for i := range others {
		other := &others[i]
		isListed := listsRest
		if w.isAlternate(other) {
			isListed = altsLeft > 0
			altsLeft--
		}
		if !isListed {
			continue
		}
		list = append(list, w.out.Contigs[other.Contig].Name...)
		list = decimal.Append(append(list, ',', nucleotide.Sign(other.Reverse)), other.Start+1)
		list = samtag.AppendCIGAR(append(list, ','), other.CIGAR, false)
		list = decimal.Append(append(list, ','), other.Edits)
		list = append(list, ';')
	}
	w.others = list
	return list
}

func (w *writer) isAlternate(a *align.Alignment) bool {
	_, found := slices.BinarySearch(w.out.Job.Alternates, a.Contig)
	return found
}

func setAlignment(dst *sam.Alignment, a *align.Alignment) {
	dst.Reference, dst.Position, dst.Reverse = a.Contig, a.Start, a.Reverse
	dst.Length = a.End - a.Start
	dst.Before, dst.After = clips(a)
}
