package container

import (
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"io"

	"golang.org/x/sys/cpu"

	"github.com/gmap/gmap/internal/memory"
)

var (
	errBigEndian   = errors.New("indexes need a little-endian processor")
	errLateVersion = errors.New("the format's version was raised after a section was written")
)

// A Writer streams sections to a file. After an error it writes nothing more,
// and Err and Close report that error.
type Writer struct {
	out io.Writer
	// pending goes out in whole huge pages, which lets the page cache keep the
	// file in huge pages too.
	pending   []byte
	written   int
	sections  []Section
	checksums []byte
	err       error
}

// NewWriter starts a file of format 1, which every release reads.
func NewWriter(out io.Writer) *Writer {
	w := &Writer{out: out, pending: make([]byte, headerSize)}
	copy(w.pending, magic)
	binary.LittleEndian.PutUint32(w.pending[len(magic):], 1)
	if cpu.IsBigEndian {
		w.err = errBigEndian
	}
	return w
}

// RequireVersion makes releases that know only older formats refuse the file,
// which they could not search. The header is the first thing to go out, so this
// comes before any section.
func (w *Writer) RequireVersion(version int) {
	if len(w.sections) > 0 {
		w.err = cmp.Or(w.err, errLateVersion)
		return
	}
	field := w.pending[len(magic):]
	binary.LittleEndian.PutUint32(field, max(binary.LittleEndian.Uint32(field), uint32(version)))
}

// Bytes starts a section with the given content.
func (w *Writer) Bytes(name string, data []byte) {
	if len(name) > nameSize && w.err == nil {
		w.err = fmt.Errorf("section name %q is too long", name)
	}
	w.append(make([]byte, -w.size()&(alignment-1)))
	w.sections = append(w.sections, Section{name, w.size(), len(data)})
	w.append(data)
}

// Words starts a section with the given content.
func (w *Writer) Words(name string, words []uint64) { w.Bytes(name, memory.Cast[byte](words)) }

// More continues the last section.
func (w *Writer) More(words []uint64) {
	w.sections[len(w.sections)-1].Size += 8 * len(words)
	w.append(memory.Cast[byte](words))
}

// Ints writes a section of parameters, which File.Ints reads back.
func (w *Writer) Ints(name string, values ...int) {
	words := make([]uint64, len(values))
	for i, value := range values {
		words[i] = uint64(value)
	}
	w.Words(name, words)
}

// Err returns the first failure, so that long work can stop early.
func (w *Writer) Err() error { return w.err }

// Written returns the number of bytes that have reached the output.
func (w *Writer) Written() int64 { return int64(w.written) }

// Close writes the section table, the checksums and the footer.
func (w *Writer) Close() error {
	body := w.size()
	w.flush(w.pending)
	var tail []byte
	for _, section := range w.sections {
		var name [nameSize]byte
		copy(name[:], section.Name)
		tail = append(tail, name[:]...)
		tail = binary.LittleEndian.AppendUint64(tail, uint64(section.Offset))
		tail = binary.LittleEndian.AppendUint64(tail, uint64(section.Size))
	}
	tail = append(tail, w.checksums...)
	tail = binary.LittleEndian.AppendUint64(tail, uint64(body))
	tail = binary.LittleEndian.AppendUint32(tail, uint32(len(w.sections)))
	tail = binary.LittleEndian.AppendUint32(tail, crc32.Checksum(tail, castagnoli))
	w.write(append(tail, magic...))
	return w.err
}

func (w *Writer) size() int { return w.written + len(w.pending) }

func (w *Writer) append(data []byte) {
	for len(data) > 0 && w.err == nil {
		n := min(len(data), memory.HugePage-len(w.pending))
		if n == memory.HugePage {
			w.flush(data[:n])
		} else {
			w.pending = append(w.pending, data[:n]...)
		}
		if len(w.pending) == memory.HugePage {
			w.flush(w.pending)
			w.pending = w.pending[:0]
		}
		data = data[n:]
	}
}

func (w *Writer) flush(data []byte) {
	for from := 0; from < len(data); from += blockSize {
		block := data[from:min(len(data), from+blockSize)]
		w.checksums = binary.LittleEndian.AppendUint32(w.checksums, crc32.Checksum(block, castagnoli))
	}
	w.write(data)
}

func (w *Writer) write(data []byte) {
	if w.err == nil && len(data) > 0 {
		var n int
		n, w.err = w.out.Write(data)
		w.written += n
	}
}
