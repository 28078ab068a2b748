package main

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/spf13/pflag"

	"github.com/gmap/gmap/cmd/gmap/internal/cli"
	"github.com/gmap/gmap/internal/needs"
)

var (
	consoleBlock = regexp.MustCompile("(?ms)^```console\n(.*?)^```")
	messageLine  = regexp.MustCompile(`^gmap( [a-z-]+)?: `)
	runFigures   = regexp.MustCompile(` \([0-9.]+ s, \d+ MB\)`)
	blanks       = regexp.MustCompile(`[ \t]+`)
)

// TestDocumentedCommands runs every "$" line in the console blocks of the manual, except for "go test".
// A page's commands share a folder that has the sample files, also under testdata/.
//
// Lines shown below a command must be its output, apart from the width of blanks;
// "..." stands for any text. Those that start like gmap's messages must be among
// the messages, apart from time and memory.
func TestDocumentedCommands(t *testing.T) {
	pages, _ := filepath.Glob("../../docs/*.md")
	readme, _ := filepath.Glob("../../README.md")
	total := 0
	for _, page := range append(pages, readme...) {
		text, err := os.ReadFile(page)
		if err != nil {
			t.Fatal(err)
		}
		var examples []string
		for _, block := range consoleBlock.FindAllStringSubmatch(string(text), -1) {
			for example := range strings.SplitSeq("\n"+strings.ReplaceAll(block[1], "\\\n", ""), "\n$ ") {
				example = strings.Replace(example, "go run ./cmd/gmap", "gmap", 1)
				if example != "" && !strings.HasPrefix(example, "go ") {
					examples = append(examples, example)
				}
			}
		}
		total += len(examples)
		t.Run(filepath.Base(page), func(t *testing.T) {
			w := newWorkspace(t)
			w.check(copySamples(w.path("testdata")))
			for _, example := range examples {
				w.checkExample(example)
			}
		})
	}
	if total == 0 {
		t.Error("the manual shows no commands")
	}
}

func (w workspace) checkExample(example string) {
	const notFound = 127
	command, shown, _ := strings.Cut(example, "\n")
	needs.ProgramsOf(w, command)
	stdout, stderr, status := w.try("set -o pipefail; " + command)
	if status == notFound {
		needs.Skip(w, command+": "+stderr)
	}
	if status != exitSuccess && status != exitClosedPipe {
		w.Fatalf("%s: exit status %d\n%s", command, status, stderr)
	}
	var output string
	for line := range strings.Lines(shown) {
		if !messageLine.MatchString(line) {
			output += line
		} else if !shows("..."+strings.TrimSpace(line)+"...", stderr) {
			w.Errorf("%s says\n%sand not\n%s", command, stderr, line)
		}
	}
	if strings.TrimSpace(output) != "" && !shows(output, stdout) {
		w.Errorf("%s prints\n%s\nand not\n%s", command, stdout[:min(len(stdout), 3000)], output)
	}
}

func shows(shown, actual string) bool {
	plain := func(s string) string {
		return strings.TrimSpace(blanks.ReplaceAllString(runFigures.ReplaceAllString(s, ""), " "))
	}
	pattern := strings.ReplaceAll(regexp.QuoteMeta(plain(shown)), `\.\.\.`, ".*")
	return regexp.MustCompile("(?s)^" + pattern + "$").MatchString(plain(actual))
}

func TestEveryFlagIsDocumented(t *testing.T) {
	page, err := os.ReadFile("../../docs/commands.md")
	if err != nil {
		t.Fatal(err)
	}
	for _, c := range commands() {
		flags, _ := c.FlagSet(cli.NewApp(nil))
		flags.VisitAll(func(f *pflag.Flag) {
			spelling := "--" + f.Name
			if f.Shorthand != "" {
				spelling = "-" + f.Shorthand + ", " + spelling
			}
			if !regexp.MustCompile("`" + spelling + "[ `]").Match(page) {
				t.Errorf("gmap %s %s is not in the manual", c.Name, spelling)
			}
		})
	}
}
