package main

import (
	"bytes"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/gmap/gmap/internal/needs"
)

func TestARaceComparesAnswersAndTimes(t *testing.T) {
	needs.Programs(t, "taskset")
	sam := func(records ...string) string {
		return `printf '%s 0 1M * 0 0 A * NM:i:0\n' '` + strings.Join(records, "' '") + `' | tr ' ' '\t'` + "\n"
	}
	r := race{title: "job", format: placesOnX, commands: sam("a 0 X 5", "a 272 X 9", "b 4 * 0") +
		sam("a/1 16 X 9", "a/1 0 X 5", "a/1 0 Y 5") +
		sam("a 0 X 5", "a 0 X 9", "b 0 X 1") +
		"no-such-peer"}
	b := bench{runs: 2, budget: time.Minute, folder: t.TempDir()}
	entrants, err := b.hold(r)
	if err != nil {
		t.Fatal(err)
	}
	if b.failures == nil || len(entrants) != 3 || len(entrants[0].wall) != 2 {
		t.Errorf("failures %v, %d entrants, times %v", b.failures, len(entrants), entrants[0].wall)
	}
	var table strings.Builder
	printRows(&table, r, entrants)
	rows := strings.Split(table.String(), "\n")
	for i, want := range []string{"| 1 results |", "| 0 differ |", "| 2 differ |"} {
		if !strings.HasSuffix(rows[i], want) || !strings.Contains(rows[0], "| 1.00 |") {
			t.Errorf("row %d of the table does not end in %q:\n%s", i, want, &table)
		}
	}
}

// A misspelt product or a case with too few words would otherwise show only after hours of other races.
func TestEverySuiteSpellsOutItsCommands(t *testing.T) {
	placeholder := regexp.MustCompile(`\$\d`)
	for _, s := range suites {
		for _, r := range s.races {
			for _, heat := range r.heats() {
				for _, e := range heat.entrants() {
					if e == nil || e.command == "" || placeholder.MatchString(heat.title+e.command) {
						t.Fatalf("%s, %s: entrant %+v", s.name, heat.title, e)
					}
					for _, word := range strings.Fields(e.command) {
						if strings.HasSuffix(word, ".gmi") && builder(word) == nil {
							t.Errorf("%s: nothing makes %s", s.name, word)
						}
					}
				}
			}
		}
	}
}

func TestALimitFailsWhenMissedOrNotCounted(t *testing.T) {
	gmap, peer := counts{"reads": 1000, "right": 900, "wrong": 12}, counts{"right": 910}
	for l, holds := range map[limit]bool{
		{atLeast: "right", ofPeer: 1, perRead: -0.01}:  true,
		{atLeast: "right", ofPeer: 1, perRead: -0.009}: false,
		{atMost: "wrong", plus: 12}:                    true,
		{atMost: "wrong", plus: 11}:                    false,
		{atMost: "wrong", ofPeer: 1, plus: 99}:         false,
		{atMost: "misspelt", plus: 99}:                 false,
	} {
		if err := l.check(gmap, peer); (err == nil) != holds {
			t.Errorf("%+v: %v", l, err)
		}
	}
}

func TestAJobIsReadFromThePage(t *testing.T) {
	const page = "| Job | gmap | Peer | s | Ratio |\n| a | 0.5 | `b` | 5 | 10× |\n| | | c | 1.5 | 3× |\n| d | 1 | e | 2 | 2× |\n"
	bars, err := barsOf(page, "a")
	if want := []bar{{"gmap", "", 0.5}, {"b", "10", 5}, {"c", "3", 1.5}}; err != nil || !slices.Equal(bars, want) {
		t.Errorf("got %v, %v", bars, err)
	}
	if _, err := barsOf(page, "b"); err == nil {
		t.Error("a job that is missing has bars")
	}
}

func TestTheChartShowsTheTables(t *testing.T) {
	page, err := os.ReadFile("../docs/benchmarks.md")
	if err != nil {
		t.Fatal(err)
	}
	kept, _ := os.ReadFile("../docs/benchmarks.svg")
	if chart, err := drawChart(string(page)); err != nil || !bytes.Equal(chart, kept) {
		t.Errorf("draw docs/benchmarks.svg again with -chart: %v", err)
	}
}
