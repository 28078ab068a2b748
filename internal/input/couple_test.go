package input

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"
)

func TestStalledPairIsExplainedAndBounded(t *testing.T) {
	defer func(d time.Duration) { stallWarning = d }(stallWarning)
	stallWarning = 100 * time.Millisecond

	warnings := make(chan string, 1)
	var files [2]*File
	var writers [2]*os.File
	for i, name := range []string{"idle", "flooded"} {
		path := filepath.Join(t.TempDir(), name)
		must(t, syscall.Mkfifo(path, 0o600))
		var err error
		files[i], err = Open(path, 1, func(message string) { warnings <- message })
		must(t, err)
		defer files[i].Close()
		writers[i], err = os.OpenFile(path, os.O_WRONLY, 0)
		must(t, err)
	}
	idle, flooded := NewScanner(files[0], "idle"), NewScanner(files[1], "flooded")
	Couple(idle, flooded)

	const flood = 2 * maxLead * pageSize
	written, ended := make(chan error), make(chan bool)
	go func() {
		_, err := writers[1].Write(make([]byte, flood))
		written <- errors.Join(err, writers[1].Close())
	}()
	go func() {
		_, more := idle.Peek()
		ended <- !more
	}()
	if warning := <-warnings; !strings.Contains(warning, "idle: still waiting") {
		t.Errorf("warning %q", warning)
	}
	if held, _ := files[1].Progress(); held > (maxLead+2)*pageSize {
		t.Errorf("%d bytes were read ahead", held)
	}
	must(t, writers[0].Close())
	if !<-ended {
		t.Error("the idle pipe gave data")
	}
	if n, err := io.Copy(io.Discard, flooded); n != flood || err != nil {
		t.Errorf("%d bytes of %d, error %v", n, flood, err)
	}
	must(t, <-written)
}
