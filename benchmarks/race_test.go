package main

import (
	"bytes"
	"os"
	"os/exec"
	"strings"
	"testing"
	"time"
)

func TestARaceComparesAnswersAndTimes(t *testing.T) {
	if _, err := exec.LookPath("taskset"); err != nil {
		t.Skip(err)
	}
	sam := func(records ...string) *entrant {
		return &entrant{command: `printf '%s 0 1M * 0 0 A * NM:i:0\n' '` + strings.Join(records, "' '") + `' | tr ' ' '\t'`}
	}
	r := &race{title: "job", cores: 1, read: placesOnX, entrants: []*entrant{
		sam("a 0 X 5", "a 272 X 9", "b 4 * 0"),
		sam("a/1 16 X 9", "a/1 0 X 5", "a/1 0 Y 5"),
		sam("a 0 X 5", "a 0 X 9", "b 0 X 1"),
		{command: "no-such-peer"},
	}}
	b := bench{runs: 2, budget: time.Minute, folder: t.TempDir()}
	if err := b.hold(r); err != nil {
		t.Fatal(err)
	}
	var verdicts []string
	for _, e := range r.entrants {
		verdicts = append(verdicts, e.verdict)
	}
	if got := strings.Join(verdicts, "; "); got != "1 reads; the same; 2 differ" || r.disagreement == nil || len(r.entrants[0].wall) != 2 {
		t.Errorf("verdicts %q, disagreement %v, times %v", got, r.disagreement, r.entrants[0].wall)
	}
	var page strings.Builder
	printTable(&page, suite{name: "map"}, []*race{r, r})
	if bars, err := firstRace(strings.ReplaceAll(page.String(), "| tr", "tr"), "map"); err != nil || len(bars) != 3 || bars[0].ratio != "1.00" {
		t.Errorf("the table reads back as %v: %v", bars, err)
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

func TestSeedsAreComparedWithTheirPlacesInAnyOrder(t *testing.T) {
	read := func(seed string) answer {
		a, err := seedsAndPlaces(strings.NewReader(strings.ReplaceAll("SQ r 30\nEM "+seed+"\n//\n", " ", "\t")))
		if err != nil {
			t.Fatal(err)
		}
		return a
	}
	for seed, want := range map[string]int{"0 20 2 X:-9 X:+4": 0, "0 20 2 X:+4 X:+9": 1, "0 21 2 X:+4 X:-9": 1} {
		if got := read("0 20 2 X:+4 X:-9").differences(read(seed)); got != want {
			t.Errorf("%s: %d differences, want %d", seed, got, want)
		}
	}
}
