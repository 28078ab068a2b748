package output

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"syscall"

	"golang.org/x/sys/unix"
)

// A File is one output. It does no buffering, and its errors name it.
type File struct {
	// EndMarker is written by Commit, so that only a whole file has it.
	EndMarker string

	name      string
	file      *os.File
	existing  fs.FileInfo // what is there now, if anything
	target    string      // where the output is placed; empty for a device or a pipe
	folder    fs.FileInfo // holds target
	temporary string      // holds the output until it is placed
	elsewhere bool        // temporary is not in the folder of target
	inPlace   bool        // target was empty, and holds unfinished output itself

	written, reserved int64 // bytes
}

// reserveSize is how far ahead of its writes a file gets space. Smaller files get none.
const reserveSize = 8 << 20

// describe decides how path is to be written, and opens nothing.
func describe(path string) (f *File, err error) {
	f = &File{name: path}
	switch path {
	case "-", "/dev/stdout":
		f.name, f.file = "standard output", os.Stdout
	case "/dev/stderr":
		f.name, f.file = "standard error", os.Stderr
	}
	if f.file != nil {
		f.existing, err = f.file.Stat()
		return f, err
	}
	f.existing, err = os.Stat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
	case err != nil:
		return f, err
	case f.existing.IsDir():
		return f, syscall.EISDIR
	case !f.existing.Mode().IsRegular(), strings.HasPrefix(path, "/dev/fd/"), strings.HasPrefix(path, "/proc/"):
		return f, nil
	default:
		// Renaming would get round the protection of a read-only file.
		if err := unix.Access(path, unix.W_OK); err != nil {
			return f, err
		}
	}
	f.target = followLinks(path)
	folder, name := filepath.Split(f.target)
	if name == "" {
		return f, syscall.ENOENT
	}
	f.folder, err = os.Stat(folder + ".")
	return f, err
}

// followLinks returns the path that a chain of symbolic links ends at, even if
// nothing is there yet. Paths are not cleaned, as ".." may follow a linked folder.
func followLinks(path string) string {
	for range 255 { // Stat has ruled out a loop, unless the links changed since
		next, err := os.Readlink(path)
		if err != nil {
			break
		}
		if !filepath.IsAbs(next) {
			folder, _ := filepath.Split(path)
			next = folder + next
		}
		path = next
	}
	return path
}

// collides reports whether f and other would overwrite or garble each other.
func (f *File) collides(other *File) bool {
	if os.SameFile(f.existing, other.existing) {
		return f.existing.Mode()&fs.ModeCharDevice == 0
	}
	return os.SameFile(f.folder, other.folder) && filepath.Base(f.target) == filepath.Base(other.target)
}

// Write writes all of p, or fails.
func (f *File) Write(p []byte) (int, error) {
	f.written += int64(len(p))
	if f.target != "" && f.written > max(f.reserved, reserveSize) {
		reserve(f.file, f.reserved, f.written+reserveSize)
		f.reserved = f.written + reserveSize
	}
	n, err := f.file.Write(p)
	return n, f.failure(err)
}

func (f *File) finish() error {
	if f.EndMarker != "" {
		if _, err := f.Write([]byte(f.EndMarker)); err != nil {
			return err
		}
	}
	if f.reserved > 0 {
		f.file.Truncate(f.written) // gives back the space beyond the end; the output is whole without that
	}
	if f.target != "" {
		if err := syncFile(f.file); err != nil {
			return f.failure(err)
		}
	}
	return f.failure(f.close())
}

// close closes standard output too, since a network file system may report a failed write only then.
func (f *File) close() error {
	if f.file == os.Stderr || f.file == os.Stdout && !f.existing.Mode().IsRegular() {
		return nil
	}
	return f.file.Close()
}

// failure words err with the name that the user gave, not the temporary one.
func (f *File) failure(err error) error {
	if err == nil {
		return nil
	}
	if f.file == os.Stdout && errors.Is(err, syscall.EPIPE) {
		return ErrClosedPipe
	}
	if cause := errors.Unwrap(err); cause != nil {
		err = cause
	}
	return fmt.Errorf("%s: cannot write: %w", f.name, err)
}
