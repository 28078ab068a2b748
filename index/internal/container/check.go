package container

import (
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"runtime"
	"runtime/debug"

	"github.com/gmap/gmap/index/internal/parallel"
	"github.com/gmap/gmap/internal/memory"
)

// damage carries an error from deep in a search up to Protect, which keeps
// error returns out of every rank and step.
type damage struct{ err error }

// Check makes sure of words from Unchecked, and panics for Protect if they are
// damaged. A nil File, which structures under construction have, passes.
func (f *File) Check(words []uint64) {
	if f != nil && !f.verified.Load() {
		f.checkWords(words)
	}
}

func (f *File) checkWords(words []uint64) {
	f.checkBlocks(memory.Offset(f.body, words), 8*len(words))
}

// Fail panics for Protect: a search has met something that no sound index holds.
func (f *File) Fail(cause string) { panic(damage{f.damaged(cause)}) }

// Protect guards code that reads the file:
//
//	defer f.Protect(&err)()
//
// It turns a failed Check into an error. It does the same for an index out of
// range, which a file with sound checksums but senseless content can cause, and
// for a fault on a file that was cut short while mapped.
func (f *File) Protect(err *error) func() {
	faultsPanicked := debug.SetPanicOnFault(true)
	return func() {
		debug.SetPanicOnFault(faultsPanicked)
		if cause := recover(); cause != nil {
			*err = f.Explain(cause)
		}
	}
}

// Explain turns a recovered value into an error as Protect does, for callers
// that must not allocate a closure. It panics again for any other cause.
func (f *File) Explain(cause any) error {
	switch cause := cause.(type) {
	case damage:
		return cause.err
	case memory.Exhausted:
		return cause
	case runtime.Error:
		return f.damaged("it is inconsistent, or changed while open (" + cause.Error() + ")")
	}
	panic(cause)
}

// Verified reports whether every block has passed its check.
func (f *File) Verified() bool { return f.verified.Load() }

// Verify checks every block.
func (f *File) Verify() (err error) {
	f.verifying.Lock()
	defer f.verifying.Unlock()
	if f.Verified() {
		return nil
	}
	defer f.Protect(&err)()
	if f.mapped != nil {
		memory.AdviseHuge(f.data)
	}
	parallel.Blocks(runtime.GOMAXPROCS(0), len(f.body), 4*memory.HugePage, func(_, from, to int) {
		f.checkBlocks(from, to-from)
	})
	f.verified.Store(true)
	return nil
}

func (f *File) checkBlocks(offset, size int) {
	for block := offset / blockSize; block*blockSize < offset+size; block++ {
		if f.checked[block].Load() {
			continue
		}
		from := block * blockSize
		to := min(len(f.body), from+blockSize)
		if crc32.Checksum(f.body[from:to], castagnoli) != binary.LittleEndian.Uint32(f.checksums[4*block:]) {
			f.Fail(fmt.Sprintf("bytes %d to %d%s fail their checksum", from, to-1, f.sectionNote(from, to)))
		}
		f.checked[block].Store(true)
	}
}

// sectionNote names the section that holds all of a block, if one does.
func (f *File) sectionNote(from, to int) string {
	for _, section := range f.sections {
		if section.Offset <= from && to <= section.Offset+section.Size {
			return fmt.Sprintf(", in section %q,", section.Name)
		}
	}
	return ""
}
