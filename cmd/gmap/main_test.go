package main

import (
	"bytes"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/gmap/gmap/internal/needs"
)

const sampleFolder = "../../testdata"

// TestMain puts this test binary on PATH as gmap.
func TestMain(m *testing.M) {
	os.Setenv("GORACE", "atexit_sleep_ms=0") // or each run under -race ends with a second's sleep
	// testscript knows only the name gmap, and not those of the links.
	if len(withLinkedCommand(os.Args)) == len(os.Args) {
		main()
	}
	testscript.Main(m, map[string]func(){"gmap": main})
}

// TestScripts runs the transcripts in testdata. Each starts with a copy of the
// project's sample files, and may use "status N COMMAND..." to check an exit status.
// One that runs another program starts with "needs PROGRAM".
func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir: "testdata",
		Setup: func(env *testscript.Env) error {
			env.Values["test"] = env.T()
			ebwt, _ := filepath.Abs("internal/bowtie/ebwt/testdata")
			env.Setenv("EBWT", ebwt)
			return copySamples(env.WorkDir)
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			"needs": func(ts *testscript.TestScript, _ bool, programs []string) {
				needs.Programs(ts.Value("test").(testing.TB), programs...)
			},
			"status": func(ts *testscript.TestScript, _ bool, args []string) {
				if got := strconv.Itoa(exitStatus(ts.Exec(args[1], args[2:]...))); got != args[0] {
					ts.Fatalf("exit status %s, want %s", got, args[0])
				}
			},
		},
	})
}

func exitStatus(err error) int {
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		return exit.ExitCode()
	}
	if err != nil {
		return -1
	}
	return 0
}

func copySamples(to string) error { return os.CopyFS(to, os.DirFS(sampleFolder)) }

// A workspace is a scratch folder with the sample files.
type workspace struct {
	*testing.T
	dir string
}

// newWorkspace skips the test unless the given tools work.
func newWorkspace(t *testing.T, tools ...string) workspace {
	t.Parallel()
	needs.Programs(t, append(tools, "bash")...)
	w := workspace{t, t.TempDir()}
	w.check(copySamples(w.dir))
	return w
}

func (w workspace) check(err error) {
	w.Helper()
	if err != nil {
		w.Fatal(err)
	}
}

func (w workspace) path(name string) string { return filepath.Join(w.dir, name) }

func (w workspace) read(name string) []byte {
	w.Helper()
	data, err := os.ReadFile(w.path(name))
	w.check(err)
	return data
}

func (w workspace) try(script string) (stdout, stderr string, status int) {
	var out, messages bytes.Buffer
	cmd := exec.CommandContext(w.Context(), "bash", "-c", script)
	cmd.Dir, cmd.Stdout, cmd.Stderr = w.dir, &out, &messages
	status = exitStatus(cmd.Run())
	return out.String(), messages.String(), status
}

// run runs a script, all of which must succeed in silence, and returns its output.
func (w workspace) run(script string) string {
	w.Helper()
	stdout, stderr, status := w.try("set -eo pipefail; " + script)
	if status != 0 || stderr != "" {
		w.Fatalf("%s\nexit status %d\n%s%s", script, status, stderr, stdout[:min(len(stdout), 2000)])
	}
	return stdout
}

// same checks that two scripts print the same, and that it is something.
func (w workspace) same(script, other string) {
	w.Helper()
	got, want := strings.Split(w.run(script), "\n"), strings.Split(w.run(other), "\n")
	for i := range min(len(got), len(want)) {
		if got[i] != want[i] {
			w.Fatalf("line %d of\n%s\nis\n%s\nbut of\n%s\nit is\n%s", i+1, script, got[i], other, want[i])
		}
	}
	if len(got) != len(want) || len(got) < 2 {
		w.Fatalf("%s\nprints %d lines, and\n%s\nprints %d", script, len(got)-1, other, len(want)-1)
	}
}
