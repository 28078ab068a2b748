package output

import (
	"io/fs"
	"os"
	"strings"
	"syscall"
	"testing"
)

// refuse makes renaming fail as it does on a mount point, and opening fail for paths with these prefixes.
func refuse(t *testing.T, cause syscall.Errno, prefixes ...string) {
	t.Cleanup(func() { openFile, rename = os.OpenFile, os.Rename })
	rename = func(string, string) error { return syscall.EBUSY }
	openFile = func(path string, flags int, mode fs.FileMode) (*os.File, error) {
		for _, prefix := range prefixes {
			if strings.HasPrefix(path+"$", prefix) {
				return nil, &fs.PathError{Op: "open", Path: path, Err: cause}
			}
		}
		return os.OpenFile(path, flags, mode)
	}
}

func TestFilesThatCannotBeReplaced(t *testing.T) {
	for name, closed := range map[string][]string{"mounted": nil, "closed folder": {"old.", "empty."}} {
		t.Run(name, func(t *testing.T) {
			t.Chdir(t.TempDir())
			t.Setenv("TMPDIR", "spare")
			check(t, os.Mkdir("spare", 0o777), os.WriteFile("old", []byte("the longer old"), 0o666), os.WriteFile("empty", nil, 0o666))
			refuse(t, syscall.EACCES, closed...)
			run := func() *Set {
				s := new(Set)
				for _, path := range []string{"old", "empty", "new"} {
					write(t, s, path, "to "+path).EndMarker = "."
				}
				return s
			}
			run().Discard()
			expectFiles(t, map[string]string{"old": "the longer old", "empty": ""})
			s := run()
			check(t, s.Commit())
			s.Discard()
			expectFiles(t, map[string]string{"old": "to old.", "empty": "to empty.", "new": "to new."})
		})
	}
}

func TestOutputsThatCannotBePlacedAreKept(t *testing.T) {
	t.Chdir(t.TempDir())
	refuse(t, syscall.ENOSPC, "b$", "c$")
	var s Set
	write(t, &s, "a", "1")
	b := write(t, &s, "b", "2").temporary
	c := write(t, &s, "c", "3").temporary
	err := s.Commit()
	s.Discard()
	const fault = ": cannot write: no space left on device; the whole output is in "
	if want := "c" + fault + c + "; b" + fault + b; err == nil || err.Error() != want {
		t.Errorf("got %v, want %s", err, want)
	}
	expectFiles(t, map[string]string{"a": "1", b: "2", c: "3"})
}

func TestNoPlaceForATemporaryFile(t *testing.T) {
	t.Chdir(t.TempDir())
	t.Setenv("TMPDIR", "absent")
	check(t, os.WriteFile("old", []byte("old"), 0o666))
	refuse(t, syscall.EROFS, "old.")
	if _, err := new(Set).Create("old"); err == nil || !strings.Contains(err.Error(), "set TMPDIR") {
		t.Errorf("got %v", err)
	}
	expectFiles(t, map[string]string{"old": "old"})
}
