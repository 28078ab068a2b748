package bowtieindex

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/gmap/gmap/cmd/gmap/internal/bowtie/ebwt"
	"github.com/gmap/gmap/internal/input"
)

// Pipelines look for bowtie's six names, and stage only those. One is therefore a hard link to the
// index, and the others are stand-ins. It can be only one, since the real bowtie-build writes
// into the files that it finds. It then also ends PREFIX.gmi, which would otherwise be stale.
const firstPart, linkedPart = ".1", ".2"

// standIn starts as a header that lists more contigs than follow. The real bowtie fails on the short
// list, and with --mm, which would not notice that, on the negative sampling step. Read as the third
// part it has no records, which bowtie refuses too. A big-endian header would make bowtie hang.
const standIn = "\x01\x00\x00\x00" + "\x00\x00\x00\x00" + // byte order, length
	"\x06\x00\x00\x00\x01\x00\x00\x00" + "\xfe\xff\xff\xff" + // line and side, sampling step
	"\x01\x00\x00\x00" + "\xff\xff\xff\xff" + "\x00\x00\x01\x00" + // k, flags, contigs
	"\nThis index is gmap's, and lies in the file that ends in .2.ebwt. bowtie cannot read it.\n"

// startOf returns enough of a file to tell whose it is.
func startOf(path string) (string, error) {
	if !input.IsRegular(path) {
		return "", nil
	}
	file, err := os.Open(path)
	if err != nil {
		return "", err
	}
	defer file.Close()
	start, err := io.ReadAll(io.LimitReader(file, int64(len(standIn))))
	return string(start), err
}

func isStandIn(path string) bool {
	start, _ := startOf(path)
	return start == standIn
}

// isForeign reports whether a file has content that gmap did not write, or cannot see.
func isForeign(path string) bool {
	start, err := startOf(path)
	return err != nil || start != "" && start != standIn && kindOf(path) == noIndex
}

// startsAsBowties tells bowtie's files from those that a user made up to content a pipeline.
func startsAsBowties(path string) bool {
	start, _ := startOf(path)
	return start != standIn && (strings.HasPrefix(start, "\x01\x00\x00\x00") || strings.HasPrefix(start, "\x00\x00\x00\x01"))
}

// Prepare comes before PREFIX.gmi is written. If the real bowtie-build has written
// through the link, that name is one more of bowtie's file, and is given up.
func Prepare(prefix string) error {
	named, linked := prefix+Extension, prefix+linkedPart+ebwt.Small
	if !sameFile(named, linked) || !isForeign(linked) {
		return nil
	}
	return cannotWrite(named, os.Remove(named))
}

// Publish comes after PREFIX.gmi is written, and gives it bowtie's names unless bowtie has them.
func Publish(prefix string, warn func(string)) error {
	named := prefix + Extension
	if !input.IsRegular(named) {
		return nil
	}
	ending := bowtiesEnding(prefix, false)
	if ending == "" {
		os.Remove(prefix + choiceEnding)
		return writeNames(prefix)
	}
	// Stand-ins would hide a large index from the real bowtie, but those that exist must not go stale.
	if ending == ebwt.Large && isStandIn(prefix+firstPart+ebwt.Small) {
		if err := writeNames(prefix); err != nil {
			return err
		}
	}
	warn(fmt.Sprintf("bowtie's own files %s.*%s are left as they are; gmap uses %s while it lies beside them", prefix, ending, named))
	_, rival, _ := bowtiesCandidate(prefix, ending)
	contest{prefix, ownCandidate(named), rival}.record(true)
	return nil
}

// writeNames writes the first part last, since that is the one that says an index is there.
func writeNames(prefix string) error {
	linked := prefix + linkedPart + ebwt.Small
	if err := linkOrCopy(prefix+Extension, linked); err != nil {
		return err
	}
	for _, path := range slices.Backward(paths(prefix, ebwt.Small)) {
		if path != linked && !isStandIn(path) {
			if err := replace(path, strings.NewReader(standIn)); err != nil {
				return err
			}
		}
	}
	return nil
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

const temporaryMark = ".partial-"

func temporaryName(path string) string {
	return fmt.Sprintf("%s%s%016x", path, temporaryMark, rand.Uint64())
}

// replace gives path new content, whole or not at all. Unlike package output it never
// follows a link or writes into the old file, either of which could be bowtie's.
func replace(path string, content io.WriterTo) error {
	file, err := os.OpenFile(temporaryName(path), os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return cannotWrite(path, err)
	}
	defer os.Remove(file.Name())
	_, err = content.WriteTo(file)
	file.Sync() // some file systems have none, and Close reports a failed write too
	if err := cmp.Or(err, file.Close()); err != nil {
		return cannotWrite(path, err)
	}
	return cannotWrite(path, os.Rename(file.Name(), path))
}

var errCannotWrite = errors.New("cannot write")

func cannotWrite(path string, err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("%s: %w: %w", path, errCannotWrite, cmp.Or(errors.Unwrap(err), err))
}

func sameFile(path, other string) bool {
	a, _ := os.Stat(path)
	b, _ := os.Stat(other)
	return os.SameFile(a, b)
}
