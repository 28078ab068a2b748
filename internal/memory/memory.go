// Package memory allocates large arrays outside the Go heap.
//
// The collector frees a dead array late and returns it to the system later
// still, while index construction must stay under a cap from stage to stage.
// Arrays from here also sit in huge pages where the system has them, which
// makes random access up to three times as fast.
package memory

import (
	"fmt"
	"unsafe"

	"golang.org/x/sys/unix"
)

// HugePage is the size of the pages that Alloc asks for.
const HugePage = 2 << 20

// Plain marks a type that must hold no pointers, which the collector would not see here.
type Plain any

func sizeOf[T Plain]() int {
	var zero T
	return int(unsafe.Sizeof(zero))
}

// Exhausted is the value that Alloc panics with when the system refuses.
// Callers at the edge of the library turn it into an error.
type Exhausted struct {
	Bytes int
	Cause error
}

func (e Exhausted) Error() string {
	return fmt.Sprintf("out of memory: cannot allocate %d MB more: %v", e.Bytes>>20, e.Cause)
}

// Alloc returns n zeroed elements, which the caller must Free.
// Small arrays come from the Go heap.
func Alloc[T Plain](n int) []T {
	size := n * sizeOf[T]()
	if size < HugePage {
		return Cast[T](Cast[byte](make([]uint64, (size+7)/8))[:size:size])
	}
	data, err := unix.Mmap(-1, 0, size, unix.PROT_READ|unix.PROT_WRITE, unix.MAP_PRIVATE|unix.MAP_ANON)
	if err != nil {
		panic(Exhausted{size, err})
	}
	AdviseHuge(data)
	return Cast[T](data)
}

// Free releases an array from Alloc, which may have been cut short, and sets it to nil.
func Free[T Plain](array *[]T) {
	if data := Cast[byte]((*array)[:cap(*array)]); len(data) >= HugePage {
		// Munmap refuses only what it did not map, which the collector then owns.
		_ = unix.Munmap(data)
	}
	*array = nil
}

// Grow makes room for n more elements in an array from Alloc.
func Grow[T Plain](array *[]T, n int) {
	old := *array
	if len(old)+n <= cap(old) {
		return
	}
	*array = Alloc[T](max(len(old)+n, 2*cap(old)))[:len(old)]
	copy(*array, old)
	Free(&old)
}

// Shrink cuts an array from Alloc to n elements, and gives back the memory of the rest, which must not be used again.
func Shrink[T Plain](array []T, n int) []T {
	if len(array)*sizeOf[T]() >= HugePage {
		Release(Cast[byte](array[n:]))
	}
	return array[:n]
}

// Cast views an array as one of another element type, in the machine's byte order.
func Cast[To, From Plain](array []From) []To {
	size := len(array) * sizeOf[From]()
	if size < sizeOf[To]() {
		return nil
	}
	// Safe: neither type holds pointers, and the view ends within the array.
	return unsafe.Slice((*To)(unsafe.Pointer(unsafe.SliceData(array))), size/sizeOf[To]())
}

// Offset returns the distance in bytes from the start of whole to the start of part.
func Offset[T Plain](whole []byte, part []T) int {
	return int(uintptr(unsafe.Pointer(unsafe.SliceData(part))) - uintptr(unsafe.Pointer(unsafe.SliceData(whole))))
}

// Catch runs work, and returns as an error any Exhausted that it panics with.
func Catch(work func() error) (err error) {
	defer func() {
		switch cause := recover().(type) {
		case nil:
		case Exhausted:
			err = cause
		default:
			panic(cause)
		}
	}()
	return work()
}
