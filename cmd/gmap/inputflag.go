package main

import (
	"errors"
	"fmt"
	"strings"
)

// An inputFlag names one input file. Like any flag it keeps its last value, but
// whoever repeats it likely expects every file to be read, and is told otherwise.
type inputFlag struct {
	path    string
	ignored []string
}

func (f *inputFlag) Type() string   { return "file" }
func (f *inputFlag) String() string { return f.path }

func (f *inputFlag) Set(path string) error {
	if path == "" {
		return errors.New("want a file name")
	}
	if f.path != "" {
		f.ignored = append(f.ignored, f.path)
	}
	f.path = path
	return nil
}

// inUse returns the file, if one is given, and warns of any that it displaced.
func (f *inputFlag) inUse(app *app, spelling string) []string {
	if f.path == "" {
		return nil
	}
	if len(f.ignored) > 0 {
		app.warn(fmt.Sprintf("only the last %s counts: %s is read, and not %s; join the files with cat", spelling, f.path, strings.Join(f.ignored, ", ")))
	}
	return []string{f.path}
}
