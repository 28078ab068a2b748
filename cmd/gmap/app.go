package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"runtime"
	"strconv"
	"strings"
	"syscall"
	"time"
	"unicode"

	"github.com/gmap/gmap/cmd/gmap/internal/write/bgzf"
	"github.com/gmap/gmap/cmd/gmap/internal/write/output"
	"github.com/gmap/gmap/internal/decimal"
	"github.com/gmap/gmap/internal/input"
)

// An app is one run of gmap: the flags that all commands share, its files and its messages.
type app struct {
	name        string // as in "gmap map"
	commandLine string
	started     time.Time

	output       string
	level        bgzf.Level
	uncompressed bool // -u was given
	threads      int
	quiet, help  bool

	outputs output.Set
}

func newApp(args []string) *app {
	return &app{name: "gmap", commandLine: "gmap " + strings.Join(args, " "), started: time.Now()}
}

// declareInputs must come before any output is created.
func (app *app) declareInputs(paths ...string) error {
	stdin := 0
	for _, path := range paths {
		if path == "-" || path == standardInput {
			stdin++
		}
	}
	if stdin > 1 {
		return usagef("only one input can be standard input")
	}
	// A missing input is reported at once, and before any folder for an output is blamed.
	for _, path := range paths {
		if _, err := os.Stat(path); err != nil && path != "-" {
			return fmt.Errorf("%s: %w", path, errors.Unwrap(err))
		}
	}
	app.outputs.Protect(paths...)
	return nil
}

func (app *app) open(path string) (*input.File, error) {
	return input.Open(path, app.threads, app.warn)
}

// print writes text as the run's whole output.
func (app *app) print(text string) error {
	if app.help {
		app.output = "" // --help must not replace a file named earlier on the line
	}
	out, err := app.createText(cmp.Or(app.output, "-"))
	if err != nil {
		return err
	}
	if _, err := io.WriteString(out, text); err != nil {
		return err
	}
	return app.outputs.Commit()
}

// say writes one line to standard error, whatever a file name or an argument in it holds.
func (app *app) say(format string, args ...any) {
	var line strings.Builder
	for _, c := range fmt.Sprintf(format, args...) {
		if unicode.IsControl(c) {
			line.WriteString(strings.Trim(strconv.QuoteRune(c), "'"))
		} else {
			line.WriteRune(c)
		}
	}
	fmt.Fprintf(os.Stderr, "%s: %s\n", app.name, &line)
}

func (app *app) warn(message string) { app.say("warning: %s", message) }

// note says something that --quiet suppresses.
func (app *app) note(format string, args ...any) {
	if !app.quiet {
		app.say(format, args...)
	}
}

// finish commits the outputs and closes with a summary, the time and the peak memory.
func (app *app) finish(summary string) error {
	if err := app.outputs.Commit(); err != nil {
		return err
	}
	app.summarize(summary)
	return nil
}

func (app *app) summarize(summary string) {
	var usage syscall.Rusage
	syscall.Getrusage(syscall.RUSAGE_SELF, &usage)
	peak := usage.Maxrss
	if runtime.GOOS != "darwin" {
		peak *= 1024
	}
	app.note("%s (%.2f s, %d MB)", summary, time.Since(app.started).Seconds(), peak/1e6)
}

// plural writes a count with thousands separated, and its noun.
func plural[T int | int64](n T, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return decimal.Grouped(n) + " " + noun
}
