package memory

import (
	"os"
	"unsafe"

	"golang.org/x/sys/unix"
)

// AllocSparse is Alloc for bytes of which many stay untouched, or are given back
// early by Release. It takes small pages, so that only what is in use counts.
func AllocSparse(size int) []byte {
	data := Alloc[byte](size)
	if size >= HugePage {
		adviseSmall(data)
	}
	return data
}

// Release gives back the whole pages within part of an array from AllocSparse.
// Their content is lost. A refusal costs only memory.
func Release(part []byte) {
	page := os.Getpagesize()
	start := -int(uintptr(unsafe.Pointer(unsafe.SliceData(part)))) & (page - 1)
	size := (len(part) - start) &^ (page - 1)
	if size > 0 {
		_ = unix.Madvise(part[start:start+size], unix.MADV_DONTNEED)
	}
}
