package main

import (
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/gmap/gmap/internal/decimal"
)

// bases are the sizes of the references for which figures are also given per base.
var bases = map[string]float64{"chrX": 69_999_930, "x10": 699_999_300, "x45": 3_149_996_850, "strains": 98_778_400}

func median(values []float64) float64 {
	if len(values) == 0 {
		return 0
	}
	sorted := slices.Sorted(slices.Values(values))
	return (sorted[(len(sorted)-1)/2] + sorted[len(sorted)/2]) / 2
}

// figure gives about three significant digits.
func figure(value float64) string {
	digits := 0
	for limit := 100.0; value < limit && digits < 3; limit /= 10 {
		digits++
	}
	return strconv.FormatFloat(value, 'f', digits, 64)
}

func printHeading(w io.Writer, name string) {
	fmt.Fprintf(w, "\n### %s\n\n| Job | Command | Runs | Wall, s | Ratio | CPU, s | Peak, MB | Result |\n|---|---|--:|--:|--:|--:|--:|---|\n", name)
}

func printRows(w io.Writer, r race, entrants []*entrant) {
	for _, e := range entrants {
		timing := strings.Repeat(" |", 4)
		if wall := median(e.wall); wall > 0 {
			timing = fmt.Sprintf("%d | %s | %s | %s | %s", len(e.wall), figure(wall),
				figure(wall/median(entrants[0].wall)), figure(median(e.cpu)), decimal.Grouped(e.peak/1e6))
		}
		fmt.Fprintf(w, "| %s | `%s` | %s | %s |\n", r.title, strings.ReplaceAll(e.command, "|", `\|`), timing, e.result())
	}
	if r.summarize != nil && entrants != nil && entrants[0].wall != nil {
		r.summarize(w, entrants)
	}
}

func (e *entrant) result() string {
	if e.size == 0 {
		return e.verdict
	}
	result := figure(float64(e.size)/1e6) + " MB"
	if n := bases[strings.Split(e.product, ".")[0]]; n > 0 {
		result += fmt.Sprintf("; per base: %.3f bytes, a peak of %.2f, and %.1f ns", float64(e.size)/n, float64(e.peak)/n, 1e9*median(e.wall)/n)
	}
	return result
}

// printRates tells loading from mapping, for entrants that map one million reads and five million in turn.
func printRates(w io.Writer, entrants []*entrant) {
	fmt.Fprintln(w, "\n| Command | Load, s | Reads per second once loaded |\n|---|--:|--:|")
	for pair := range slices.Chunk(entrants, 2) {
		one, five := median(pair[0].wall), median(pair[1].wall)
		perMillion := (five - one) / 4
		fmt.Fprintf(w, "| `%s` | %.2f | %s |\n", pair[0].command, one-perMillion, decimal.Grouped(int(1e3/perMillion)*1000))
	}
}
