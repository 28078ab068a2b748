package main

import (
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/gmap/gmap/cmd/gmap/internal/write/bgzf"
)

func (w workspace) temporaries() []string {
	paths, _ := filepath.Glob(w.path("*.tmp"))
	return paths
}

func (w workspace) expectUntouched(name string) {
	w.Helper()
	if left := w.temporaries(); string(w.read(name)) != "old\n" || len(left) > 0 {
		w.Fatalf("%s has %d bytes, and %q are left", name, len(w.read(name)), left)
	}
}

// A limit on file size stands in for a full disk. It is set in KiB, so offsets are
// spread over each file; the mapper's own tests fail at every byte.
func TestFullDisk(t *testing.T) {
	for file, command := range map[string]string{
		"out.sam":   "gmap map -q ref.fa reads.fq -o out.sam",
		"out.bam":   "gmap seeds -q ref.fa reads.fq -o out.bam",
		"un.fq":     "gmap map -q ref.fa reads.fq --un un.fq -o /dev/null",
		"out.gmi":   "gmap index -q ref.fa -o out.gmi",
		"out.fa":    "gmap extract -q ref.fa -o out.fa",
		"out.bed":   "gmap find -q ref.fa ACG -o out.bed",
		"info.json": "gmap info -q --json ref.fa -o info.json",
		"mqc.json":  "gmap map -q ref.fa reads.fq --stats mqc.json -o /dev/null",
	} {
		t.Run(file, func(t *testing.T) {
			w := newWorkspace(t)
			w.run("gmap index -q ref.fa; " + command)
			last := (len(w.read(file)) - 1) / 1024
			for _, limit := range slices.Compact([]int{0, last / 4, last / 2, last}) {
				_, stderr, status := w.try(fmt.Sprintf("echo old > %s; ulimit -f %d; %s", file, limit, command))
				stderr, _, _ = strings.Cut(stderr, "error: coverage") // go test -cover meets the limit too
				if status != exitFailure || !strings.HasSuffix(stderr, file+": cannot write: file too large\n") || strings.Count(stderr, "\n") != 1 {
					t.Fatalf("at %d KiB: exit status %d, %q", limit, status, stderr)
				}
				w.expectUntouched(file)
			}
		})
	}
}

func TestSignals(t *testing.T) {
	for _, signal := range []syscall.Signal{syscall.SIGINT, syscall.SIGTERM, syscall.SIGKILL} {
		for _, args := range []string{"index - -o out", "map -q ref.fa - -o out"} {
			t.Run(fmt.Sprint(signal, " ", args), func(t *testing.T) {
				w := newWorkspace(t)
				w.run("echo old > out")
				cmd := exec.CommandContext(t.Context(), "gmap", strings.Fields(args)...)
				cmd.Dir = w.dir
				stdin, err := cmd.StdinPipe() // never closed, so gmap cannot finish
				w.check(err)
				w.check(cmd.Start())
				fmt.Fprint(stdin, ">a\nACGT\n")
				for deadline := time.Now().Add(time.Minute); len(w.temporaries()) == 0; time.Sleep(time.Millisecond) {
					if time.Now().After(deadline) {
						t.Fatal("no temporary file appeared")
					}
				}
				w.check(cmd.Process.Signal(signal))
				cmd.Wait()
				if got := cmd.ProcessState.Sys().(syscall.WaitStatus).Signal(); got != signal {
					t.Errorf("gmap ended with %v", cmd.ProcessState)
				}
				if signal == syscall.SIGKILL { // it allows no clean-up
					w.check(os.Remove(w.temporaries()[0]))
				}
				w.expectUntouched("out")
			})
		}
	}
}

const manyReads = "for i in {1..50}; do cat reads.fq; done > many.fq; "

func TestClosedPipeIsQuiet(t *testing.T) {
	w := newWorkspace(t)
	w.run(manyReads + "gmap index -q ref.fa; echo old > un.fq")
	for _, command := range []string{"map ref.fa many.fq --un un.fq", "seeds ref.fa many.fq", "find ref.fa A C G T A C G T"} {
		_, stderr, status := w.try("set -o pipefail; gmap " + command + " | head -1")
		if status != exitClosedPipe || stderr != "" {
			t.Errorf("%s: exit status %d, %q", command, status, stderr)
		}
		w.expectUntouched("un.fq")
	}
}

func TestFailedBAMHasNoEndMarker(t *testing.T) {
	w := newWorkspace(t)
	w.run(manyReads + `gmap map -q -O bam ref.fa many.fq > whole.bam; printf '@cut\nACGT\n' >> many.fq`)
	if _, stderr, status := w.try("gmap map -q -O bam ref.fa many.fq > cut.bam"); status != exitFailure || !strings.Contains(stderr, "many.fq") {
		t.Errorf("exit status %d, %q", status, stderr)
	}
	for name, want := range map[string]bool{"whole.bam": true, "cut.bam": false} {
		if data := w.read(name); len(data) == 0 || bytes.HasSuffix(data, []byte(bgzf.EndMarker)) != want {
			t.Errorf("%s has %d bytes; want an end marker: %v", name, len(data), want)
		}
	}
}

func TestPipes(t *testing.T) {
	w := newWorkspace(t)
	w.run("gmap index -q ref.fa; for m in 1 2; do for i in {1..30}; do cat reads_$m.fq; done > $m.fq; done; mkfifo a b out")
	const records, want = " | grep -v ^@PG", "gmap map -q -t 1 ref.fa.gmi 1.fq 2.fq | grep -v ^@PG"
	// One writer opens the second mates' FIFO first, and feeds the two in turn.
	w.same(`paste -d '\n' 2.fq 1.fq | awk '{ print > (NR % 2 ? "b" : "a") }' & gmap map -q ref.fa.gmi a b`+records, want)
	w.same("gzip < 2.fq | gmap map -q <(cat ref.fa) <(cat 1.fq) -"+records, want)
	w.same("gmap map -q ref.fa.gmi 1.fq 2.fq -o out & cat out"+records+"; wait $!; test -p out", want)
	w.same("gmap map -q ref.fa.gmi 1.fq 2.fq -o >(cat)"+records, want)
}
