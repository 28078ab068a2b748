package mapper

import (
	"bytes"
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/gmap/gmap/align"
	"github.com/gmap/gmap/cmd/gmap/internal/placing"
	"github.com/gmap/gmap/cmd/gmap/internal/write/records"
	"github.com/gmap/gmap/index"
	"github.com/gmap/gmap/io/sam"
)

// A testCase is a run of Map that is checked against brute force.
type testCase struct {
	ref    genome
	kind   index.Kind
	reads  []string
	paired []bool // for each two reads
	opts   placing.Options
}

// coverage counts what cases have held.
type coverage struct {
	placing.Stats
	outsideBestStratum, dovetailed int // concordant pairs
}

// fastq returns the i-th read's record. parseSAM finds i from its name and flags.
func (c *testCase) fastq(i int) string {
	name := fmt.Sprintf("0%d", i) // unlike any pair's
	if c.paired[i/2] {
		name = fmt.Sprintf("%d/%d", i/2, i%2+1)
	}
	return fmt.Sprintf("@%s\n%s\n+\n%s\n", name, c.reads[i], qualities(len(c.reads[i])))
}

// mixedJob takes single reads among interleaved pairs.
func mixedJob(x *index.Index, text []byte) (records.Job, *bytes.Buffer) {
	job, out := newJob(x, text, true)
	job.Reads.(oneLane).Tolerate(nil)
	return job, out
}

// check runs the case, adds to total and returns each read's records.
func (c *testCase) check(t *testing.T, total *coverage) [][]line {
	var text []byte
	for i := range c.reads {
		text = append(text, c.fastq(i)...)
	}
	job, out := mixedJob(c.ref.index(c.kind), text)
	job.BatchSize = 1000
	job.Tags = sam.TagAS | sam.TagMQ
	var unmapped, mapped strings.Builder
	job.Copies.Unmapped.Streams[0].Writer, job.Copies.Mapped.Streams[0].Writer = &unmapped, &mapped
	stats := must(Map(job, c.opts))
	byRead := parseSAM(t, out.String(), c.ref, c.reads)

	var want placing.Stats
	copied := map[bool]string{} // by being mapped
	for i := 0; i < len(c.reads); i += 2 {
		lines := byRead[i : i+2]
		if c.paired[i/2] {
			c.checkPair(t, c.reads[i:], lines, &want, total)
			copied[lines[0][0].mapped() && lines[1][0].mapped()] += c.fastq(i) + c.fastq(i+1)
			continue
		}
		for m := range 2 {
			c.checkAlone(t, lines[m], c.search(c.reads[i+m], c.opts.Strand), &want)
			copied[lines[m][0].mapped()] += c.fastq(i + m)
		}
	}
	if stats != want || stats.Reads() != len(c.reads) {
		t.Errorf("got %+v, want %+v", stats, want)
	}
	if unmapped.String() != copied[false] || mapped.String() != copied[true] {
		t.Errorf("got unmapped and mapped reads %q and %q, want %v", &unmapped, &mapped, copied)
	}
	total.Add(&stats)
	return byRead
}

// choices are what may be written for a read or a pair, with the mismatches of each.
type choices[T comparable] struct {
	counted map[T]int
	best    int // how many have the fewest mismatches
}

func choose[T comparable](all map[T]int, allStrata bool) choices[T] {
	fewest := slices.Min(append(slices.Collect(maps.Values(all)), 1<<30))
	c := choices[T]{counted: map[T]int{}}
	for choice, mismatches := range all {
		if mismatches == fewest {
			c.best++
		}
		if mismatches == fewest || allStrata {
			c.counted[choice] = mismatches
		}
	}
	return c
}

