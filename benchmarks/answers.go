package main

import (
	"bufio"
	"fmt"
	"hash/maphash"
	"io"
	"slices"
	"strconv"
	"strings"
)

// An answer maps each read with a result to a digest of that result.
// Digests are sums, so the order of records does not matter.
type answer map[uint64]uint64

var digestSeed = maphash.MakeSeed()

// add leaves out the mate number, which some programs keep.
func (a answer) add(read string, result ...string) {
	read = strings.TrimSuffix(strings.TrimSuffix(read, "/1"), "/2")
	a[maphash.String(digestSeed, read)] += maphash.String(digestSeed, strings.Join(result, "\t"))
}

// differences counts the reads that only one answer has, or that have other results.
func (a answer) differences(b answer) (n int) {
	for read, result := range a {
		if other, ok := b[read]; !ok || other != result {
			n++
		}
	}
	for read := range b {
		if _, ok := a[read]; !ok {
			n++
		}
	}
	return n
}

// A format adds a line of output to an answer, or returns false if the line is malformed.
// The heading is the words of the last line that opened a query, as in fastmap's and MUMmer's output.
type format func(a answer, heading, columns []string) bool

func (f format) read(r io.Reader) (answer, error) {
	a := answer{}
	var heading []string
	lines := bufio.NewScanner(r)
	lines.Buffer(nil, 1<<30)
	for lines.Scan() {
		switch line := lines.Text(); {
		case line == "" || line == "//" || line[0] == '@':
		case line[0] == '>' || strings.HasPrefix(line, "SQ\t"):
			heading = strings.Fields(strings.TrimPrefix(line, ">"))
		case !f(a, heading, strings.Split(line, "\t")):
			return nil, fmt.Errorf("malformed output: %q", line)
		}
	}
	return a, lines.Err()
}

// A samRecord is the columns of a line of SAM.
type samRecord []string

func (r samRecord) has(flag int) bool {
	flags, _ := strconv.Atoi(r[1]) // sam has checked it
	return flags&flag != 0
}

func (r samRecord) isProper() bool { return r.has(0x2) }
func (r samRecord) isMapped() bool { return !r.has(0x4) }
func (r samRecord) isOnX() bool    { return r.isExact() && r[2] == "X" }

// isExact tells a match in full. SNAP also reports other alignments.
func (r samRecord) isExact() bool { return !strings.ContainsAny(r[5], "SHIDX") && r.tag("NM") == "0" }

func (r samRecord) place() []string { return []string{r[2], r[3], strconv.FormatBool(r.has(0x10))} }

func (r samRecord) tag(name string) string {
	for _, tag := range r[11:] {
		if strings.HasPrefix(tag, name) {
			return tag[len("NM:i:"):]
		}
	}
	return ""
}

// sam is the format that compares a result of each mapped record that counts.
func sam(counts func(samRecord) bool, result func(samRecord) []string) format {
	return func(a answer, _, r []string) bool {
		if len(r) < 11 || strings.Trim(r[1], "0123456789") != "" {
			return false
		}
		if samRecord(r).isMapped() && counts(r) {
			a.add(r[0], result(r)...)
		}
		return true
	}
}

// anywhere is the result for programs that report one place of several, and may choose differently.
func anywhere(samRecord) []string { return nil }

var (
	mappedReads          = sam(samRecord.isExact, anywhere)
	concordantPairs      = sam(func(r samRecord) bool { return r.isExact() && r.isProper() }, anywhere)
	pairsWithMismatches  = sam(samRecord.isProper, anywhere)
	placesOnX            = sam(samRecord.isOnX, samRecord.place)
	placesWithMismatches = sam(samRecord.isMapped, func(r samRecord) []string { return append(r.place(), r.tag("NM"), r.tag("MD")) })
	bestStrata           = sam(samRecord.isMapped, func(r samRecord) []string { return []string{r.tag("NM")} })
	recordsWithoutTags   = sam(samRecord.isMapped, func(r samRecord) []string { return r[:11] })
	// Where a read's 50 records may be a choice among more, only their stratum is compared.
	upTo50Records = sam(samRecord.isMapped, func(r samRecord) []string {
		if r.tag("XM") == "50" {
			return []string{r.tag("XA")}
		}
		return r
	})
)

func wholeLines(a answer, _, columns []string) bool {
	a.add(columns[0], columns[1:]...)
	return true
}

func linesInOrder(a answer, _, columns []string) bool {
	a.add(strconv.Itoa(len(a)), columns...)
	return true
}

// seedsAndPlaces reads fastmap's output.
func seedsAndPlaces(a answer, heading, columns []string) bool {
	if len(heading) != 3 || len(columns) < 4 {
		return false
	}
	for _, place := range columns[4:] {
		a.add(heading[1], columns[1], columns[2], columns[3], place)
	}
	return true
}

// guidePlaces reads the BED of gmap find, or bowtie's default format.
func guidePlaces(a answer, _, columns []string) bool {
	const bedColumns, bowtieColumns = 7, 8
	switch len(columns) {
	case bedColumns:
		a.add(columns[3], columns[0], columns[1], columns[5])
	case bowtieColumns:
		a.add(columns[0], columns[2], columns[3], columns[1])
	default:
		return false
	}
	return true
}

// mems reads MUMmer's text, with a key for each distinct MEM. copMEM2 counts a reverse
// match's position from the query's other end, so a race with it leaves those positions out.
func mems(reversePositions bool) format {
	return func(a answer, heading, columns []string) bool {
		words := strings.Fields(strings.Join(columns, " "))
		if len(heading) == 0 || len(words) != 4 {
			return false
		}
		isReverse := slices.Contains(heading[1:], "Reverse")
		if isReverse && !reversePositions {
			words[2] = ""
		}
		a.add(fmt.Sprint(heading[0], isReverse, words), "MEM")
		return true
	}
}
