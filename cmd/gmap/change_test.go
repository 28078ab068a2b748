package main

import (
	"strings"
	"testing"

	"github.com/gmap/gmap/cmd/gmap/internal/cli"
	"github.com/gmap/gmap/cmd/gmap/internal/job"
	"github.com/gmap/gmap/index"
)

// The index changes while gmap waits for the second half of its reads.
func TestAnIndexThatChangesFailsTheRun(t *testing.T) {
	const (
		patch = "printf 'eight by' | dd of=ref.gmi bs=1 seek=9000 conv=notrunc status=none"
		// The reads outgrow any pipe's buffer, so gmap has opened its index by the time they are written.
		reads = "for i in {1..60}; do cat reads.fq; done"
	)
	w := newWorkspace(t)
	w.run(reads + " > some.fq; gmap index -q ref.fa -o first.gmi")
	for change, fails := range map[string]bool{
		patch:                     true,
		"cp other.gmi ref.gmi":    true,
		"truncate -s 100 ref.gmi": true,
		"touch ref.gmi":           false,
		"mv other.gmi ref.gmi":    false,
	} {
		for _, command := range []string{"map -q ref.gmi - -o out", "seeds -q ref.gmi - -o out", "bowtie -v 0 ref - out"} {
			w.run("cp first.gmi ref.gmi; gmap index -q --sample 3 ref.fa -o other.gmi; echo old > out")
			_, stderr, status := w.try("{ cat some.fq some.fq; " + change + "; cat reads.fq; } | gmap " + command)
			if fails != (status == exitFailure) || fails != strings.Contains(stderr, "ref.gmi: index was truncated or overwritten while open") {
				t.Errorf("%s, %s: exit status %d, %q", command, change, status, stderr)
			}
			if fails {
				w.expectUntouched("out")
			}
		}
	}
}

// Every command takes its index from LoadIndex or OpenSource, and ends with Commit.
func TestLoadingAnIndexGuardsTheOutputs(t *testing.T) {
	w := newWorkspace(t)
	w.run("gmap index -q ref.fa; echo old > out")
	app := cli.NewApp(nil)
	app.Output = w.path("out")
	_, x, err := job.StartQuery(app, index.EngineFastest, w.path("ref.fa.gmi"))
	w.check(err)
	defer x.Close()
	w.run("printf 'eight by' | dd of=ref.fa.gmi bs=1 seek=9000 conv=notrunc status=none")
	if err := app.Outputs.Commit(); err == nil || !strings.Contains(err.Error(), "while open") {
		t.Error(err)
	}
	app.Outputs.Discard()
	w.expectUntouched("out")
}
