package input

import (
	"bufio"
	"bytes"
	"io"
)

// skipPadding consumes the zeros that tapes and block devices leave at a file's
// end. Zeros with more after them may be a hole where data was lost.
func skipPadding(src *bufio.Reader) error {
	for {
		switch b, err := src.ReadByte(); {
		case err == io.EOF:
			return nil
		case err != nil:
			return err
		case b != 0:
			return errTrailing
		}
	}
}

// A paddedSource lets zeros follow the last stream, for a decompressor that goes from stream to stream by itself
// and so takes them for a bad magic number. Fewer zeros than fill one cannot be told from a file that was cut.
type paddedSource struct {
	src   *bufio.Reader
	zeros int // in a row, at the end of all that was read
}

func (p *paddedSource) Read(b []byte) (int, error) {
	n, err := p.src.Read(b)
	data := bytes.TrimRight(b[:n], "\x00")
	if len(data) > 0 {
		p.zeros = 0
	}
	p.zeros += n - len(data)
	return n, err
}

// ReadByte keeps a decompressor from reading ahead through a buffer of its own.
func (p *paddedSource) ReadByte() (byte, error) {
	b, err := p.src.ReadByte()
	if err == nil && b == 0 {
		p.zeros++
	} else {
		p.zeros = 0
	}
	return b, err
}

// skipRest judges what follows a stream, once the decompressor has read and refused a magic number of that length.
func (p *paddedSource) skipRest(length int) error {
	if p.zeros < length {
		return errTrailing
	}
	return skipPadding(p.src)
}
