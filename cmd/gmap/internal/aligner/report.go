package aligner

import (
	"fmt"
	"strconv"

	"github.com/gmap/gmap/align"
	"github.com/gmap/gmap/cmd/gmap/internal/cli"
	"github.com/gmap/gmap/cmd/gmap/internal/job"
	"github.com/gmap/gmap/internal/decimal"
)

func alignReport(s *Stats, paired bool, inserts []LaneInserts) job.Report {
	r := job.Report{
		Command:     "align",
		Description: "Reads by their primary alignment.",
		Summary:     fmt.Sprintf("%s, %s mapped", cli.Plural(s.Reads(), "read"), job.Share(s.Mapped(), s.Reads())),
	}
	if s.Split > 0 {
		r.Summary += fmt.Sprintf(", %s split", decimal.Grouped(s.Split))
	}
	if paired {
		r.Summary += fmt.Sprintf(", %s of %s proper", job.Share(s.Proper/2, s.Pairs), cli.Plural(s.Pairs, "pair"))
		r.Classes.Add("In a proper pair", s.Proper)
	}
	r.Classes.Add(fmt.Sprintf("Alone, MAPQ %d or more", ConfidentMAPQ), s.Confident)
	r.Classes.Add(fmt.Sprintf("Alone, MAPQ under %d", ConfidentMAPQ), s.Doubtful)
	r.Classes.Add("Unmapped", s.Unmapped)
	r.Details.Add("mapq", histogramClasses(s.ByMAPQ))
	r.Details.Add("rounds", histogramClasses(s.ByRound))
	r.Details.Add("insert_sizes", histogramClasses(s.InsertSizes))
	lanes := []LaneStats{}
	for _, l := range inserts {
		lanes = append(lanes, LaneStats{l.Lane + 1, l.ConfidentPairs, l.Orientation.String(), l.Mean, l.SD, l.Min, l.Max, insertFlags(l.Inserts)})
	}
	r.Details.Add("inserts", lanes)
	return r
}

func reportAlternates(r *job.Report, contigs int, source string) {
	var alt job.Object
	alt.Add("contigs", contigs)
	if contigs > 0 {
		alt.Add("source", source)
		r.Summary += fmt.Sprintf("; %s, from %s", cli.Plural(contigs, "ALT contig"), source)
	}
	r.Details.Add("alt", alt)
}

// LaneStats is what --stats says of a lane of pairs.
type LaneStats struct {
	Lane           int     `json:"lane"`
	ConfidentPairs int     `json:"sure_pairs"`
	Orientation    string  `json:"orientation"`
	Mean           float64 `json:"mean"`
	SD             float64 `json:"sd"`
	Min            int     `json:"min"`
	Max            int     `json:"max"`
	Flags          string  `json:"flags"`
}

// histogramClasses lists the values that occur.
func histogramClasses(h Histogram) (counts job.Object) {
	for value, count := range h {
		if count > 0 {
			counts.Add(strconv.Itoa(value), count)
		}
	}
	return counts
}

// insertFlags returns the flags that give the same records.
func insertFlags(in align.Inserts) string {
	exact := func(x float64) string { return strconv.FormatFloat(x, 'f', -1, 64) }
	return fmt.Sprintf("--orientation %s --insert %s,%s -I %d -X %d", in.Orientation, exact(in.Mean), exact(in.SD), in.Min, in.Max)
}

func describeInserts(lane LaneInserts) string {
	if lane.Mean == 0 {
		return "insert sizes unknown, so paired as with " + insertFlags(lane.Inserts)
	}
	return "paired as with " + insertFlags(lane.Inserts)
}
