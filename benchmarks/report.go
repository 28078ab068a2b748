package main

import (
	"bytes"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
)

func grouped(n int) string {
	if n < 1000 {
		return strconv.Itoa(n)
	}
	return fmt.Sprintf("%s,%03d", grouped(n/1000), n%1000)
}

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
					figure(median(e.wall)/median(r.entrants[0].wall)), figure(median(e.cpu)), grouped(int(e.peak/1e6)))
			}
			if e.makes != nil {
				result = figure(float64(e.makes.size)/1e6) + " MB"
			}
			fmt.Fprintf(w, "| %s | `%s` | %s | %s |\n", title, e.command, timing, result)
			title = ""
		}
	}
	fmt.Fprintln(w)
	if s.summarize != nil {
		s.summarize(w, races)
	}
}

// drawChart draws the races' median times as bars, each race on a scale of its own.
func drawChart(races []*race) []byte {
	const width, labelWidth, barWidth, rowHeight = 640, 120, 400, 22
	var body bytes.Buffer
	y := 8
	for _, r := range races {
		y += rowHeight
		fmt.Fprintf(&body, "<text x=\"12\" y=\"%d\" font-weight=\"bold\">%s</text>\n", y, r.headline)
		entrants := slices.DeleteFunc(slices.Clone(r.entrants), func(e *entrant) bool { return e.silent })
		slowest := 0.0
		for _, e := range entrants {
			slowest = max(slowest, median(e.wall))
		}
		for i, e := range entrants {
			y += rowHeight
			length, color, label := barWidth*median(e.wall)/slowest, "#0b6bcb", figure(median(e.wall))+" s"
			if i > 0 {
				color, label = "#a5adb5", fmt.Sprintf("%s (%.1f×)", label, median(e.wall)/median(entrants[0].wall))
			}
			fmt.Fprintf(&body, "<text x=\"%d\" y=\"%d\" text-anchor=\"end\">%s</text>", labelWidth-8, y, e.program())
			fmt.Fprintf(&body, "<rect x=\"%d\" y=\"%d\" width=\"%.1f\" height=\"16\" fill=\"%s\"/>", labelWidth, y-13, length, color)
			fmt.Fprintf(&body, "<text x=\"%.1f\" y=\"%d\">%s</text>\n", labelWidth+length+6, y, label)
		}
		y += rowHeight / 2
	}
	return fmt.Appendf(nil, `<svg xmlns="http://www.w3.org/2000/svg" width="%d" height="%d" font-family="sans-serif" font-size="13" fill="#1f2328">
<title>Wall time of gmap and its peers on 70 Mbp of human chromosome X</title>
<rect width="100%%" height="100%%" fill="white"/>
%s</svg>
`, width, y+8, &body)
}
