package ebwt

import (
	"bufio"
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"os"
)

// maxCount is far above any genome, and low enough that no sum of counts overflows.
const maxCount = 1 << 48

// A file reads numbers. It keeps its first error, and gives zeros from then on.
type file struct {
	path         string
	size, offset int64
	width        int64 // of a word
	err          error

	source  *os.File
	reader  *bufio.Reader
	order   binary.ByteOrder
	scratch [8]byte
}

func (x *Index) wordBytes() int64 {
	if x.ending == Large {
		return 8
	}
	return 4
}

// openPlain opens a part that has no mark of its byte order.
func (x *Index) openPlain(part string) *file {
	f := &file{path: x.Path(part), width: x.wordBytes(), order: binary.LittleEndian}
	var err error
	f.source, err = os.Open(f.path)
	f.fail(err)
	f.reader = bufio.NewReaderSize(f.source, 64<<10)
	if info, err := f.source.Stat(); err == nil {
		f.size = info.Size()
	}
	return f
}

func (x *Index) open(part string) *file {
	f := x.openPlain(part)
	mark := f.int32()
	f.require(mark == 1 || mark == 1<<24, "it does not start as bowtie's files do")
	if mark != 1 {
		f.order = binary.BigEndian
	}
	return f
}

func (f *file) close() { f.source.Close() }

func (f *file) fail(err error) {
	switch {
	case err == io.EOF || err == io.ErrUnexpectedEOF:
		f.require(false, "it ends too soon")
	case err != nil && f.err == nil:
		f.err = fileError(f.path, err)
	}
}

func (f *file) require(sound bool, cause string) {
	if !sound && f.err == nil {
		f.err = damaged(f.path, cause)
	}
}

func damaged(path, cause string) error {
	return fmt.Errorf("%s: bowtie's index is cut or damaged: %s; fetch or build it again", path, cause)
}

func fileError(path string, err error) error {
	return fmt.Errorf("%s: %w", path, cmp.Or(errors.Unwrap(err), err))
}

func (f *file) seek(offset int64) {
	f.require(offset <= f.size, "it ends too soon")
	_, err := f.source.Seek(offset, io.SeekStart)
	f.fail(err)
	f.reader.Reset(f.source)
	f.offset = offset
}

func (f *file) fill(p []byte) {
	if f.err == nil {
		_, err := io.ReadFull(f.reader, p)
		f.fail(err)
		f.offset += int64(len(p))
	}
	if f.err != nil {
		clear(p)
	}
}

func (f *file) read(n int64) []byte {
	f.fill(f.scratch[:n])
	return f.scratch[:n]
}

func (f *file) int32() int64 { return int64(int32(f.order.Uint32(f.read(4)))) }

func (f *file) word() uint64 {
	if f.width == 4 {
		return uint64(f.order.Uint32(f.read(4)))
	}
	return f.order.Uint64(f.read(8))
}

// count reads a word that is a number of things, or an offset.
func (f *file) count() int64 {
	n := f.word()
	f.require(n <= maxCount, "it holds an impossible number")
	return int64(min(n, maxCount))
}

// untilZero reads up to a zero, and returns what came before.
func (f *file) untilZero() []byte {
	if f.err != nil {
		return nil
	}
	text, err := f.reader.ReadBytes(0)
	f.fail(err)
	f.offset += int64(len(text))
	return text[:max(len(text)-1, 0)]
}
