// Package pac reads the reference out of an index that bwa or bwa-mem2 made.
//
//	PREFIX.ann  a line: the numbers of bases and of contigs, and a seed
//	            for each contig a line: 0, its name, and its comment or "(null)"
//	            and a line: its start, its length and its number of holes
//	PREFIX.amb  a line: the numbers of bases, of contigs and of holes
//	            for each hole, which is a run of one ambiguous letter, a line: its start, its length and the letter
//	PREFIX.pac  the contigs, joined, with random bases in the holes: four to a byte, from the high bits down
//	            then a byte that holds the number of bases modulo 4, after a zero if that is 0
//
// The files have no checksums, so they are checked against each other and against the rest of the index (check.go).
package pac

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"regexp"
	"strconv"
	"strings"
)

// Endings follow the prefix in the names of the files: those above, bwa's own two, and bwa-mem2's.
var Endings = []string{".amb", ".ann", ".pac", ".bwt", ".sa", ".0123", ".bwt.2bit.64"}

// StandIn is what gmap writes under those names. It is shorter than the header of a .bwt, so bwa stops at once.
const StandIn = "gmap's index is in the .pac file.\n"

// An Index is the list of contigs of an index of bwa's. It keeps no file open.
type Index struct {
	Contigs []Contig // all but the empty ones, which gmap leaves out of a FASTA too
	prefix  string
	bases   int64
}

// A Contig is a sequence of the reference.
type Contig struct {
	Name, Comment string
	start, end    int64 // among all bases, as are those of the holes
	holes         []hole
}

type hole struct {
	start, end int64
	letter     byte
}

// Open reads all of an index but the bases.
func Open(prefix string) (*Index, error) {
	x := &Index{prefix: prefix}
	if err := x.parse(readText(prefix+".ann"), readText(prefix+".amb")); err != nil {
		return nil, err
	}
	return x, x.checkSizes()
}

// Path returns the name of the file of bases.
func (x *Index) Path() string { return x.prefix + ".pac" }

// parse allocates nothing for a count that a file claims, before the items have been read.
func (x *Index) parse(ann, amb *text) error {
	bases, contigs, _ := ann.numbers()
	ambBases, ambContigs, holesLeft := amb.numbers()
	disagreement := "it does not agree with " + ann.path
	amb.require(ambBases == bases && ambContigs == contigs, disagreement)
	for ; contigs > 0 && ann.err == nil && amb.err == nil; contigs-- {
		_, title, _ := strings.Cut(ann.nextLine(), " ")
		start, length, holes := ann.numbers()
		ann.require(start == x.bases && start+length <= bases, "the contigs do not follow each other")
		c := Contig{start: start, end: start + length}
		c.Name, c.Comment, _ = strings.Cut(strings.TrimSuffix(title, " (null)"), " ")
		for done := c.start; holes > 0 && amb.err == nil; holes-- {
			h := amb.hole()
			amb.require(done <= h.start && h.start < h.end && h.end <= c.end, disagreement)
			c.holes = append(c.holes, h)
			done = h.end
			holesLeft--
		}
		if length > 0 {
			x.Contigs = append(x.Contigs, c)
		}
		x.bases = c.end
	}
	if ann.err != nil || amb.err != nil {
		return cmp.Or(ann.err, amb.err)
	}
	ann.require(x.bases == bases && bases > 0 && ann.rest == "", "the contigs do not add up to the numbers in its first line")
	amb.require(holesLeft == 0 && amb.rest == "", disagreement)
	return cmp.Or(ann.err, amb.err, x.checkNames(ann.path))
}

// checkNames refuses what bwa lets pass, but no program after it can read.
func (x *Index) checkNames(path string) error {
	taken := make(map[string]bool, len(x.Contigs))
	for _, c := range x.Contigs {
		if c.Name == "" || taken[c.Name] {
			return fmt.Errorf("%s: the contig name %q is empty or repeated; mend the FASTA and build the index again", path, c.Name)
		}
		taken[c.Name] = true
	}
	return nil
}

// A text is a file of lines. It keeps its first error.
type text struct {
	path, rest string
	line       int
	err        error
}

func readText(path string) *text {
	data, err := os.ReadFile(path)
	return &text{path: path, rest: string(data), err: fileError(path, err)}
}

func (t *text) require(sound bool, cause string) {
	if !sound && t.err == nil {
		t.err = damaged(fmt.Sprintf("%s: line %d", t.path, t.line), cause)
	}
}

func (t *text) nextLine() string {
	line, rest, isWhole := strings.Cut(t.rest, "\n")
	t.rest = rest
	t.line++
	t.require(isWhole, "it ends too soon")
	return line
}

func (t *text) number(field string) int64 {
	const bits = 48 // far above any genome, and low enough that no sum overflows
	n, err := strconv.ParseUint(field, 10, bits)
	t.require(err == nil, "a number is missing")
	return int64(n)
}

// fields reads a line of two numbers and a last field.
func (t *text) fields() (first, second int64, last string) {
	a, rest, _ := strings.Cut(t.nextLine(), " ")
	b, last, _ := strings.Cut(rest, " ")
	return t.number(a), t.number(b), last
}

func (t *text) numbers() (first, second, third int64) {
	first, second, last := t.fields()
	return first, second, t.number(last)
}

func (t *text) hole() hole {
	start, length, letter := t.fields()
	t.require(len(letter) == 1 && !strings.ContainsAny(letter, "ACGTacgt"), "an ambiguous letter is missing")
	if !sequenceLetter.MatchString(letter) {
		letter = "N" // bwa gives even a blank a position
	}
	return hole{start, start + length, letter[0]}
}

var sequenceLetter = regexp.MustCompile(`^[A-Za-z.*-]$`)

func damaged(place, cause string) error {
	return fmt.Errorf("%s: bwa's index is cut or damaged: %s; fetch or build it again", place, cause)
}

func fileError(path string, err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("%s: %w", path, cmp.Or(errors.Unwrap(err), err))
}
