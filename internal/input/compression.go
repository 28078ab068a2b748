package input

import (
	"bufio"
	"bytes"
	"compress/bzip2"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"io/fs"
	"slices"

	"github.com/klauspost/compress/zstd"
	"github.com/ulikunitz/xz"

	"github.com/gmap/gmap/internal/gunzip"
)

const (
	magicLength = 6
	zstdMagic   = "\x28\xb5\x2f\xfd"

	// maxZstdWindow is the most that the zstd command accepts by default.
	maxZstdWindow = 128 << 20
)

// A compression is a format that File undoes.
type compression struct {
	name string
	// decode sends all that src holds to d, and returns nil at a clean end.
	decode func(d *decoder, src *bufio.Reader) error
}

var (
	gzipMagic = []byte{0x1f, 0x8b}

	errTrailing = errors.New("something else follows it; was another file appended?")
)

// compressionOf returns the compression of a file that starts with head, or
// nil. A file that ends inside a magic number counts, so as to be called truncated.
func compressionOf(head []byte) *compression {
	starts := func(magic string) bool {
		n := min(len(head), len(magic))
		return n > 0 && string(head[:n]) == magic[:n]
	}
	skippableFrame := len(head) >= 4 && head[0]&0xf0 == 0x50 && string(head[1:4]) == "\x2a\x4d\x18"
	switch {
	case starts(string(gzipMagic)):
		return &compression{"gzip", decodeGzip}
	case starts(zstdMagic) || skippableFrame:
		return &compression{"zstd", decodeZstd}
	case starts("\xfd7zXZ\x00"):
		return &compression{"xz", decodeXz}
	case len(head) >= 4 && starts("BZh") && '1' <= head[3] && head[3] <= '9':
		return &compression{"bzip2", decodeBzip2}
	}
	return nil
}

// explain puts a decompressor's error in a user's terms.
func (c *compression) explain(err error) error {
	if _, fromSystem := errors.AsType[*fs.PathError](err); fromSystem || errors.Is(err, fs.ErrClosed) {
		return err
	}
	switch {
	case errors.Is(err, io.ErrUnexpectedEOF), errors.Is(err, io.EOF):
		return fmt.Errorf("the %s data is truncated; copy or download the file again", c.name)
	case errors.Is(err, zstd.ErrWindowSizeExceeded), errors.Is(err, zstd.ErrDecoderSizeExceeded):
		return fmt.Errorf("the zstd data is corrupt or needs a window of over %d MiB; pipe it through zstd -dc --long=31", maxZstdWindow>>20)
	}
	return fmt.Errorf("the %s data is corrupt: %w", c.name, err)
}

// decodeGzip takes the members one by one, because joined files may mix plain
// gzip members with bgzip blocks.
func decodeGzip(d *decoder, src *bufio.Reader) error {
	member := new(gunzip.Reader)
	for {
		head, err := src.Peek(bgzfHeaderLength)
		switch {
		case err != nil && err != io.EOF:
			return err
		case len(head) == 0:
			return nil
		case head[0] == 0:
			return skipPadding(src)
		case !bytes.HasPrefix(gzipMagic, head[:min(len(head), len(gzipMagic))]):
			return errTrailing
		case bgzfBlockLength(head) > 0:
			err = decodeBGZF(d, src)
		default:
			member.Reset(src)
			err = d.copy(member)
		}
		if err != nil {
			return err
		}
	}
}

func decodeZstd(d *decoder, src *bufio.Reader) error {
	padded := &paddedSource{src: src}
	r, err := zstd.NewReader(padded, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(maxZstdWindow))
	if err != nil {
		return err
	}
	defer r.Close()
	err = d.copy(r)
	if errors.Is(err, zstd.ErrMagicMismatch) {
		return padded.skipRest(len(zstdMagic))
	}
	return err
}

func decodeBzip2(d *decoder, src *bufio.Reader) error {
	const badMagic = bzip2.StructuralError("bad magic value in continuation file")
	padded := &paddedSource{src: src}
	err := d.copy(bzip2.NewReader(padded))
	if errors.Is(err, badMagic) {
		return padded.skipRest(len("BZ"))
	}
	return err
}

func decodeXz(d *decoder, src *bufio.Reader) error {
	var end xzEnd
	r, err := xz.NewReader(bufio.NewReader(io.TeeReader(src, &end)))
	if err != nil {
		return err
	}
	err = d.copy(r)
	if err == nil && !end.isFooter() {
		return io.ErrUnexpectedEOF
	}
	return err
}

// An xzEnd keeps the last bytes written to it, less the zeros that may pad an
// xz stream. The library takes a cut at or in a block's header for a clean end.
type xzEnd struct{ last, padded []byte }

const xzFooterLength = 12

func (e *xzEnd) Write(p []byte) (int, error) {
	lastOf := func(b []byte) []byte { return b[max(len(b)-xzFooterLength, 0):] }
	if data := bytes.TrimRight(p, "\x00"); len(data) > 0 {
		e.last = slices.Concat(e.padded, lastOf(data))
	}
	e.last, e.padded = lastOf(e.last), lastOf(slices.Concat(e.padded, lastOf(p)))
	return len(p), nil
}

func (e *xzEnd) isFooter() bool {
	return len(e.last) == xzFooterLength && string(e.last[10:]) == "YZ" &&
		binary.LittleEndian.Uint32(e.last) == crc32.ChecksumIEEE(e.last[4:10])
}
