package index_test

import (
	"strings"
	"testing"

	"github.com/gmap/gmap/index"
)

func TestAMatchThatIsNotTheSearchersLatestIsRefused(t *testing.T) {
	x := build(t, [][]byte{[]byte("GATTACAGGCTCAATGCCTAGTTCGACCATGAAGTCTGCA")}, index.BuildOptions{})
	patterns := [][]byte{[]byte("GGCTCAATGCCTAGTTCGACCATG")}
	searches := map[string]func(*index.Searcher){
		"Match": func(s *index.Searcher) { must(s.Match(nil, patterns)) },
		"Seeds": func(s *index.Searcher) { must(s.Seeds(nil, patterns, index.SeedOptions{})) },
	}
	for name, searchAgain := range searches {
		own, other := must(x.NewSearcher(index.SearchOptions{})), must(x.NewSearcher(index.SearchOptions{}))
		match := must(own.Match(nil, patterns))[0]
		must(other.Match(nil, patterns))
		if _, err := other.Locate(nil, match); err == nil || !strings.Contains(err.Error(), "another searcher's") {
			t.Errorf("another searcher's match: %v", err)
		}
		if places := must(own.Locate(nil, match, index.Match{})); len(places) != 1 || places[0].Start != 7 {
			t.Errorf("its own match is at %v", places)
		}
		searchAgain(own)
		if _, err := own.Locate(nil, match.Slice(0, 1)); err == nil || !strings.Contains(err.Error(), "stale") {
			t.Errorf("a match from before %s: %v", name, err)
		}
	}
}
