package prefix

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

	"github.com/gmap/gmap/index"
	"github.com/gmap/gmap/internal/byteclass"
	"github.com/gmap/gmap/io/fasta"
)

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

// foreignCandidate returns one even for damaged files, which a later index of gmap's outranks too.
func (p Prefix) foreignCandidate(set []string) (*Source, candidate, error) {
	var digest []byte
	source, err := p.openForeign(set)
	if err == nil {
		digest, err = source.Foreign.Fingerprint()
	}
	return source, newCandidate(digest, p.paths(set)...), err
}

// A contest asks whether gmap's own index or its rival was built last.
type contest struct {
	path       string // of the file that keeps the answer
	own, rival candidate
}

const choiceFormat = "gmap's own index %s %s\nthe other %s %s\nuse the first: %t\n"

// recalled returns an earlier answer. If both stamps have changed, the folder was
// copied and the answer holds. If only one has, that index was built again.
func (c contest) recalled() (ownWins, known bool) {
	text, _ := os.ReadFile(c.path)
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
	replace(c.path, strings.NewReader(text))
}

func (c contest) ownIsNewer() bool { return c.own.written.After(c.rival.written) }

// chooseOwn decides between PREFIX.gmi and gmap's index under the aligner's names, if they have parted.
func (p Prefix) chooseOwn() string {
	named, linked := p.named(), p.linked()
	if sameFile(named, linked) {
		return named
	}
	c := contest{p.Name + p.Choice, ownCandidate(named), ownCandidate(linked)}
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

// choose decides between an index that gmap built from FASTA and the aligner's files.
func (p Prefix) choose(own string, set []string, warn func(string)) (*Source, error) {
	theirs, rival, damage := p.foreignCandidate(set)
	c := contest{p.Name + p.Choice, ownCandidate(own), rival}
	ownWins, known := c.recalled()
	if !known {
		ownWins = c.ownIsNewer() || damage == nil && holdsTheSame(own, theirs.Foreign)
		if !ownWins && damage == nil {
			warn(fmt.Sprintf("%s is not used: %s's files beside it are newer, and hold other sequences or names", own, p.Aligner))
		}
		c.record(ownWins)
	}
	if ownWins {
		return &Source{Prefix: p, Path: own}, nil
	}
	return theirs, damage
}

func holdsTheSame(path string, theirs Foreign) bool {
	x, err := index.Open(path)
	if err != nil {
		return false
	}
	defer x.Close()
	return theirs.SameAs(x)
}

// Holds reports whether an index has just the contigs that copyTo gives to a sink.
// With bowtiesRules, N stands for any ambiguous letter, and the names are not compared.
func Holds(x *index.Index, copyTo func(fasta.Sink) error, bowtiesRules bool) bool {
	c := &comparer{index: x, contig: -1, bowtiesRules: bowtiesRules}
	return copyTo(c) == nil && c.contig == len(x.Contigs())-1 && c.atContigEnd()
}

// A comparer is a sink that fails at the first name or letter which an index does not have there.
type comparer struct {
	index          *index.Index
	bowtiesRules   bool
	contig, offset int
	letters        []byte
}

var (
	errDiffers = errors.New("the sequences differ")
	isBase     = byteclass.Of("ACGT")
)

func (c *comparer) atContigEnd() bool {
	return c.contig < 0 || c.offset == c.index.Contigs()[c.contig].Length
}

func (c *comparer) StartContig(name string) error {
	rest := c.index.Contigs()[c.contig+1:]
	if !c.atContigEnd() || len(rest) == 0 || !c.bowtiesRules && name != rest[0].Name {
		return errDiffers
	}
	c.contig++
	c.offset = 0
	return nil
}

func (c *comparer) Write(letters []byte) (n int, err error) {
	c.letters, err = c.index.Extract(c.letters[:0], c.contig, c.offset, c.offset+len(letters))
	c.offset += len(letters)
	if c.bowtiesRules {
		isBase.ReplaceOthers(c.letters, 'N')
	}
	if err != nil || !bytes.EqualFold(c.letters, letters) {
		return 0, errDiffers
	}
	return len(letters), nil
}
