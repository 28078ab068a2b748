package extract

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"

	"github.com/gmap/gmap/index"
	"github.com/gmap/gmap/internal/input"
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

// A regionList gathers regions, each clipped to its contig.
type regionList struct {
	contigs []index.Contig
	warn    func(string)

	byName  map[string]int
	regions []region
}

func (l *regionList) addContigs() {
	for i, c := range l.contigs {
		l.regions = append(l.regions, region{c.Name, i, 0, c.Length})
	}
}

func (l *regionList) add(text string) error {
	if l.byName == nil {
		l.byName = make(map[string]int, len(l.contigs))
		for i, c := range l.contigs {
			l.byName[c.Name] = i
		}
	}
	r, err := parseRegion(text, l.byName)
	if err != nil {
		return err
	}
	length := l.contigs[r.contig].Length
	if r.start >= length || r.end > length && r.end != contigEnd {
		l.warn(fmt.Sprintf("region %s passes the end of its contig, at %d", text, length))
	}
	r.end = min(r.end, length)
	l.regions = append(l.regions, r)
	return nil
}

// addFile adds the regions of a file that has one on each line.
func (l *regionList) addFile(in *input.File) error {
	text := input.NewScanner(in, in.Name())
	var line []byte
	for {
		_, ok := text.NextLine(false)
		line = text.AppendLine(line[:0])
		if text.Err() != nil {
			return text.Fail("", text.Line(), text.Err())
		}
		if !ok {
			if len(l.regions) == 0 {
				l.warn(in.Name() + ": the file holds no regions")
			}
			return nil
		}
		err := l.add(string(line))
		switch {
		case err == nil:
		case len(l.regions) == 0 && text.Kind() != input.Text:
			return text.WrongKind("regions such as chr1:1-100, one per line")
		default:
			return text.Fail("", text.Line(), err)
		}
	}
}
