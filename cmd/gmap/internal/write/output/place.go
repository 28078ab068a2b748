package output

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"syscall"
)

// Tests replace these, as the faults that matter take privileges to set up.
var (
	openFile = os.OpenFile
	rename   = os.Rename
)

// start opens the file that holds the output until it is whole. That lies beside the
// target if it can. A writable file may be in a folder that is not, and then any place serves.
func (f *File) start() error {
	folder, _ := filepath.Split(f.target)
	if f.existing == nil {
		return f.createTemporary(folder, 0o666)
	}
	err := f.createTemporary(folder, f.existing.Mode().Perm())
	if err == nil {
		f.inheritAccess()
		return nil
	}
	if !errors.Is(err, fs.ErrPermission) && !errors.Is(err, syscall.EROFS) {
		return err
	}
	if f.existing.Size() == 0 {
		// There is nothing to harm, and the system's temporary folder is often small.
		f.file, err = openFile(f.target, os.O_WRONLY, 0)
		f.inPlace = err == nil
		return err
	}
	f.elsewhere = true
	if f.createTemporary(os.TempDir()+"/", 0o600) != nil {
		return fmt.Errorf("neither its folder nor %s takes a temporary file; set TMPDIR, or empty the file first", os.TempDir())
	}
	return nil
}

func (f *File) createTemporary(folder string, mode fs.FileMode) (err error) {
	name := filepath.Base(f.target)
	name = strings.ToValidUTF8(name[:min(len(name), 200)], "") // leaves room for the suffix
	path := fmt.Sprintf("%s%s.%016x.tmp", folder, name, rand.Uint64())
	f.file, err = openFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
	if err == nil {
		f.temporary = path
	}
	return err
}

// inheritAccess keeps the old file's group and the bits that the umask took, where the file system allows.
func (f *File) inheritAccess() {
	if stat, ok := f.existing.Sys().(*syscall.Stat_t); ok {
		f.file.Chown(-1, int(stat.Gid))
	}
	f.file.Chmod(f.existing.Mode().Perm())
}

// place puts the finished output at its target. A mount point, or another user's file in
// a sticky folder, cannot be replaced but can be overwritten. If that fails too, the output is kept.
func (f *File) place() error {
	finished := f.temporary
	f.temporary = ""
	f.inPlace = false
	if finished == "" || !f.elsewhere && rename(finished, f.target) == nil {
		return nil
	}
	if err := f.overwriteWith(finished); err != nil {
		return fmt.Errorf("%w; the whole output is in %s", f.failure(err), finished)
	}
	os.Remove(finished)
	return nil
}

func (f *File) overwriteWith(path string) error {
	source, err := os.Open(path)
	if err != nil {
		return err
	}
	defer source.Close()
	flags := os.O_WRONLY | os.O_TRUNC
	if f.existing == nil {
		// Linux may refuse this flag for another user's file, though it is writable.
		flags |= os.O_CREATE
	}
	target, err := openFile(f.target, flags, 0o666)
	if err != nil {
		return err
	}
	defer target.Close()
	_, err = io.Copy(target, source)
	if err == nil {
		err = syncFile(target)
	}
	if err != nil {
		target.Truncate(0) // a part must not pass for the whole
		return err
	}
	return target.Close()
}

// discard undoes what was written, unless it has been placed.
func (f *File) discard() {
	if f.temporary != "" {
		os.Remove(f.temporary)
		f.temporary = ""
	}
	if f.inPlace {
		f.file.Close() // other goroutines may still be writing
		os.Truncate(f.target, 0)
		f.inPlace = false
	}
}

// syncFile forgives the network and user-space file systems that have no sync.
func syncFile(file *os.File) error {
	err := file.Sync()
	if errors.Is(err, errors.ErrUnsupported) || errors.Is(err, syscall.EINVAL) {
		return nil
	}
	return err
}
