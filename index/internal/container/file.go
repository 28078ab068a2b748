package container

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"sync"
	"sync/atomic"

	"golang.org/x/sys/cpu"

	"github.com/gmap/gmap/internal/memory"
)

// ErrNotIndex says that a file does not start as an index does.
var ErrNotIndex = errors.New("not a gmap index")

// A File is an open index file.
//
// The methods that load a section return zero values once anything is wrong,
// and Err then tells what: a loader asks for all its sections and checks once.
// Loading is for one goroutine; Check and Verify are for many.
type File struct {
	name      string
	data      []byte
	body      []byte // the part under block checksums
	version   int
	sections  []Section
	checksums []byte
	footer    []byte // a copy
	err       error

	checked   []atomic.Bool // by block
	verified  atomic.Bool
	verifying sync.Mutex

	mapped *mapping // nil if data is from memory.Alloc
}

// FromBytes opens a file that is already in memory, 8-byte aligned.
// If data came from memory.Alloc, Close frees it.
func FromBytes(name string, data []byte) (*File, error) {
	f := &File{name: name, data: data}
	return f, f.parse()
}

func (f *File) parse() (err error) {
	defer f.Protect(&err)()
	data := f.data
	if len(data) == 0 || !bytes.HasPrefix([]byte(magic), data[:min(len(data), len(magic))]) {
		if bytes.HasSuffix(data, []byte(magic)) {
			return f.damaged("its first bytes are wrong")
		}
		return fmt.Errorf("%s: %w", f.name, ErrNotIndex)
	}
	if cpu.IsBigEndian {
		return errBigEndian
	}
	if len(data) >= headerSize {
		f.version = int(binary.LittleEndian.Uint32(data[len(magic):]))
		if f.version > Version {
			return fmt.Errorf("%s: index format version %d is newer than this gmap reads (%d); upgrade gmap or rebuild the index",
				f.name, f.version, Version)
		}
	}
	if len(data) < headerSize+footerSize || !bytes.HasSuffix(data, []byte(magic)) {
		return fmt.Errorf("%s: index is truncated or damaged: no footer at byte %d; copy it again or rebuild it", f.name, len(data))
	}
	if err := f.parseTable(); err != nil {
		return err
	}
	f.checkBlocks(0, headerSize)
	return nil
}

func (f *File) parseTable() error {
	footerAt := len(f.data) - footerSize
	f.footer = bytes.Clone(f.data[footerAt:])
	body := int(binary.LittleEndian.Uint64(f.footer))
	count := int(binary.LittleEndian.Uint32(f.footer[8:]))
	if body < headerSize || body > footerAt || body+count*entrySize+4*blocksIn(body) != footerAt {
		return f.damaged("its size does not match its footer")
	}
	if !f.tableIsSound(body) {
		return f.damaged("the section table fails its checksum")
	}
	for i := range count {
		entry := f.data[body+i*entrySize:]
		section := Section{
			Name:   string(bytes.TrimRight(entry[:nameSize], "\x00")),
			Offset: int(binary.LittleEndian.Uint64(entry[nameSize:])),
			Size:   int(binary.LittleEndian.Uint64(entry[nameSize+8:])),
		}
		if section.Offset < headerSize || section.Offset%alignment != 0 || section.Size < 0 || section.Size > body-section.Offset {
			return f.damaged(fmt.Sprintf("section %q lies outside the file", section.Name))
		}
		f.sections = append(f.sections, section)
	}
	f.body = f.data[:body]
	f.checksums = f.data[body+count*entrySize : footerAt]
	f.checked = make([]atomic.Bool, blocksIn(body))
	return nil
}

func (f *File) damaged(cause string) error {
	return fmt.Errorf("%s: index is damaged: %s; copy it again or rebuild it", f.name, cause)
}

// Name returns the name that errors give the file.
func (f *File) Name() string { return f.name }

// Version returns the file's format version.
func (f *File) Version() int { return f.version }

// Size returns the file's length in bytes.
func (f *File) Size() int { return len(f.data) }

// Sections returns the file's table.
func (f *File) Sections() []Section { return f.sections }

// Has reports whether the file holds a section.
func (f *File) Has(name string) bool {
	_, ok := f.find(name)
	return ok
}

func (f *File) find(name string) ([]byte, bool) {
	for _, section := range f.sections {
		if section.Name == name {
			end := section.Offset + section.Size
			return f.body[section.Offset:end:end], true
		}
	}
	return nil, false
}

// Err returns the first fault that loading met.
func (f *File) Err() error { return f.err }

// Require records that a section makes no sense unless ok holds. It reports
// whether all is still well.
func (f *File) Require(ok bool, section string) bool {
	if !ok && f.err == nil {
		f.err = f.damaged(fmt.Sprintf("section %q is missing or malformed", section))
	}
	return f.err == nil
}

// Bytes returns a section, checked.
func (f *File) Bytes(name string) []byte {
	data, ok := f.find(name)
	if !f.Require(ok, name) {
		return nil
	}
	defer f.Protect(&f.err)()
	if len(data) > 0 {
		f.checkBlocks(memory.Offset(f.body, data), len(data))
	}
	return data
}

// Words returns a section, checked.
func (f *File) Words(name string) []uint64 { return memory.Cast[uint64](f.Bytes(name)) }

// Ints reads a section of parameters, none of them negative.
// It ignores any further ones that a later release wrote.
func (f *File) Ints(name string, values ...*int) {
	words := f.Words(name)
	if !f.Require(len(words) >= len(values), name) {
		return
	}
	for i, value := range values {
		if f.Require(words[i] < 1<<48, name) {
			*value = int(words[i])
		}
	}
}

// Unchecked returns a section of n words without reading it.
// The caller passes whatever it is about to read to Check.
func (f *File) Unchecked(name string, n int) []uint64 {
	data, ok := f.find(name)
	if !f.Require(ok && len(data) == 8*n, name) {
		return nil
	}
	return memory.Cast[uint64](data)
}
