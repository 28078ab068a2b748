package bowtieindex

import (
	"bytes"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"
	"syscall"
	"time"

	"github.com/gmap/gmap/cmd/gmap/internal/bowtie/ebwt"
	"github.com/gmap/gmap/index"
)

const choiceEnding = ".choice"

// A candidate is one of two indexes at a prefix.
type candidate struct {
	content string // a digest, which a copy keeps
	stamp   string // which a copy or another build changes
	written time.Time
}

// newCandidate is stamped by the file that was written last.
func newCandidate(digest []byte, files ...string) candidate {
	c := candidate{content: fmt.Sprintf("=%x", digest), stamp: "none"}
	for _, path := range files {
		if info, err := os.Stat(path); err == nil && !info.ModTime().Before(c.written) {
			c.written = info.ModTime()
			c.stamp = fmt.Sprintf("%d@%d", info.Sys().(*syscall.Stat_t).Ino, c.written.UnixNano())
		}
	}
	return c
}

func ownCandidate(path string) candidate {
	hash := sha256.New()
	if x, err := index.Open(path); err == nil {
		defer x.Close()
		hash.Write(x.Info().Source)
		for _, c := range x.Contigs() {
			io.WriteString(hash, c.Name)
			hash.Write(c.MD5[:])
		}
	}
	return newCandidate(hash.Sum(nil), path)
}

// bowtiesCandidate returns one even for damaged files, which a later index of gmap's outranks too.
func bowtiesCandidate(prefix, ending string) (*Source, candidate, error) {
	var digest []byte
	source, err := openBowties(prefix, ending)
	if err == nil {
		digest, err = source.bowtie.Fingerprint()
	}
	return source, newCandidate(digest, paths(prefix, ending)...), err
}

// A contest asks whether gmap's own index or its rival was built last.
type contest struct {
	prefix     string
	own, rival candidate
}

const choiceFormat = "gmap's own index %s %s\nthe other %s %s\nuse the first: %t\n"

// recalled returns an earlier answer. If both stamps have changed, the folder was
// copied and the answer holds. If only one has, that index was built again.
func (c contest) recalled() (ownWins, known bool) {
	text, _ := os.ReadFile(c.prefix + choiceEnding)
	var own, rival candidate
	_, err := fmt.Sscanf(string(text), choiceFormat, &own.content, &own.stamp, &rival.content, &rival.stamp, &ownWins)
	ownChanged, rivalChanged := own.stamp != c.own.stamp, rival.stamp != c.rival.stamp
	if err != nil || own.content != c.own.content || rival.content != c.rival.content || ownChanged != rivalChanged {
		return false, false
	}
	if ownChanged {
		c.record(ownWins)
	}
	return ownWins, true
}

// record keeps an answer if the folder can be written. If not, the times decide again.
func (c contest) record(ownWins bool) {
	text := fmt.Sprintf(choiceFormat, c.own.content, c.own.stamp, c.rival.content, c.rival.stamp, ownWins)
	replace(c.prefix+choiceEnding, strings.NewReader(text))
}

func (c contest) ownIsNewer() bool { return c.own.written.After(c.rival.written) }

// chooseOwn decides between PREFIX.gmi and gmap's index under bowtie's names, if they have parted.
func chooseOwn(prefix, named, linked string) string {
	if sameFile(named, linked) {
		return named
	}
	c := contest{prefix, ownCandidate(named), ownCandidate(linked)}
	if c.own.content == c.rival.content {
		return named
	}
	namedWins, known := c.recalled()
	if !known {
		namedWins = c.ownIsNewer()
		c.record(namedWins)
	}
	if namedWins {
		return named
	}
	return linked
}

// choose decides between an index that gmap built from FASTA and bowtie's files.
func choose(prefix, own, ending string, warn func(string)) (*Source, error) {
	theirs, rival, damage := bowtiesCandidate(prefix, ending)
	c := contest{prefix, ownCandidate(own), rival}
	ownWins, known := c.recalled()
	if !known {
		ownWins = c.ownIsNewer() || damage == nil && holdsTheSame(own, theirs.bowtie)
		if !ownWins && damage == nil {
			warn(fmt.Sprintf("%s is not used: bowtie's files beside it are newer, and hold other sequences or names", own))
		}
		c.record(ownWins)
	}
	if ownWins {
		return &Source{Path: own, prefix: prefix}, nil
	}
	return theirs, damage
}

// holdsTheSame spares a conversion that would give the same answers.
func holdsTheSame(path string, theirs *ebwt.Index) bool {
	x, err := index.Open(path)
	if err != nil {
		return false
	}
	defer x.Close()
	contigs, err := contigsOf(x)
	if err != nil || len(contigs) != len(theirs.Contigs) {
		return false
	}
	for i, c := range contigs {
		title := strings.TrimSpace(theirs.Contigs[i].Title) // as gmap reads it from a FASTA
		if c.Title != title || c.Length != theirs.Contigs[i].Length {
			return false
		}
	}
	return theirs.Copy(&comparer{index: x, contig: -1}) == nil
}

// A comparer is a sink that fails at the first letter which an index does not have there.
type comparer struct {
	index          *index.Index
	contig, offset int
	letters        []byte
}

func (c *comparer) StartContig(string) error {
	c.contig++
	c.offset = 0
	return nil
}

func (c *comparer) Write(letters []byte) (n int, err error) {
	c.letters, err = extract(c.index, c.letters, c.contig, c.offset, c.offset+len(letters))
	c.offset += len(letters)
	if err != nil || !bytes.Equal(c.letters, letters) {
		return 0, errors.New("the sequences differ")
	}
	return len(letters), nil
}
