package main

import (
	"bytes"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
)

// The real bowtie is called by the names of its binaries, for which no link to gmap can stand in.
const (
	realBowtie      = "bowtie-align-s"
	realBowtieBuild = "bowtie-build-s"
)

// A bowtieLine is a command line on which the two programs are compared.
type bowtieLine struct {
	common    []string // index, reads, policy and format
	reporting []string // what chooses among a read's alignments
	copies    []string // of --al, --un and --max
}

func (l bowtieLine) has(flags ...string) bool {
	return slices.ContainsFunc(slices.Concat(l.common, l.reporting), func(arg string) bool { return slices.Contains(flags, arg) })
}

func (l bowtieLine) String() string {
	return strings.Join(slices.Concat(l.common, l.reporting, l.copies), " ")
}

// A bowtieResult is all that a run leaves.
type bowtieResult struct {
	lines   []string // without @PG
	summary []string
	copies  map[string]string
}

var (
	summaryLine = regexp.MustCompile(`(?m)^(# reads|Reported|No alignments).*|^.*(time|Time|search).*: \d\d:`)
	programLine = regexp.MustCompile(`(?m)^@PG.*\n`)
)

func runBowtie(t *testing.T, command []string, l bowtieLine) bowtieResult {
	t.Helper()
	args := slices.Concat(command[1:], l.common, l.reporting)
	for _, flag := range l.copies {
		args = append(args, flag, flag[2:]+".txt")
	}
	var stdout, stderr bytes.Buffer
	cmd := exec.CommandContext(t.Context(), command[0], args...)
	cmd.Dir = t.TempDir()
	cmd.Stdout, cmd.Stderr = &stdout, &stderr
	if err := cmd.Run(); err != nil {
		t.Fatalf("%s: %v\n%s", cmd, err, &stderr)
	}
	result := bowtieResult{
		lines:   slices.Collect(strings.Lines(programLine.ReplaceAllString(stdout.String(), ""))),
		summary: summaryLine.FindAllString(stderr.String(), -1),
		copies:  map[string]string{},
	}
	paths, _ := filepath.Glob(filepath.Join(cmd.Dir, "*"))
	for _, path := range paths {
		content, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		result.copies[filepath.Base(path)] = string(content)
	}
	return result
}

// compareWithBowtie runs a line through both programs, and returns how many lines each wrote.
func compareWithBowtie(t *testing.T, l bowtieLine) int {
	t.Helper()
	bowtie := []string{realBowtie, "--wrapper", "basic-0", "-y"}
	want := runBowtie(t, bowtie, l)
	got := runBowtie(t, []string{"gmap", "bowtie"}, l)
	if !slices.Equal(got.summary, want.summary) || len(want.summary) < 4 {
		t.Errorf("%v: the summary is\n%q\nand bowtie's\n%q", l, got.summary, want.summary)
	}
	if !maps.Equal(got.copies, want.copies) {
		t.Errorf("%v: the copies %v differ from bowtie's %v", l, slices.Sorted(maps.Keys(got.copies)), slices.Sorted(maps.Keys(want.copies)))
	}

	// Only where the two have picked differently is bowtie asked for all alignments.
	var everything map[string]bool
	isValid := func(a reported) bool {
		if everything == nil {
			all := bowtieLine{common: l.common, reporting: []string{"-a"}}
			for _, flag := range []string{"--best", "--strata"} {
				if l.has(flag) {
					all.reporting = append(all.reporting, flag)
				}
			}
			everything = map[string]bool{}
			for _, read := range l.parse(runBowtie(t, bowtie, all).lines) {
				for _, valid := range read {
					everything[valid.place] = true
				}
			}
		}
		return everything[a.place]
	}
	gotReads, wantReads := l.parse(got.lines), l.parse(want.lines)
	ordered := l.has("--best") || !l.shape().paired && (l.has("-M") || strings.Contains(l.String(), " -v 3"))
	for i := range min(len(gotReads), len(wantReads)) {
		if fault := compareRead(gotReads[i], wantReads[i], ordered, isValid); fault != "" {
			t.Fatalf("%v: %s\ngmap:\n%sbowtie:\n%s", l, fault, textOf(gotReads[i]), textOf(wantReads[i]))
		}
	}
	if len(gotReads) != len(wantReads) {
		t.Fatalf("%v: lines for %d reads, and bowtie has them for %d", l, len(gotReads), len(wantReads))
	}
	return len(got.lines)
}

