package prefix

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"testing"
	"time"

	"github.com/gmap/gmap/internal/input"
)

// Taking the lock while other jobs write is what happens where a lock binds only one machine.
func TestOnlyAbandonedFilesAreRemoved(t *testing.T) {
	ended := exec.Command("true")
	if err := ended.Run(); err != nil {
		t.Fatal(err)
	}
	path := filepath.Join(t.TempDir(), "x.gmi")
	writtenBy := func(machine uint32, rest string) string {
		return path + temporaryMark + fmt.Sprintf(writerFormat, machine, ended.Process.Pid) + rest
	}
	files := []struct {
		name string
		age  time.Duration
		kept bool
	}{
		{temporaryName(path), time.Hour, true},
		{writtenBy(thisMachine()+1, "running"), time.Hour, true},
		{path + temporaryMark + "0123456789abcdef", time.Hour, true}, // as 0.3.0 names it
		{writtenBy(thisMachine()+1, "old"), 48 * time.Hour, false},
		{writtenBy(thisMachine(), "killed"), 0, false},
		{path, 48 * time.Hour, true},
	}
	for _, f := range files {
		if err := errors.Join(os.WriteFile(f.name, nil, 0o666), os.Chtimes(f.name, time.Time{}, time.Now().Add(-f.age))); err != nil {
			t.Fatal(err)
		}
	}
	unlock, err := lock(path)
	if err != nil {
		t.Fatal(err)
	}
	unlock()
	for _, f := range files {
		if input.IsRegular(f.name) != f.kept {
			t.Errorf("%s, of age %v: want kept = %t", f.name, f.age, f.kept)
		}
	}
}
