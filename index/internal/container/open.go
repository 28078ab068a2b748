package container

import (
	"bytes"
	"errors"
	"io"
	"os"

	"golang.org/x/sys/unix"

	"github.com/gmap/gmap/internal/memory"
)

// A mapping is the open file behind a File's data.
type mapping struct {
	file   *os.File
	copied bool // by Preload
}

// Open maps an index file. What cannot be mapped, such as a pipe, is read.
func Open(path string) (*File, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	f := &File{name: path}
	if f.data, err = mapWhole(file); err == nil {
		f.mapped = &mapping{file: file}
	} else {
		var buffer Buffer
		err = errors.Join(buffer.fill(file), file.Close())
		f.data = buffer.data
	}
	if err == nil {
		err = f.parse()
	}
	if err != nil {
		return nil, errors.Join(err, f.Close())
	}
	return f, nil
}

func mapWhole(file *os.File) ([]byte, error) {
	info, err := file.Stat()
	if err != nil {
		return nil, err
	}
	return unix.Mmap(int(file.Fd()), 0, int(info.Size()), unix.PROT_READ, unix.MAP_SHARED)
}

// Close releases the file. Nothing loaded from it may be used afterwards.
func (f *File) Close() error {
	if f.mapped == nil {
		memory.Free(&f.data)
		return nil
	}
	err := errors.Join(unix.Munmap(f.data), f.mapped.file.Close())
	f.data, f.mapped = nil, nil
	return err
}

// A Buffer collects a file in memory, outside the Go heap.
type Buffer struct{ data []byte }

// Write appends to the buffer.
func (b *Buffer) Write(data []byte) (n int, err error) {
	err = memory.Catch(func() error {
		memory.Grow(&b.data, len(data))
		b.data, n = append(b.data, data...), len(data)
		return nil
	})
	return n, err
}

// fill reads all of r, or just its start if that is not an index's.
func (b *Buffer) fill(r io.Reader) error {
	if _, err := io.Copy(b, io.LimitReader(r, int64(len(magic)))); err != nil || !bytes.Equal(b.data, []byte(magic)) {
		return err
	}
	_, err := io.Copy(b, r)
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