// check checks that the choices written, one for each line, differ and are the best, in order.
func (c choices[T]) check(t *testing.T, lines []line, written []T) {
	ranked := slices.Sorted(maps.Values(c.counted))
	left := maps.Clone(c.counted)
	for i, l := range lines {
		mismatches, isLeft := left[written[i]]
		delete(left, written[i])
		expect(t, l, "being a new true choice", isLeft, true)
		expect(t, l, "the mismatches of this rank", mismatches, ranked[i])
		expect(t, l, "MAPQ 60", l.mapQ == 60, i == 0 && c.best == 1)
		expect(t, l, "AS", l.tag("AS"), -l.tag("NM"))
	}
}

// A searched is a read's answer by brute force.
type searched struct {
	choices[index.Place]
	pattern string
	records int // if it is placed on its own
}

func (c *testCase) search(read string, strand index.Strand) (s searched) {
	o := &c.opts
	if len(read) > o.Trim5+o.Trim3 {
		s.pattern = read[o.Trim5 : len(read)-o.Trim3]
	}
	all := map[index.Place]int{}
	isCountedOnce := strand == index.BothStrands && isPalindrome(s.pattern)
	for _, at := range c.ref.spots(s.pattern, strand, o.Search.Max) {
		if !at.Reverse || !isCountedOnce {
			all[at.Place] = at.mismatches
		}
	}
	s.choices = choose(all, o.Search.AllStrata)
	if o.MaxHits == 0 || len(s.counted) <= o.MaxHits {
		s.records = min(len(s.counted), o.MaxRecords)
	}
	return s
}

func isPalindrome(pattern string) bool { return pattern == reverseComplement(pattern) }

// checkCounts checks what a read's records have in common, however it is placed.
func (c *testCase) checkCounts(t *testing.T, lines []line, s searched) {
	worse := ""
	if c.opts.Search.AllStrata {
		worse = fmt.Sprint(len(s.counted) - s.best)
	}
	for _, l := range lines {
		expect(t, l, "X0", l.tag("X0"), s.best)
		expect(t, l, "X1", l.tags["X1"], worse)
		expect(t, l, "being mapped", l.mapped(), s.records > 0)
		if l.mapped() {
			expect(t, l, "the matched part", [2]int{l.start, l.length}, [2]int{c.opts.Trim5, len(s.pattern)})
		}
	}
}

func (c *testCase) checkAlone(t *testing.T, lines []line, s searched, want *placing.Stats) {
	c.checkCounts(t, lines, s)
	expect(t, lines[0], "the number of records", len(lines), max(s.records, 1))
	switch {
	case len(s.counted) == 0:
		want.Unmapped++
	case s.records == 0:
		want.OverLimit++
	case len(s.counted) == 1:
		want.Unique++
	default:
		want.Repeated++
	}
	if s.records == 0 {
		return
	}
	var written []index.Place
	for _, l := range lines {
		expect(t, l, "being concordant", l.flags&0x2 != 0, false)
		written = append(written, l.at)
	}
	s.check(t, lines, written)
	want.ByMismatches[lines[0].tag("NM")]++
}

// A mated is a placement. Two palindromes' has no strands, since it counts once.
type mated [2]index.Place

func newMated(first, second index.Place, patterns [2]string) mated {
	if isPalindrome(patterns[0]) && isPalindrome(patterns[1]) {
		first.Reverse = false
		second.Reverse = false
	}
	return mated{first, second}
}

// concordant tries every two places.
func (c *testCase) concordant(patterns [2]string) choices[mated] {
	all := map[mated]int{}
	seconds := c.ref.spots(patterns[1], index.BothStrands, c.opts.Search.Max)
	for _, a := range c.ref.spots(patterns[0], c.opts.Strand, c.opts.Search.Max) {
		for _, b := range seconds {
			if _, ok := fits(a.Place, b.Place, patterns, &c.opts); ok {
				all[newMated(a.Place, b.Place, patterns)] = a.mismatches + b.mismatches
			}
		}
	}
	return choose(all, c.opts.Search.AllStrata)
}

