package prefix

import (
	"cmp"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"time"

	"github.com/gmap/gmap/internal/input"
)

// A temporary name has the mark, its writer's machine and process, and a random number.
const temporaryMark, writerFormat = ".partial-", "%08x-%d-"

func temporaryName(path string) string {
	writer := fmt.Sprintf(writerFormat, thisMachine(), os.Getpid())
	return fmt.Sprintf("%s%s%s%08x", path, temporaryMark, writer, rand.Uint32())
}

// replace gives path new content, whole or not at all. Unlike package output it never
// follows a link or writes into the old file, either of which could be the aligner's.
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

// lock waits until no other job writes path. The system frees the lock of a job that is killed, and
// the next removes what it left. Where there are no locks, each job builds, and none harms another.
func lock(path string) (unlock func(), err error) {
	os.MkdirAll(filepath.Dir(path), 0o777) // the cache's; OpenFile reports a failure
	file, err := os.OpenFile(path+".lock", os.O_RDWR|os.O_CREATE, 0o666)
	if errors.Is(err, os.ErrPermission) && input.IsRegular(path+".lock") {
		file, err = os.Open(path + ".lock") // another user's
	}
	if err != nil {
		return nil, err
	}
	hasLock := syscall.Flock(int(file.Fd()), syscall.LOCK_EX) == nil
	removeAbandoned(path, hasLock)
	return func() {
		os.Remove(file.Name())
		file.Close()
	}, nil
}

// abandonedAge is longer than any build goes without writing, with room for clocks that differ.
const abandonedAge = 24 * time.Hour

// removeAbandoned removes the temporary files of path that killed jobs have left. Holding the lock does not
// prove that a job has ended, since on some network file systems a lock binds only the machine that took it.
func removeAbandoned(path string, hasLock bool) {
	folder, name := filepath.Split(path)
	entries, _ := os.ReadDir(folder + ".")
	for _, entry := range entries {
		writer, isTemporary := strings.CutPrefix(entry.Name(), name+temporaryMark)
		if !isTemporary {
			continue
		}
		info, err := entry.Info()
		isOld := err == nil && time.Since(info.ModTime()) > abandonedAge
		if isOld || hasLock && hasEnded(writer) {
			os.Remove(folder + entry.Name())
		}
	}
}

// hasEnded reports whether the writer in a temporary name was a process of this machine, and is gone.
func hasEnded(writer string) bool {
	var machine uint32
	var process int
	_, err := fmt.Sscanf(writer, writerFormat, &machine, &process)
	return err == nil && machine == thisMachine() && syscall.Kill(process, 0) == syscall.ESRCH
}

func thisMachine() uint32 {
	name, _ := os.Hostname()
	return crc32.ChecksumIEEE([]byte(name))
}
