package prefix

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/gmap/gmap/internal/input"
)

// Pipelines look for the aligner's own file names, and stage only those. One is therefore a hard link
// to the index, and the others are stand-ins. It can be only one, since the real aligner's builder writes
// into the files that it finds. It then also ends PREFIX.gmi, which would otherwise be stale.

// startOf returns enough of a file to tell whose it is.
func startOf(path string) (string, error) {
	const enough = 256 // more than any stand-in
	if !input.IsRegular(path) {
		return "", nil
	}
	file, err := os.Open(path)
	if err != nil {
		return "", err
	}
	defer file.Close()
	start, err := io.ReadAll(io.LimitReader(file, enough))
	return string(start), err
}

func (f *Format) isStandIn(path string) bool {
	start, _ := startOf(path)
	return start == f.StandIn
}

// isForeign reports whether a file has content that gmap did not write, or cannot see.
func (f *Format) isForeign(path string) bool {
	start, err := startOf(path)
	return err != nil || start != "" && start != f.StandIn && f.kindOf(path) == noIndex
}

func (f *Format) startsAsForeign(path string) bool {
	start, _ := startOf(path)
	return start != f.StandIn && f.IsStart(start)
}

// Prepare comes before PREFIX.gmi is written. If the real aligner has written
// through the link, that name is one more of the aligner's file, and is given up.
func (p Prefix) Prepare() error {
	if !sameFile(p.named(), p.linked()) || !p.isForeign(p.linked()) {
		return nil
	}
	return cannotWrite(p.named(), os.Remove(p.named()))
}

// Publish comes after PREFIX.gmi is written, and gives it the aligner's names unless the aligner has them.
func (p Prefix) Publish(warn func(string)) error {
	if !input.IsRegular(p.named()) {
		return nil
	}
	set := p.foreignSet()
	if set == nil {
		os.Remove(p.Name + p.Choice)
		return p.writeNames()
	}
	// Stand-ins would hide another variety of index from the aligner, but those that exist must not go stale.
	if p.AddsNames || !slices.Contains(set, p.Linked) && p.isStandIn(p.first()) {
		if err := p.writeNames(); err != nil {
			return err
		}
	}
	pattern := p.Name + ".*"
	if ending := filepath.Ext(set[0]); strings.HasSuffix(set[1], ending) {
		pattern += ending
	}
	warn(fmt.Sprintf("%s's own files %s are left as they are; gmap uses %s while it lies beside them", p.Aligner, pattern, p.named()))
	_, rival, _ := p.foreignCandidate(set)
	contest{p.Name + p.Choice, ownCandidate(p.named()), rival}.record(true)
	return nil
}

// writeNames writes the first name last, since that is the one that says an index is there.
// It also renews the stand-ins that exist, as pipelines compare their times with the FASTA's.
func (p Prefix) writeNames() (err error) {
	for _, path := range slices.Backward(p.paths(p.Names)) {
		switch {
		case err != nil || p.isForeign(path):
		case path == p.linked():
			err = linkOrCopy(p.named(), path)
		default:
			err = replace(path, strings.NewReader(p.StandIn))
		}
	}
	return err
}

// link is replaced by tests, as a file system without hard links takes privileges to set up.
var link = os.Link

func linkOrCopy(from, to string) error {
	from, err := filepath.EvalSymlinks(from)
	if err != nil {
		return err
	}
	temporary := temporaryName(to)
	if link(from, temporary) == nil {
		defer os.Remove(temporary)
		return cannotWrite(to, os.Rename(temporary, to))
	}
	file, err := os.Open(from)
	if err != nil {
		return err
	}
	defer file.Close()
	return replace(to, file)
}

func sameFile(path, other string) bool {
	a, _ := os.Stat(path)
	b, _ := os.Stat(other)
	return os.SameFile(a, b)
}
