package aligner

import (
	"fmt"
	"slices"
	"strings"

	"github.com/gmap/gmap/index"
)

// warnOfHighMinInsert catches a lone -I that was meant as the mean.
func (j *Job) warnOfHighMinInsert(lane LaneInserts) {
	given := &j.Options.Given
	isAlone := given.Min != nil && given.Max == nil && given.Peak == nil
	if isAlone && lane.Mean > 0 && float64(lane.Min) > lane.Mean-lane.SD {
		j.App.Warn(fmt.Sprintf("%s: inserts have a mean of %.0f, so -I %d rules out many; bwa mem's -I %s", j.Lanes[lane.Lane][0], lane.Mean, lane.Min, bwaFlags["I"]))
	}
}

// noteContigNames speaks of the first contig with a troublesome name.
func (j *Job) noteContigNames() {
	contigs := j.Index.Contigs()
	if i := slices.IndexFunc(contigs, func(c index.Contig) bool { return strings.ContainsAny(c.Name, ";,") }); i >= 0 && j.Format.IsSAM() {
		j.App.Note("the contig name %q holds a ';' or ',', which breaks programs that read the tags SA and XA; rename it", contigs[i].Name)
	}
}

func (j *Job) noteReadLengths(s *Stats) {
	if s.Short > s.Reads()/2 {
		j.App.Note("most reads are shorter than %d bases, and 'gmap map' suits those better", ShortRead)
	}
	if s.Noisy > s.Long/2 {
		j.App.Note("most long reads differ from the reference in over 8%% of their bases: they are too noisy, or of another genome; minimap2 suits such reads better")
	}
}
