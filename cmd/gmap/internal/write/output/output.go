// Package output writes files so that a failed or interrupted run leaves nothing
// that looks finished, and does not harm the files that it would have replaced.
//
// Each file is written under a temporary name beside its destination. Once all
// of a run's files are complete and synced, they are renamed, or copied into a
// destination that cannot be replaced. Devices and pipes are written directly.
package output

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"slices"
	"strings"
	"sync"
)

// A Set holds the outputs of one run. The zero value is ready to use.
type Set struct {
	inputs     []fs.FileInfo
	conditions []func() error

	mu    sync.Mutex // orders creation and renaming against a signal's clean-up
	files []*File
}

// Protect makes Create refuse the files at the given paths, under any name.
// "-" is standard input. Paths that do not exist are ignored.
func (s *Set) Protect(inputs ...string) {
	for _, path := range inputs {
		info, err := os.Stat(path)
		if path == "-" {
			info, err = os.Stdin.Stat()
		}
		if err == nil && info.Mode().IsRegular() {
			s.inputs = append(s.inputs, info)
		}
	}
}

// Require makes Commit fail, before it finishes any output, if check does.
func (s *Set) Require(check func() error) { s.conditions = append(s.conditions, check) }

// Create starts the output that Commit will put at path. "-" is standard output.
func (s *Set) Create(path string) (*File, error) {
	f, err := describe(path)
	if err != nil {
		return nil, f.failure(err)
	}
	if slices.ContainsFunc(s.inputs, func(in fs.FileInfo) bool { return os.SameFile(in, f.existing) }) {
		return nil, fmt.Errorf("%s: this output is also an input; choose another path", f.name)
	}
	if slices.ContainsFunc(s.files, f.collides) {
		return nil, fmt.Errorf("%s: two outputs go to this file; give each its own path", f.name)
	}
	// Opening a FIFO waits for its reader, which must not hold up a signal's clean-up.
	if f.file == nil && f.target == "" {
		f.file, err = os.OpenFile(path, os.O_WRONLY|os.O_APPEND, 0)
		if err != nil {
			return nil, f.failure(err)
		}
	}
	if f.existing != nil && f.existing.Mode()&fs.ModeNamedPipe != 0 {
		enlargePipe(f.file)
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	if f.target != "" {
		if err := f.start(); err != nil {
			return nil, f.failure(err)
		}
	}
	s.files = append(s.files, f)
	return f, nil
}

// Commit finishes every file and, if all succeed, gives each its name. The first
// file created is finished last, so it gets its end marker only if the others are whole.
func (s *Set) Commit() error {
	for _, check := range s.conditions {
		if err := check(); err != nil {
			return err
		}
	}
	for _, f := range slices.Backward(s.files) {
		if err := f.finish(); err != nil {
			return err
		}
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	// All are whole by now, so one that cannot be placed must not cost the others.
	var failures []string
	for _, f := range slices.Backward(s.files) {
		if err := f.place(); err != nil {
			failures = append(failures, err.Error())
		}
	}
	if failures != nil {
		return errors.New(strings.Join(failures, "; "))
	}
	return nil
}

// Discard removes whatever has not been committed.
func (s *Set) Discard() {
	s.mu.Lock()
	defer s.mu.Unlock()
	for _, f := range s.files {
		f.discard()
		f.close()
	}
}

// ErrClosedPipe means that the reader of standard output has left, as head does.
var ErrClosedPipe = errors.New("standard output: the pipe is closed")
