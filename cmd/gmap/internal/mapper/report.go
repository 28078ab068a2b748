package mapper

import (
	"fmt"

	"github.com/gmap/gmap/cmd/gmap/internal/cli"
	"github.com/gmap/gmap/cmd/gmap/internal/job"
	"github.com/gmap/gmap/cmd/gmap/internal/placing"
	"github.com/gmap/gmap/internal/decimal"
)

func mapReport(s placing.Stats, paired bool, opts *placing.Options) job.Report {
	r := job.Report{
		Command:     "map",
		Description: "Reads by the number of places where they match the reference exactly.",
		Summary:     fmt.Sprintf("%s, %s mapped", cli.Plural(s.Reads(), "read"), job.Share(s.Mapped(), s.Reads())),
	}
	if paired {
		r.Summary += fmt.Sprintf(", %s of %s concordant", job.Share(s.Concordant/2, s.Pairs), cli.Plural(s.Pairs, "pair"))
		r.Classes.Add("In a concordant pair", s.Concordant)
	}
	if s.OverMaxInsert > 0 {
		r.Summary += fmt.Sprintf(", %s over --max-insert", cli.Plural(s.OverMaxInsert, "pair"))
	}
	if s.OverLimit > 0 {
		count := decimal.Grouped(s.OverLimit)
		if s.OverMaxInsert > 0 {
			count = cli.Plural(s.OverLimit, "read") // a bare number would pass for pairs too
		}
		r.Summary += fmt.Sprintf(", %s over --max-hits", count)
	}
	r.Classes.Add("One place", s.Unique)
	r.Classes.Add("Several places", s.Repeated)
	r.Classes.Add("Too many places", s.OverLimit)
	r.Classes.Add("Unmapped", s.Unmapped)
	if paired && opts.NoMixed {
		r.Summary += fmt.Sprintf(", %s unmapped by --no-mixed", cli.Plural(s.Unpaired, "read"))
		r.Classes.Add("No place with its mate", s.Unpaired)
	}
	if opts.Search.Max > 0 {
		addMismatches(&r, s.ByMismatches[:opts.Search.Max+1])
	}
	return r
}

// addMismatches adds the mapped reads by their number of mismatches.
func addMismatches(r *job.Report, reads []int) {
	r.Description = fmt.Sprintf("Reads by the number of places where they match the reference with at most %s.", mismatchCount(len(reads)-1))
	r.Summary += fmt.Sprintf("; %s with %s", cli.Plural(reads[0], "read"), mismatchCount(0))
	var counts job.Object
	for k, n := range reads {
		counts.Add(mismatchCount(k), n)
		if k > 0 {
			r.Summary += fmt.Sprintf(", %s with %d", decimal.Grouped(n), k)
		}
	}
	r.Details.Add("mismatches", counts)
}

func mismatchCount(k int) string {
	if k == 1 {
		return "1 mismatch"
	}
	return fmt.Sprintf("%d mismatches", k)
}
