package main

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
)

// A region is a 0-based, half-open stretch of a contig.
type region struct {
	title              string
	contig, start, end int
}

// contigEnd is the end of a region that gives none.
const contigEnd = math.MaxInt

// parseRegion reads NAME or NAME:RANGE as samtools does (SAM 1.6, appendix A).
// Names may hold colons; where that is ambiguous, braces go round the name.
func parseRegion(text string, contigs map[string]int) (region, error) {
	name, span := text, ""
	_, whole := contigs[text]
	colon := strings.LastIndexByte(text, ':')
	_, prefix := contigs[text[:max(colon, 0)]]
	switch braced := bracedName.FindStringSubmatch(text); {
	case whole:
		if _, _, ok := parseRange(text[colon+1:]); ok && prefix {
			return region{}, fmt.Errorf("region %q is ambiguous; write {%s} or {%s}%s", text, text, text[:colon], text[colon:])
		}
	case braced != nil && !prefix:
		name, span = braced[1], braced[2]
	case colon >= 0:
		name, span = text[:colon], text[colon+1:]
	}
	contig, ok := contigs[name]
	if !ok {
		return region{}, fmt.Errorf("region %q: there is no contig %q; 'gmap info' lists them", text, name)
	}
	first, last, ok := parseRange(span)
	switch {
	case !ok:
		return region{}, fmt.Errorf("region %q: want NAME, NAME:START or NAME:START-END", text)
	case first < 1:
		return region{}, fmt.Errorf("region %q: positions start at 1", text)
	case last < first:
		return region{}, fmt.Errorf("region %q ends before it starts", text)
	}
	return region{text, contig, first - 1, last}, nil
}

var (
	bracedName      = regexp.MustCompile(`^\{([^{}]*)\}(?::(.*))?$`)
	positionPattern = regexp.MustCompile(`^(?i)([0-9][0-9,]*(?:\.[0-9]+)?)(e[0-9]+|[kmg])?$`)
	exponents       = strings.NewReplacer("k", "e3", "m", "e6", "g", "e9")
)

// parseRange reads START-END, where either or both may be left out.
func parseRange(text string) (first, last int, ok bool) {
	from, to, _ := strings.Cut(text, "-")
	first, firstOK := parsePosition(from, 1)
	last, lastOK := parsePosition(to, contigEnd)
	return first, last, firstOK && lastOK
}

// parsePosition reads 1500, 1,500, 1.5k or 15e2.
func parsePosition(text string, absent int) (position int, ok bool) {
	if text == "" {
		return absent, true
	}
	if !positionPattern.MatchString(text) {
		return 0, false
	}
	value, err := strconv.ParseFloat(exponents.Replace(strings.ToLower(strings.ReplaceAll(text, ",", ""))), 64)
	return int(min(value, 1<<62)), err == nil && value == math.Trunc(value)
}
