// Package cli has what every command needs: flags, help and completion, messages,
// and outputs that appear only if the run succeeds.
package cli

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

// Version is that of this release.
const Version = "0.4.0"

// StandardInput is the name that means the same as "-".
const StandardInput = "/dev/stdin"

// An App is one run of gmap: the flags that all commands share, its files and its messages.
type App struct {
	Name        string // as in "gmap map"
	CommandLine string
	Started     time.Time

	Output       string
	level        bgzf.Level
	Uncompressed bool // -u was given
	Threads      int
	Silent       bool // even warnings are left out
	Quiet, help  bool

	Outputs output.Set
}

func NewApp(args []string) *App {
	return &App{Name: "gmap", CommandLine: "gmap " + strings.Join(args, " "), Started: time.Now()}
}

// DeclareInputs must come before any output is created.
func (app *App) DeclareInputs(paths ...string) error {
	stdin := 0
	for _, path := range paths {
		if path == "-" || path == StandardInput {
			stdin++
		}
	}
	if stdin > 1 {
		return Usagef("only one input can be standard input")
	}
	// A missing input is reported at once, and before any folder for an output is blamed.
	for _, path := range paths {
		if _, err := os.Stat(path); err != nil && path != "-" {
			return fmt.Errorf("%s: %w", path, errors.Unwrap(err))
		}
	}
	app.Outputs.Protect(paths...)
	return nil
}

func (app *App) Open(path string) (*input.File, error) {
	return input.Open(path, app.Threads, app.Warn)
}

// Print writes text as the run's whole output.
func (app *App) Print(text string) error {
	if app.help {
		app.Output = "" // --help must not replace a file named earlier on the line
	}
	out, err := app.CreateText(cmp.Or(app.Output, "-"))
	if err != nil {
		return err
	}
	if _, err := io.WriteString(out, text); err != nil {
		return err
	}
	return app.Outputs.Commit()
}

// Say writes one line to standard error, whatever a file name or an argument in it holds.
func (app *App) Say(format string, args ...any) {
	var line strings.Builder
	for _, c := range fmt.Sprintf(format, args...) {
		if unicode.IsControl(c) {
			line.WriteString(strings.Trim(strconv.QuoteRune(c), "'"))
		} else {
			line.WriteRune(c)
		}
	}
	fmt.Fprintf(os.Stderr, "%s: %s\n", app.Name, &line)
}

func (app *App) Warn(message string) {
	if !app.Silent {
		app.Say("warning: %s", message)
	}
}

// Note says something that --quiet suppresses.
func (app *App) Note(format string, args ...any) {
	if !app.Quiet {
		app.Say(format, args...)
	}
}

// Finish commits the outputs and closes with a summary, the time and the peak memory.
func (app *App) Finish(summary string) error {
	if err := app.Outputs.Commit(); err != nil {
		return err
	}
	app.Summarize(summary)
	return nil
}

func (app *App) Summarize(summary string) {
	var usage syscall.Rusage
	syscall.Getrusage(syscall.RUSAGE_SELF, &usage)
	peak := usage.Maxrss
	if runtime.GOOS != "darwin" {
		peak *= 1024
	}
	app.Note("%s (%.2f s, %d MB)", summary, time.Since(app.Started).Seconds(), peak/1e6)
}

// Notify is Note for a finished message.
func (app *App) Notify(message string) { app.Note("%s", message) }

// Plural writes a count with thousands separated, and its noun.
func Plural[T int | int64](n T, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return decimal.Grouped(n) + " " + noun
}
