package container

import (
	"bytes"
	"fmt"
	"os"
	"runtime"
	"unsafe"

	"golang.org/x/sys/unix"

	"github.com/gmap/gmap/index/internal/parallel"
	"github.com/gmap/gmap/internal/memory"
)

// copyFrom is the size from which small pages cost more than a copy does.
const copyFrom = 512 << 20

// Preload verifies the file and, if it is large and mostly mapped in small pages,
// replaces the mapping with a copy in huge pages. Nothing may read the file meanwhile.
//
// Sharing is the rule: file systems with large folios keep an index in huge
// pages by themselves, and a copy is made only where there is room for two more.
func (f *File) Preload() error {
	if err := f.Verify(); err != nil || f.mapped == nil || f.mapped.copied || len(f.data) < copyFrom {
		return err
	}
	settings, _ := os.ReadFile("/sys/kernel/mm/transparent_hugepage/enabled")
	if len(settings) == 0 || bytes.Contains(settings, []byte("[never]")) ||
		procBytes("/proc/self/smaps_rollup", "FilePmdMapped:") > len(f.data)/2 ||
		procBytes("/proc/meminfo", "MemAvailable:") < 2*len(f.data) {
		return nil
	}
	return f.copyToHugePages()
}

// procBytes reads a size from a file of "name: n kB" lines, or returns 0.
func procBytes(path, name string) int {
	content, _ := os.ReadFile(path)
	_, value, _ := bytes.Cut(content, []byte(name))
	var kilobytes int
	_, _ = fmt.Sscan(string(value), &kilobytes)
	return kilobytes << 10
}

// copyToHugePages keeps the file's address, so that all that was loaded from it stays valid.
func (f *File) copyToHugePages() (err error) {
	defer f.Protect(&err)()
	// Safe: this replaces exactly the mapping that the file owns.
	_, err = unix.MmapPtr(-1, 0, unsafe.Pointer(&f.data[0]), uintptr(len(f.data)),
		unix.PROT_READ|unix.PROT_WRITE, unix.MAP_PRIVATE|unix.MAP_ANON|unix.MAP_FIXED)
	if err != nil {
		return fmt.Errorf("%s: cannot load the index: %w", f.name, err)
	}
	f.mapped.copied = true
	memory.AdviseHuge(f.data)
	// These are other bytes than were checked. The checksums come last, so they are read first.
	f.verified.Store(false)
	clear(f.checked)
	f.readAt(len(f.body), len(f.data))
	parallel.Blocks(runtime.GOMAXPROCS(0), len(f.body), memory.HugePage, func(_, from, to int) {
		f.readAt(from, to)
		f.checkBlocks(from, to-from)
	})
	f.verified.Store(true)
	return nil
}

func (f *File) readAt(from, to int) {
	if _, err := f.mapped.file.ReadAt(f.data[from:to], int64(from)); err != nil {
		panic(damage{fmt.Errorf("%s: cannot load the index: %w", f.name, err)})
	}
}