func compareRead(got, want []reported, ordered bool, isValid func(reported) bool) (fault string) {
	if got[0].name != want[0].name || len(got) != len(want) {
		return "another read, or another number of alignments"
	}
	bowties := map[string]bool{}
	for _, a := range want {
		bowties[a.place] = true
	}
	seen := map[string]bool{}
	for i, a := range got {
		switch {
		case a.counts != want[i].counts:
			return "other counts"
		case ordered && a.cost != want[i].cost:
			return "another order of quality"
		case seen[a.place]:
			return "one alignment twice"
		case !bowties[a.place] && !isValid(a):
			return "an alignment that bowtie -a does not have"
		}
		seen[a.place] = true
	}
	return ""
}

// A reported is one alignment of a read or pair, or another line.
type reported struct {
	text, name string
	place      string // all fields but the counts
	counts     string // the fields that depend on how many alignments are reported
	cost       int    // by which --best orders
}

func textOf(read []reported) (text string) {
	for _, a := range read[:min(len(read), 10)] {
		text += a.text
	}
	return text
}

// parse groups the lines by read.
func (l bowtieLine) parse(lines []string) (reads [][]reported) {
	shape := l.shape()
	for i := 0; i < len(lines); i++ {
		a := shape.parse(lines[i])
		if shape.paired && !strings.HasPrefix(lines[i], "@") {
			i++
			mate := shape.parse(lines[i])
			a.text += mate.text
			a.place += mate.place
			a.counts += mate.counts
			a.cost = min(a.cost, mate.cost)
			a.name = min(a.name, mate.name)
		}
		if len(reads) == 0 || reads[len(reads)-1][0].name != a.name {
			reads = append(reads, nil)
		}
		reads[len(reads)-1] = append(reads[len(reads)-1], a)
	}
	return reads
}

// A lineShape is what the flags say about reading a line of output.
type lineShape struct {
	sam, paired, suppressed bool
	stratified              bool
	seed                    int
	exactQualities, sampled bool
}

func (l bowtieLine) shape() lineShape {
	s := lineShape{
		sam: l.has("-S", "--sam"), paired: l.has("-1", "--interleaved"), suppressed: l.has("--suppress"),
		stratified: l.has("--strata"), seed: 28, exactQualities: l.has("--nomaqround"), sampled: l.has("-M"),
	}
	if i := slices.Index(l.common, "-l"); i >= 0 {
		s.seed, _ = strconv.Atoi(l.common[i+1])
	}
	if l.has("-v") {
		s.seed = 1 << 20
	}
	return s
}

const stratumCost = 1 << 20

var mdPart = regexp.MustCompile(`\d+[ACGT]`)

func (s lineShape) parse(line string) reported {
	fields := strings.Split(strings.TrimSuffix(line, "\n"), "\t")
	a := reported{text: line, name: fields[0], place: line}
	switch {
	case strings.HasPrefix(line, "@"):
		a.name = line
	case s.sam && len(fields) == 15:
		a.counts = fields[4] + fields[14]
		a.place = strings.Join(slices.Concat(fields[:4], fields[5:14]), "\t")
		stratum, _ := strconv.Atoi(strings.TrimPrefix(fields[11], "XA:i:"))
		a.cost = stratum * stratumCost
		at := 0
		for _, part := range mdPart.FindAllString(fields[12], -1) {
			run, _ := strconv.Atoi(part[:len(part)-1])
			a.cost += s.penalty(fields[10][at+run])
			at += run + 1
		}
	case !s.sam && !s.suppressed:
		fields = fields[len(fields)-7:] // a name may hold tabs
		// Column 7 belongs to the place, unless it counts alignments or comes from the mate that bowtie found first.
		if s.stratified {
			a.counts = fields[5]
		}
		if s.stratified || s.sampled || s.paired {
			a.place = a.name + strings.Join(slices.Concat(fields[:5], fields[6:]), "\t")
		}
		a.cost = s.costOfColumns(fields[0], fields[4], fields[6])
	}
	return a
}

func (s lineShape) costOfColumns(strand, qualities, mismatches string) (cost int) {
	for mismatch := range strings.FieldsFuncSeq(mismatches, func(c rune) bool { return c == ',' }) {
		number, _, _ := strings.Cut(mismatch, ":")
		offset, _ := strconv.Atoi(number)
		if offset < s.seed {
			cost += stratumCost
		}
		if strand == "-" {
			offset = len(qualities) - 1 - offset
		}
		cost += s.penalty(qualities[offset])
	}
	return cost
}

func (s lineShape) penalty(letter byte) int {
	quality := int(letter - '!')
	switch {
	case s.sampled: // bowtie picks by stratum alone
		return 0
	case s.exactQualities:
		return quality
	}
	return min((quality+5)/10*10, 30)
}
