package reads

import (
	"bytes"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/gmap/gmap/internal/input"
	"github.com/gmap/gmap/internal/matename"
	"github.com/gmap/gmap/io/fastq"
)

// A slip is a likely mistake, which gets one warning however many lanes show it.
type slip int

const (
	oddPlusLine slip = iota
	oddGroupLine
	unpairedReads
	repeatedLane
	sameMate
	swappedMates
	phred64
	slipCount
)

// A SlipChecker looks for likely mistakes in the lanes of one run.
type SlipChecker struct {
	Warn func(message string)
	// Phred64Advice ends the warning of FASTQ that looks like Phred+64.
	// It is empty if such qualities are expected.
	Phred64Advice string

	warned [slipCount]bool
	sample sample // of the current lane
}

func (c *SlipChecker) warnOnce(s slip, format string, args ...any) {
	if !c.warned[s] {
		c.warned[s] = true
		c.Warn(fmt.Sprintf(format, args...))
	}
}

// WarnOfPlusLine is the function for fastq.Reader.Tolerate.
func (c *SlipChecker) WarnOfPlusLine(message string) { c.warnOnce(oddPlusLine, "%s", message) }

// CheckFiles finds a file that is given twice, under any names.
func (c *SlipChecker) CheckFiles(lanes Lanes) {
	var seen []fs.FileInfo
	for _, paths := range lanes {
		laneStart := len(seen)
		for _, path := range paths {
			info := input.Regular(path)
			if info == nil {
				continue
			}
			isSame := func(other fs.FileInfo) bool { return os.SameFile(info, other) }
			if slices.ContainsFunc(seen[laneStart:], isSame) {
				c.warnOnce(sameMate, "%s: the same file is given as both mates", path)
			} else if slices.ContainsFunc(seen, isSame) {
				c.warnOnce(repeatedLane, "%s: the same file is listed twice, and is read twice", path)
			}
			seen = append(seen, info)
		}
	}
}

// A sample is what a lane's first reads show, whatever the batches.
type sample struct {
	reads, bases int
	judged       bool

	lowest, highest byte // of the qualities; highest is 0 without any

	pairs      int
	identical  int // pairs whose mates differ in nothing
	unnumbered int // pairs with a mate that does not say which read of the run it is
	sameNumber int // pairs whose mates say that they are the same read of the run
	swapped    int // pairs whose first mate says that it is the later read
}

const (
	sampleReads = 2000
	sampleBases = 1 << 20
)

// Observe takes the next batch of the lane that is read from texts, and returns
// those of its records that are in the lane's sample.
func (c *SlipChecker) Observe(texts []*input.Scanner, records []fastq.Record) []fastq.Record {
	s := &c.sample
	i := 0
	for ; i < len(records) && !s.judged; i++ {
		read := &records[i]
		s.addQualities(read.Qual[:min(len(read.Qual), sampleBases)])
		if read.Mate == 2 {
			s.addPair(&records[i-1], read)
		}
		s.reads++
		s.bases += len(read.Seq)
		if read.Mate != 1 && (s.reads >= sampleReads || s.bases >= sampleBases) {
			c.judgeSample(texts)
		}
	}
	return records[:i]
}

// EndLane judges a lane that was too short to fill its sample, and makes ready for the next.
func (c *SlipChecker) EndLane(texts []*input.Scanner) {
	c.judgeSample(texts)
	c.sample = sample{}
}

func (s *sample) addQualities(qualities []byte) {
	if len(qualities) == 0 || s.highest > 0 && s.lowest < lowestPhred64 {
		return
	}
	if s.highest == 0 {
		s.lowest = qualities[0]
	}
	s.lowest = min(s.lowest, slices.Min(qualities))
	s.highest = max(s.highest, slices.Max(qualities))
}

