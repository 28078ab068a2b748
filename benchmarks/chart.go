package main

import (
	"bytes"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// headlines are the chart's panels, each a job in the page's tables.
var headlines = []struct{ job, label string }{
	{"`crowded`", "Align 100,000 pairs to a model of a whole human genome"},
	{"`align`, `wgs`", "Align 100,000 pairs to 70 Mbp of chromosome X"},
	{"`map`, `r150`", "Map 1 M reads exactly"},
	{"`r150`, `-v 3`", "Map 100,000 reads with up to 3 mismatches"},
	{"Guides, `-v 3`", "Find the off-targets of 1,000 CRISPR guides"},
	{"`near`, index built", "List the MEMs of two 70 Mbp sequences"},
}

type bar struct {
	program, ratio string
	seconds        float64
}

// barsOf reads a job from a table of the page, whose columns are the job, gmap's
// seconds, a peer, its seconds and the ratio. Further peers have rows with no job.
func barsOf(page, job string) (bars []bar, err error) {
	_, tables, _ := strings.Cut(page, "| Job |") // the list of workloads comes before
	_, rows, found := strings.Cut(tables, "\n| "+job+" |")
	if !found {
		return nil, fmt.Errorf("no row for the job %q", job)
	}
	for line := range strings.Lines("| |" + rows) {
		cells := strings.Split(line, "|")
		if len(cells) != 7 || strings.TrimSpace(cells[1]) != "" {
			break
		}
		if bars == nil {
			bars, err = appendBar(bars, "gmap", cells[2], "")
		}
		if err == nil {
			bars, err = appendBar(bars, cells[3], cells[4], cells[5])
		}
		if err != nil {
			return nil, err
		}
	}
	if bars == nil {
		return nil, fmt.Errorf("the row for the job %q does not have five columns", job)
	}
	return bars, nil
}

func appendBar(bars []bar, program, seconds, ratio string) ([]bar, error) {
	value, err := strconv.ParseFloat(strings.TrimSpace(seconds), 64)
	return append(bars, bar{strings.Trim(program, " `"), strings.Trim(ratio, " ×"), value}), err
}

// drawChart draws the headline times of a page of tables as SVG, each race on a scale of its own.
func drawChart(page string) ([]byte, error) {
	const width, labelWidth, barWidth, rowHeight = 640, 120, 400, 22
	var body bytes.Buffer
	y := 4
	for _, headline := range headlines {
		bars, err := barsOf(page, headline.job)
		if err != nil {
			return nil, err
		}
		slices.SortStableFunc(bars[1:], func(a, b bar) int { return int(1e3 * (a.seconds - b.seconds)) })
		slowest := max(bars[0].seconds, bars[len(bars)-1].seconds)
		y += rowHeight
		fmt.Fprintf(&body, `<text x="12" y="%d" font-weight="bold">%s</text>`+"\n", y, headline.label)
		for i, b := range bars {
			y += rowHeight
			length := barWidth * b.seconds / slowest
			color := "#0b6bcb"
			label := fmt.Sprint(b.seconds, " s")
			if i > 0 {
				color = "#a5adb5"
				label = fmt.Sprintf("%s (%s×)", label, b.ratio)
			}
			fmt.Fprintf(&body, `<text x="%d" y="%d" text-anchor="end">%s</text>`, labelWidth-8, y, b.program)
			fmt.Fprintf(&body, `<rect x="%d" y="%d" width="%.1f" height="16" fill="%s"/>`, labelWidth, y-13, length, color)
			fmt.Fprintf(&body, `<text x="%.1f" y="%d">%s</text>`+"\n", labelWidth+length+6, y, label)
		}
		y += rowHeight / 2
	}
	return fmt.Appendf(nil, `<svg xmlns="http://www.w3.org/2000/svg" width="%d" height="%d" font-family="sans-serif" font-size="13" fill="#1f2328">
<title>Wall time of gmap and its peers on one core</title>
<rect width="100%%" height="100%%" fill="white"/>
%s</svg>
`, width, y+4, &body), nil
}
