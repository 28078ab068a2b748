package container

import (
	"bytes"
	"errors"
	"io"
	"os"
	"slices"
	"sync"
	"sync/atomic"

	"golang.org/x/sys/unix"

	"github.com/gmap/gmap/internal/memory"
)

// A mapping is the open file behind a File's data.
type mapping struct {
	file     *os.File
	copied   bool // by Preload
	released []blockSpan

	changed         atomic.Bool // the bytes are known to differ from those opened
	stamping        sync.Mutex
	stamp           stamp // when they last were known not to
	stampIsReliable bool
}

// A blockSpan is the blocks from first up to end.
type blockSpan struct{ first, end int }

// Open maps an index file. What cannot be mapped, such as a pipe, is read.
func Open(path string) (*File, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	f := &File{name: path}
	if f.mapWhole(file) != nil {
		err = f.readWhole(file)
	}
	if err == nil {
		err = f.parse()
	}
	if err != nil {
		return nil, errors.Join(err, f.Close())
	}
	return f, nil
}

func (f *File) mapWhole(file *os.File) error {
	opened, reliable, err := takeStamp(file)
	if err != nil {
		return err
	}
	f.data, err = unix.Mmap(int(file.Fd()), 0, int(opened.size), unix.PROT_READ, unix.MAP_SHARED)
	if err == nil {
		f.mapped = &mapping{file: file, stamp: opened, stampIsReliable: reliable}
	}
	return err
}

func (f *File) readWhole(file *os.File) error {
	var buffer Buffer
	err := buffer.fill(file)
	f.data = buffer.data
	return errors.Join(err, file.Close())
}

// Release says that a section from Bytes has been copied and will not be read
// again, so that the process need not keep its pages.
func (f *File) Release(section []byte) {
	if f.mapped == nil || len(section) < blockSize {
		return
	}
	offset := memory.Offset(f.body, section)
	span := blockSpan{blocksIn(offset), (offset + len(section)) / blockSize}
	f.mapped.released = append(f.mapped.released, span)
	_ = unix.Madvise(f.data[span.first*blockSize:span.end*blockSize], unix.MADV_DONTNEED) // a refusal costs only memory
}

func (f *File) isReleased(block int) bool {
	return f.mapped != nil && slices.ContainsFunc(f.mapped.released, func(s blockSpan) bool { return s.first <= block && block < s.end })
}

// Close releases the file. Nothing loaded from it may be used afterwards.
func (f *File) Close() error {
	if f.mapped == nil {
		memory.Free(&f.data)
		return nil
	}
	err := errors.Join(unix.Munmap(f.data), f.mapped.file.Close())
	f.data = nil
	f.mapped = nil
	return err
}

// A Buffer collects a file in memory, outside the Go heap.
type Buffer struct{ data []byte }

// Write appends to the buffer.
func (b *Buffer) Write(data []byte) (n int, err error) {
	err = memory.Catch(func() error {
		memory.Grow(&b.data, len(data))
		b.data = append(b.data, data...)
		n = len(data)
		return nil
	})
	return n, err
}

// fill reads all of r, or just its start if that is not an index's.
func (b *Buffer) fill(r io.Reader) error {
	_, err := io.Copy(b, io.LimitReader(r, int64(len(magic))))
	if err != nil || !bytes.Equal(b.data, []byte(magic)) {
		return err
	}
	_, err = io.Copy(b, r)
	return err
}

// Open hands what a Writer has just put in the buffer to a File, as verified.
func (b *Buffer) Open(name string) (*File, error) {
	f, err := FromBytes(name, b.data)
	if err != nil {
		return nil, err
	}
	b.data = nil
	f.verified.Store(true)
	return f, nil
}

// Free discards the buffer's content.
func (b *Buffer) Free() { memory.Free(&b.data) }