// fits returns the first mate's TLEN, if the places are concordant.
func fits(first, second index.Place, patterns [2]string, o *placing.Options) (length int, ok bool) {
	if first.Contig != second.Contig || (first.Reverse == second.Reverse) != (o.Orientation == align.FF) {
		return 0, false
	}
	firstLeads := [...]bool{align.FR: second.Reverse, align.RF: first.Reverse, align.FF: !first.Reverse}[o.Orientation]
	left, right, sign := 0, 1, 1
	if !firstLeads {
		left, right, sign = 1, 0, -1
	}
	starts := [2]int{first.Start, second.Start}
	leftEnd := starts[left] + len(patterns[left])
	rightEnd := starts[right] + len(patterns[right])
	passed := starts[right] < starts[left] && rightEnd < leftEnd
	overlap := starts[left] < rightEnd
	length = rightEnd - starts[left]
	return sign * length, (!passed || o.Dovetail && overlap) && o.MinInsert <= length && length <= o.MaxInsert
}

// isTooLong reports whether two records would be concordant without MaxInsert.
func (c *testCase) isTooLong(first, second line, patterns [2]string) bool {
	unlimited := c.opts
	unlimited.MaxInsert = 1 << 30
	strands := func(at index.Place, pattern string) []index.Place {
		if c.opts.Strand == index.BothStrands && isPalindrome(pattern) {
			return []index.Place{at, {Contig: at.Contig, Start: at.Start, Reverse: !at.Reverse}}
		}
		return []index.Place{at}
	}
	for _, a := range strands(first.at, patterns[0]) {
		for _, b := range strands(second.at, patterns[1]) {
			if _, ok := fits(a, b, patterns, &unlimited); ok {
				return true
			}
		}
	}
	return false
}

func (c *testCase) checkPair(t *testing.T, reads []string, lines [][]line, want *placing.Stats, total *coverage) {
	secondStrand := c.opts.Strand
	if c.opts.Orientation != align.FF {
		secondStrand = map[index.Strand]index.Strand{index.Forward: index.Reverse, index.Reverse: index.Forward}[secondStrand]
	}
	mates := [2]searched{c.search(reads[0], c.opts.Strand), c.search(reads[1], secondStrand)}
	patterns := [2]string{mates[0].pattern, mates[1].pattern}
	bothMapped := mates[0].records > 0 && mates[1].records > 0
	var placements choices[mated]
	if bothMapped {
		placements = c.concordant(patterns)
	}
	want.Pairs++
	if placements.best == 0 {
		for m := range 2 {
			c.checkAlone(t, lines[m], mates[m], want)
			checkMateFields(t, lines[m][0], lines[1-m][0])
		}
		if bothMapped && c.isTooLong(lines[0][0], lines[1][0], patterns) {
			want.OverMaxInsert++
		}
		return
	}

	n := min(len(placements.counted), c.opts.MaxRecords)
	expect(t, lines[0][0], "the numbers of records", [2]int{len(lines[0]), len(lines[1])}, [2]int{n, n})
	var written []mated
	for k, first := range lines[0] {
		second := lines[1][k]
		length, ok := fits(first.at, second.at, patterns, &c.opts)
		expect(t, first, "being concordant", ok && first.flags&second.flags&0x2 != 0, true)
		expect(t, first, "TLEN", first.tln, length)
		checkMateFields(t, first, second)
		checkMateFields(t, second, first)
		written = append(written, newMated(first.at, second.at, patterns))
	}
	for m := range 2 {
		c.checkCounts(t, lines[m], mates[m])
		placements.check(t, lines[m], written)
	}
	first, second := lines[0][0], lines[1][0]
	want.Concordant += 2
	want.ByMismatches[first.tag("NM")]++
	want.ByMismatches[second.tag("NM")]++
	if first.tag("NM")+second.tag("NM") > mates[0].fewest()+mates[1].fewest() {
		total.outsideBestStratum++
	}
	if max(first.tln, -first.tln) < min(first.length, second.length) {
		total.dovetailed++
	}
}

func (s searched) fewest() int { return slices.Min(slices.Collect(maps.Values(s.counted))) }
