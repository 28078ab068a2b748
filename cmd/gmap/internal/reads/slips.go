package reads

import (
	"bytes"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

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

func (r *Reader) warnOnce(s slip, format string, args ...any) {
	if !r.warned[s] {
		r.warned[s] = true
		r.opts.Warn(fmt.Sprintf(format, args...))
	}
}

// checkRepeatedFiles finds a file that is given twice, under any names.
func (r *Reader) checkRepeatedFiles(lanes Lanes) {
	var seen []fs.FileInfo
	for _, paths := range lanes {
		laneStart := len(seen)
		for _, path := range paths {
			info, err := os.Stat(path)
			if path == "-" || err != nil || !info.Mode().IsRegular() {
				continue
			}
			isSame := func(other fs.FileInfo) bool { return os.SameFile(info, other) }
			if slices.ContainsFunc(seen[laneStart:], isSame) {
				r.warnOnce(sameMate, "%s: the same file is given as both mates", path)
			} else if slices.ContainsFunc(seen, isSame) {
				r.warnOnce(repeatedLane, "%s: the same file is listed twice, and is read twice", path)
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

func (r *Reader) observe(records []fastq.Record) {
	s := &r.sample
	for i := 0; i < len(records) && !s.judged; i++ {
		read := &records[i]
		s.addQualities(read.Qual[:min(len(read.Qual), sampleBases)])
		if read.Mate == 2 {
			s.addPair(&records[i-1], read)
		}
		if r.groups != nil {
			r.checkGroupOf(read)
		}
		s.reads++
		s.bases += len(read.Seq)
		if read.Mate != 1 && (s.reads >= sampleReads || s.bases >= sampleBases) {
			r.judgeSample()
		}
	}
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

func (r *Reader) judgeSample() {
	s := &r.sample
	if s.judged {
		return
	}
	s.judged = true
	files := r.lanes[r.current].files
	place := files[0].Name()
	if len(files) == 2 {
		place += " and " + files[1].Name()
	}
	switch {
	case s.pairs == 0:
	case s.identical == s.pairs:
		r.warnOnce(sameMate, "%s: both mates are the same reads; was one file given twice?", place)
	case s.sameNumber == s.pairs:
		r.warnOnce(sameMate, "%s: both mates are marked as the same read of the pair; was one file given twice?", place)
	case s.swapped == s.pairs:
		r.warnOnce(swappedMates, "%s: the mates look swapped, as the first is marked as the later read; they are taken in the order given", place)
	case s.unnumbered == s.pairs && len(files) == 2 && namesAreSwapped(files[0].Name(), files[1].Name()):
		r.warnOnce(swappedMates, "%s: the mates look swapped, going by the files' names; they are taken in the order given", place)
	}
	if s.lowest >= lowestPhred64 && highestPhred33 < s.highest && s.highest <= highestPhred64 {
		r.warnOnce(phred64, "%s: the qualities run from '%c' to '%c' and look like Phred+64, but SAM needs Phred+33; seqkit convert converts them", place, s.lowest, s.highest)
	}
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
