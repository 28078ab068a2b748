package main

import (
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/gmap/gmap/internal/decimal"
)

// figure gives about three significant digits.
func figure(value float64) string {
	digits := 0
	for limit := 100.0; value < limit && digits < 3; limit /= 10 {
		digits++
	}
	return strconv.FormatFloat(value, 'f', digits, 64)
}

func printTable(w io.Writer, s suite, races []*race) {
	fmt.Fprintf(w, "### %s\n\n| Job | Command | Runs | Wall, s | Ratio | CPU, s | Peak, MB | Result |\n|---|---%s|---|\n", s.name, strings.Repeat("|--:", 5))
	for _, r := range races {
		title := r.title
		for _, e := range r.entrants {
			timing, result := strings.Repeat(" |", 4), e.verdict
			if !r.untimed {
				timing = fmt.Sprintf("%d | %s | %s | %s | %s", len(e.wall), figure(median(e.wall)),
					figure(median(e.wall)/median(r.entrants[0].wall)), figure(median(e.cpu)), decimal.Grouped(int(e.peak/1e6)))
			}
			if e.makes != nil {
				result = figure(float64(e.makes.size)/1e6) + " MB"
			}
			fmt.Fprintf(w, "| %s | `%s` | %s | %s |\n", title, strings.ReplaceAll(e.command, "|", `\|`), timing, result)
			title = ""
		}
	}
	fmt.Fprintln(w)
	if s.summarize != nil && !races[0].untimed {
		s.summarize(w, races)
	}
}
