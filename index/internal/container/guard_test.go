package container

import (
	"errors"
	"os"
	"strings"
	"testing"
	"time"
)

func guarded(f *File, read func()) (err error) {
	defer f.Protect(&err)()
	read()
	return nil
}

func isChange(err error) bool { return err != nil && strings.Contains(err.Error(), "while open") }

func patch(t *testing.T, path string, offset int, text string) {
	t.Helper()
	file, err := os.OpenFile(path, os.O_WRONLY, 0)
	if err != nil {
		t.Fatal(err)
	}
	_, err = file.WriteAt([]byte(text), int64(offset))
	if err := errors.Join(err, file.Close()); err != nil {
		t.Fatal(err)
	}
}

func TestAPanicOnASoundFileIsABug(t *testing.T) {
	content, _ := sample(t, 30_000)
	f, _ := openSaved(t, content)
	words := f.Words("numbers")
	var nowhere *int
	for name, mistake := range map[string]func(){
		"out of range": func() { words[0] = words[words[1]] },
		"nil":          func() { *nowhere++ },
		"explicit":     func() { panic("impossible") },
	} {
		errs := []error{guarded(f, mistake)}
		if name != "explicit" {
			errs = append(errs, Catch(func() error { mistake(); return nil }))
		}
		for _, err := range errs {
			bug, isBug := errors.AsType[*Bug](err)
			if !isBug || !strings.HasPrefix(bug.Where, "container/guard_test.go:") || strings.Contains(err.Error(), "damaged") {
				t.Errorf("%s: %v", name, err)
			}
		}
	}
}

func TestAPanicOnBytesThatWentBadBlamesTheFile(t *testing.T) {
	content, _ := sample(t, 30_000)
	f, path := openSaved(t, content)
	words := f.Words("bulk")
	patch(t, path, f.sections[1].Offset, "far out of range")
	if err := guarded(f, func() { t.Log(words[words[0]]) }); !isChange(err) {
		t.Error(err)
	}
}

func TestOnlyOtherBytesAreAChange(t *testing.T) {
	content, _ := sample(t, 30_000)
	other, _ := sample(t, 30_001)
	for name, c := range map[string]struct {
		do      func(path string) error
		changes bool
	}{
		"touch":          {func(path string) error { return os.Chtimes(path, time.Now(), time.Now().Add(time.Hour)) }, false},
		"chmod":          {func(path string) error { return os.Chmod(path, 0o400) }, false},
		"removal":        {os.Remove, false},
		"the same bytes": {func(path string) error { return os.WriteFile(path, content, 0) }, false},
		"a rename over it": {func(path string) error {
			return errors.Join(os.WriteFile(path+".new", other, 0o666), os.Rename(path+".new", path))
		}, false},
		"another index":   {func(path string) error { return os.WriteFile(path, other, 0) }, true},
		"one byte less":   {func(path string) error { return os.Truncate(path, int64(len(content)-1)) }, true},
		"a patch":         {func(path string) error { patch(t, path, len(content)/2, "x"); return nil }, true},
		"a patched table": {func(path string) error { patch(t, path, len(content)-footerSize-1, "x"); return nil }, true},
		"a backdated patch": {func(path string) error {
			before, err := os.Stat(path)
			patch(t, path, len(content)/2, "x")
			return errors.Join(err, os.Chtimes(path, time.Time{}, before.ModTime()))
		}, true},
	} {
		for _, settled := range []bool{false, true} {
			f, path := openSaved(t, content)
			if settled {
				time.Sleep(25 * time.Millisecond) // past the tick in which the file was written
			}
			if err := errors.Join(f.Verify(), c.do(path)); err != nil {
				t.Fatal(err)
			}
			for _, err := range []error{f.CheckUnchanged(), f.Verify(), guarded(f, func() {})} {
				if isChange(err) != c.changes || err != nil && !c.changes {
					t.Errorf("%s: %v", name, err)
				}
			}
		}
	}
}

// A write in the clock tick of the one before leaves the stamp as it was.
func TestAFreshFileIsNotTrustedToItsStamp(t *testing.T) {
	content, _ := sample(t, 30)
	f, path := openSaved(t, content)
	patch(t, path, headerSize, "x")
	f.mapped.stamp, _, _ = takeStamp(f.mapped.file)
	f.mapped.stampIsReliable = false
	if err := f.CheckUnchanged(); !isChange(err) {
		t.Error(err)
	}
}
