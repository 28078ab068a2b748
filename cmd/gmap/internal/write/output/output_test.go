package output

import (
	"io"
	"io/fs"
	"maps"
	"os"
	"strings"
	"syscall"
	"testing"
)

func check(t *testing.T, errs ...error) {
	t.Helper()
	for _, err := range errs {
		if err != nil {
			t.Fatal(err)
		}
	}
}

func write(t *testing.T, s *Set, path, text string) *File {
	t.Helper()
	f, err := s.Create(path)
	check(t, err)
	_, err = io.WriteString(f, text)
	check(t, err)
	return f
}

// expectFiles compares the regular files under the working folder with want.
func expectFiles(t *testing.T, want map[string]string) {
	t.Helper()
	got := map[string]string{}
	check(t, fs.WalkDir(os.DirFS("."), ".", func(path string, entry fs.DirEntry, err error) error {
		if err == nil && entry.Type().IsRegular() {
			var data []byte
			data, err = os.ReadFile(path)
			got[path] = string(data)
		}
		return err
	}))
	if !maps.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestCommit(t *testing.T) {
	t.Chdir(t.TempDir())
	check(t, os.Mkdir("d", 0o777), os.WriteFile("d/old", []byte("old"), 0o600), os.Chmod("d/old", 0o660),
		os.Symlink("d/old", "link"), os.Symlink("new", "d/dangling"))
	long := strings.Repeat("n", 255)
	var s Set
	write(t, &s, "link", "one").EndMarker = "."
	write(t, &s, "d/dangling", "two")
	write(t, &s, long, "three")
	write(t, &s, os.DevNull, "")
	write(t, &s, os.DevNull, "")
	check(t, s.Commit())
	s.Discard()
	expectFiles(t, map[string]string{"d/old": "one.", "d/new": "two", long: "three"})
	if info, _ := os.Stat("link"); info.Mode().Perm() != 0o660 {
		t.Errorf("the mode became %v", info.Mode())
	}
}

func TestOneFailureKeepsEveryOldFile(t *testing.T) {
	t.Chdir(t.TempDir())
	check(t, os.WriteFile("old", []byte("old"), 0o666), syscall.Mkfifo("pipe", 0o666))
	piped := make(chan []byte)
	go func() {
		data, _ := os.ReadFile("pipe")
		piped <- data
	}()
	var s Set
	write(t, &s, "pipe", "data").EndMarker = "end"
	failing := write(t, &s, "failing", "x")
	write(t, &s, "old", "new")
	failing.file.Close()
	if err := s.Commit(); err == nil || !strings.HasPrefix(err.Error(), "failing: cannot write: ") {
		t.Errorf("got %v", err)
	}
	s.Discard()
	expectFiles(t, map[string]string{"old": "old"})
	if data := <-piped; string(data) != "data" {
		t.Errorf("the pipe got %q", data)
	}
}

func TestRefusedPaths(t *testing.T) {
	t.Chdir(t.TempDir())
	check(t, os.WriteFile("in", []byte("in"), 0o666), os.Link("in", "hard"), os.Symlink("in", "soft"),
		os.Symlink("out", "alias"), os.Symlink("loop", "loop"), os.Mkdir("d", 0o777), os.WriteFile("locked", nil, 0o444))
	refused := map[string]string{
		"in": "also an input", "hard": "also an input", "soft": "also an input", "d/../in": "also an input",
		"out": "two outputs", "./out": "two outputs", "alias": "two outputs",
		"d": "is a directory", "missing/x": "no such file", "missing/": "no such file", "loop": "too many levels",
	}
	if os.Getuid() != 0 {
		refused["locked"] = "permission denied"
	}
	var s Set
	s.Protect("in", "missing")
	write(t, &s, "out", "")
	for path, want := range refused {
		if _, err := s.Create(path); err == nil || !strings.HasPrefix(err.Error(), path+": ") || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", path, err, want)
		}
	}
	s.Discard()
	expectFiles(t, map[string]string{"in": "in", "hard": "in", "locked": ""})
}
