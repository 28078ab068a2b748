package container

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"os"
	"runtime"
	"runtime/debug"
	"time"

	"golang.org/x/sys/unix"

	"github.com/gmap/gmap/index/internal/parallel"
)

// A mapping shows whatever is written to its file later, so blocks that have
// passed their check can go bad. Two tests watch for that.
//
// Every guarded read ends by comparing the footer with a copy. That costs
// nanoseconds, and catches a file that was cut short or had another copied over it.
//
// CheckUnchanged also catches a patch in the middle. It asks the system whether
// the file was touched, and lets the checksums decide if so: touch, chmod, a new
// link and a rename over its name all leave the bytes alone.

// A stamp is what the system tells of a file's state.
type stamp struct {
	size              int64
	modified, altered unix.Timespec
}

// takeStamp also reports whether any later write will change the stamp. One
// within the same tick of the file system's clock may not.
func takeStamp(file *os.File) (s stamp, reliable bool, err error) {
	now := time.Now()
	var status unix.Stat_t
	if err := unix.Fstat(int(file.Fd()), &status); err != nil {
		return stamp{}, false, fmt.Errorf("%s: %w", file.Name(), err)
	}
	tick := 20 * time.Millisecond
	if status.Ctim.Nsec == 0 {
		tick = 2 * time.Second
	}
	return stamp{status.Size, status.Mtim, status.Ctim}, now.Sub(time.Unix(status.Ctim.Unix())) > tick, nil
}

func (f *File) errChanged() error {
	return fmt.Errorf("%s: index was truncated or overwritten while open; run again when nothing writes to it", f.name)
}

// hasChanged is the quick test. Once true, it stays so.
func (f *File) hasChanged() bool {
	if f.mapped == nil || f.footer == nil {
		return false
	}
	if !f.footerIsIntact() {
		f.mapped.changed.Store(true)
	}
	return f.mapped.changed.Load()
}

// Vouch is the quick test for a guarded read that hands out results before it ends. It panics for Protect.
func (f *File) Vouch() {
	if f.hasChanged() {
		panic(damage{f.errChanged()})
	}
}

// footerIsIntact needs faults to panic. Past a file's end a mapping faults, or reads as zeros.
func (f *File) footerIsIntact() (intact bool) {
	defer func() { _ = recover() }()
	return bytes.Equal(f.data[len(f.data)-footerSize:], f.footer)
}

// CheckUnchanged returns an error if the file's bytes have changed since it was
// opened. That takes one system call, unless something has touched the file.
func (f *File) CheckUnchanged() (err error) {
	m := f.mapped
	if m == nil {
		return nil
	}
	defer f.Protect(&err)()
	if m.copied {
		return nil
	}
	m.stamping.Lock()
	defer m.stamping.Unlock()
	latest, reliable, err := takeStamp(m.file)
	switch {
	case err != nil:
		return err
	case latest != m.stamp:
		err = f.recheck(allBlocks)
	case !m.stampIsReliable:
		err = f.recheck(blocksInUse)
	}
	if err != nil {
		m.changed.Store(true)
		return err
	}
	m.stamp = latest
	m.stampIsReliable = reliable
	return nil
}

// A blockChoice says which blocks recheck reads.
type blockChoice int

const (
	allBlocks   blockChoice = iota
	blocksInUse             // those that have been checked before
)

// recheck compares the table and the blocks with their checksums, whatever earlier checks found.
func (f *File) recheck(choice blockChoice) (err error) {
	if f.body == nil {
		return nil
	}
	defer debug.SetPanicOnFault(debug.SetPanicOnFault(true))
	defer func() {
		switch cause := recover().(type) {
		case nil:
		case damage:
			err = cause.err
		default:
			err = f.errChanged() // nothing else can fail here but the mapping
		}
	}()
	if !f.tableIsSound(len(f.body)) {
		return f.errChanged()
	}
	parallel.Blocks(runtime.GOMAXPROCS(0), len(f.checked), blocksPerTask, func(_, from, to int) {
		for block := from; block < to; block++ {
			if !f.isReleased(block) && (choice == allBlocks || f.checked[block].Load()) {
				f.checkBlock(block)
			}
		}
	})
	return nil
}

// tableIsSound checks what follows the body against the footer as it was first read.
func (f *File) tableIsSound(bodySize int) bool {
	covered := f.data[bodySize : len(f.data)-footerSize+tableChecksumAt]
	return crc32.Checksum(covered, castagnoli) == binary.LittleEndian.Uint32(f.footer[tableChecksumAt:])
}
