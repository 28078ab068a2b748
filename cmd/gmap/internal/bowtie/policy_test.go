package bowtie

import (
	"slices"
	"strings"
	"testing"

	"github.com/gmap/gmap/cmd/gmap/internal/placing"
	"github.com/gmap/gmap/io/fastq"
)

func rulesOf(t *testing.T, line string) placing.Options {
	o, err := parseOptions(strings.Fields(line))
	if err != nil {
		t.Fatal(err)
	}
	return o.placingOptions()
}

func TestInsertLimitsAreForUntrimmedMates(t *testing.T) {
	// A template ends in two 5' ends, in two 3' ends, or in one of each.
	for orientation, trimmed := range map[string]int{"--fr": 3 + 3, "--rf": 10 + 10, "--ff": 3 + 10} {
		rules := rulesOf(t, "-5 3 -3 10 -I 100 -X 200 -x i -1 a -2 b "+orientation)
		if rules.MinInsert != 100-trimmed || rules.MaxInsert != 200-trimmed {
			t.Errorf("%s: inserts run from %d to %d", orientation, rules.MinInsert, rules.MaxInsert)
		}
	}
}

func TestQualitiesAreRoundedAsInMaq(t *testing.T) {
	qualities := []byte{0, 4, 5, 14, 15, 24, 25, 34, 35, 41}
	read := new(fastq.Record)
	for _, quality := range qualities {
		read.Qual = append(read.Qual, '!'+quality)
	}
	for line, want := range map[string][]byte{"i r": {0, 0, 10, 10, 20, 20, 30, 30, 30, 30}, "--nomaqround i r": qualities} {
		if got := rulesOf(t, line).AppendPenalties(nil, read, len(qualities)); !slices.Equal(got, want) {
			t.Errorf("%s: got %v, want %v", line, got, want)
		}
	}
}
