package mapper

import (
	"strings"
	"testing"

	"github.com/gmap/gmap/cmd/gmap/internal/placing"
)

func TestSummaryTellsReadsFromPairs(t *testing.T) {
	for overMaxInsert, want := range map[int]string{
		0: " concordant, 21 over --max-hits", // as in 0.1.0
		5: " concordant, 5 pairs over --max-insert, 21 reads over --max-hits",
	} {
		stats := placing.Stats{Pairs: 20, Unique: 19, OverLimit: 21, OverMaxInsert: overMaxInsert}
		got := mapReport(stats, true, new(placing.Options)).Summary
		if !strings.HasSuffix(got, want) {
			t.Errorf("%q does not end in %q", got, want)
		}
	}
}
