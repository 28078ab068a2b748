package container

import (
	"fmt"
	"path"
	"runtime"
	"runtime/debug"
	"strings"
	"unsafe"

	"github.com/gmap/gmap/internal/memory"
)

// damage carries an error from deep in a search up to Protect, which keeps
// error returns out of every rank and step.
type damage struct{ err error }

// Fail panics for Protect: a search has met something that no sound index holds.
func (f *File) Fail(cause string) { panic(damage{f.damaged(cause)}) }

// Protect guards code that reads the file:
//
//	defer f.Protect(&err)()
//
// It turns any panic into an error, and reports a file that was cut short or
// replaced meanwhile. The file is blamed only on evidence: a checksum, a call of
// Fail, or a fault on its mapping. Anything else is a Bug.
func (f *File) Protect(err *error) func() {
	faultsPanicked := debug.SetPanicOnFault(true)
	return func() { f.EndRead(faultsPanicked, recover(), err) }
}

// EndRead is the second half of Protect, for callers that must not allocate a
// closure. It takes what debug.SetPanicOnFault(true) and recover returned.
func (f *File) EndRead(faultsPanicked bool, cause any, err *error) {
	switch {
	case f.hasChanged():
		*err = f.errChanged()
	case cause != nil:
		*err = f.explain(cause)
	}
	debug.SetPanicOnFault(faultsPanicked)
}

func (f *File) explain(cause any) error {
	switch cause := cause.(type) {
	case damage:
		return cause.err
	case memory.Exhausted:
		return cause
	}
	if f.isFault(cause) {
		return fmt.Errorf("%s: index cannot be read: it was cut short while open, or its disk has failed", f.name)
	}
	// Bytes that were sound when they were checked may have been overwritten since.
	if err := f.recheck(allBlocks); err != nil {
		return err
	}
	return newBug(cause)
}

// isFault reports whether a recovered value is a memory fault inside the file's mapping.
func (f *File) isFault(cause any) bool {
	fault, ok := cause.(interface{ Addr() uintptr })
	start := uintptr(unsafe.Pointer(unsafe.SliceData(f.data))) // Safe: it is only compared.
	return ok && fault.Addr()-start < uintptr(len(f.data))
}

// A Bug is a panic in gmap's own code, for which no file is to blame.
type Bug struct {
	Cause any
	Where string // file and line
}

func (b *Bug) Error() string {
	return fmt.Sprintf("this is a bug in gmap, please report it: %v, at %s", b.Cause, b.Where)
}

// newBug must be called while the panic's frames are on the stack, from a deferred function.
func newBug(cause any) *Bug {
	callers := make([]uintptr, 64)
	frames := runtime.CallersFrames(callers[:runtime.Callers(0, callers)])
	belowPanic := false
	for {
		frame, more := frames.Next()
		inRuntime := strings.HasPrefix(frame.Function, "runtime.") || strings.HasPrefix(frame.Function, "internal/runtime")
		if belowPanic && !inRuntime || !more {
			return &Bug{cause, fmt.Sprintf("%s/%s:%d", path.Base(path.Dir(frame.File)), path.Base(frame.File), frame.Line)}
		}
		belowPanic = belowPanic || frame.Function == "runtime.gopanic"
	}
}

// Catch is Protect for a build, which reads no file. It lets through what a
// caller's own writer or callback panics with on purpose.
func Catch(work func() error) (err error) {
	defer func() {
		switch cause := recover().(type) {
		case nil:
		case memory.Exhausted:
			err = cause
		case runtime.Error:
			err = newBug(cause)
		default:
			panic(cause)
		}
	}()
	return work()
}