func (s *sample) addPair(first, second *fastq.Record) {
	s.pairs++
	if bytes.Equal(first.Name, second.Name) && bytes.Equal(first.Comment, second.Comment) &&
		bytes.Equal(first.Seq, second.Seq) && bytes.Equal(first.Qual, second.Qual) {
		s.identical++
	}
	a, b := readNumber(first, second), readNumber(second, first)
	switch {
	case a == unnumbered || b == unnumbered:
		s.unnumbered++
	case a == b:
		s.sameNumber++
	case a > b:
		s.swapped++
	}
}

const unnumbered = -1

// readNumber returns which of a run's reads the header says that read is.
func readNumber(read, mate *fastq.Record) int {
	// An ending that both mates have, as in SRR7.2, numbers the pair unless it follows a slash.
	_, ending, number := matename.Cut(read.Name)
	if len(ending) > 0 && (ending[0] == '/' || !bytes.Equal(read.Name, mate.Name)) {
		return number
	}
	word, _, _ := bytes.Cut(read.Comment, []byte{' '})
	if len(word) > 4 && '1' <= word[0] && word[0] <= '4' && (string(word[1:4]) == ":N:" || string(word[1:4]) == ":Y:") {
		return int(word[0] - '0') // Illumina's 2:N:0:ACGT
	}
	_, ending, number = matename.Cut(word)
	if len(ending) > 0 && ending[0] == '/' {
		return number // the name from before an archive renamed the read
	}
	return unnumbered
}

// Phred+64 runs from ';', Solexa's -5, to 'j', which is 42. Read as Phred+33,
// such qualities start at 26, and pass the 50 that instruments give at most.
const (
	lowestPhred64  = ';'
	highestPhred64 = 'j'
	highestPhred33 = '!' + 50
)

func (c *SlipChecker) judgeSample(texts []*input.Scanner) {
	s := &c.sample
	if s.judged || s.reads == 0 {
		return
	}
	s.judged = true
	place := texts[0].Name()
	if len(texts) == 2 {
		place += " and " + texts[1].Name()
	}
	switch {
	case s.pairs == 0:
	case s.identical == s.pairs:
		c.warnOnce(sameMate, "%s: both mates are the same reads; was one file given twice?", place)
	case s.sameNumber == s.pairs:
		c.warnOnce(sameMate, "%s: both mates are marked as the same read of the pair; was one file given twice?", place)
	case s.swapped == s.pairs:
		c.warnOnce(swappedMates, "%s: the mates look swapped, as the first is marked as the later read; they are taken in the order given", place)
	case s.unnumbered == s.pairs && len(texts) == 2 && namesAreSwapped(texts[0].Name(), texts[1].Name()):
		c.warnOnce(swappedMates, "%s: the mates look swapped, going by the files' names; they are taken in the order given", place)
	}
	looksPhred64 := s.lowest >= lowestPhred64 && highestPhred33 < s.highest && s.highest <= highestPhred64
	if !looksPhred64 || c.Phred64Advice == "" {
		return
	}
	advice := c.Phred64Advice
	if texts[0].Kind() == input.BAM {
		advice = "BAM has no such form; make it again from FASTQ that is converted to Phred+33"
	}
	c.warnOnce(phred64, "%s: the qualities run from '%c' to '%c' and look like Phred+64, but %s", place, s.lowest, s.highest, advice)
}

// namesAreSwapped reports whether two files' names differ only in a mate's number, as s_R2.fq and s_R1.fq do, and the first has the 2.
func namesAreSwapped(firstPath, secondPath string) bool {
	first, second := filepath.Base(firstPath), filepath.Base(secondPath)
	for i := range len(first) {
		// A 2 without an extension after it, or within a longer number, may count something else, as in /dev/fd/62.
		standsAlone := (i == 0 || strings.IndexByte("_.-Rr", first[i-1]) >= 0) && strings.IndexAny(first[i+1:], "_.-") == 0
		if first[i] == '2' && standsAlone && second == first[:i]+"1"+first[i+1:] {
			return true
		}
	}
	return false
}
