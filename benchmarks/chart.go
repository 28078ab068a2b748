package main

import (
	"bytes"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// headlines are the chart's panels: the first race of each of these suites.
var headlines = []struct{ suite, label string }{
	{"map", "Map 1 M reads of 150 bases, one core"},
	{"seeds", "Seed 1 M reads of 150 bases, one core"},
	{"index", "Index 70 Mbp, two cores"},
}

// A bar is a row of a table that printTable wrote.
type bar struct {
	program, ratio string
	seconds        float64
}

// firstRace reads a suite's first race back from a page of tables, less the rows that give no result.
func firstRace(page, suite string) (bars []bar, err error) {
	_, table, _ := strings.Cut(page, "### "+suite+"\n")
	for line := range strings.Lines(table) {
		cells := strings.Split(strings.ReplaceAll(line, "`", ""), "|")
		if len(cells) != 10 || !strings.Contains(line, "`") {
			continue
		}
		for i := range cells {
			cells[i] = strings.TrimSpace(cells[i])
		}
		job, command, wall, ratio, result := cells[1], cells[2], cells[4], cells[5], cells[8]
		if job != "" && len(bars) > 0 {
			break
		}
		seconds, err := strconv.ParseFloat(wall, 64)
		if err != nil {
			return nil, err
		}
		if result != "" {
			bars = append(bars, bar{strings.Fields(command)[0], ratio, seconds})
		}
	}
	if len(bars) == 0 {
		return nil, fmt.Errorf("no table for the %s suite", suite)
	}
	return bars, nil
}

// drawChart draws the headline times of a page of tables as SVG, each race on a scale of its own.
func drawChart(page string) ([]byte, error) {
	const width, labelWidth, barWidth, rowHeight = 640, 120, 400, 22
	var body bytes.Buffer
	y := 4
	for _, headline := range headlines {
		bars, err := firstRace(page, headline.suite)
		if err != nil {
			return nil, err
		}
		slices.SortStableFunc(bars[1:], func(a, b bar) int { return int(1e3 * (a.seconds - b.seconds)) })
		slowest := max(bars[0].seconds, bars[len(bars)-1].seconds)
		y += rowHeight
		fmt.Fprintf(&body, `<text x="12" y="%d" font-weight="bold">%s</text>`+"\n", y, headline.label)
		for i, b := range bars {
			y += rowHeight
			length, color, label := barWidth*b.seconds/slowest, "#0b6bcb", figure(b.seconds)+" s"
			if i > 0 {
				color, label = "#a5adb5", fmt.Sprintf("%s (%s×)", label, b.ratio)
			}
			fmt.Fprintf(&body, `<text x="%d" y="%d" text-anchor="end">%s</text>`, labelWidth-8, y, b.program)
			fmt.Fprintf(&body, `<rect x="%d" y="%d" width="%.1f" height="16" fill="%s"/>`, labelWidth, y-13, length, color)
			fmt.Fprintf(&body, `<text x="%.1f" y="%d">%s</text>`+"\n", labelWidth+length+6, y, label)
		}
		y += rowHeight / 2
	}
	return fmt.Appendf(nil, `<svg xmlns="http://www.w3.org/2000/svg" width="%d" height="%d" font-family="sans-serif" font-size="13" fill="#1f2328">
<title>Wall time of gmap and its peers on 70 Mbp of human chromosome X</title>
<rect width="100%%" height="100%%" fill="white"/>
%s</svg>
`, width, y+4, &body), nil
}
