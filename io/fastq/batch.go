package fastq

import (
	"errors"
	"fmt"

	"github.com/gmap/gmap/internal/byteclass"
	"github.com/gmap/gmap/internal/input"
)

const (
	maxBases = 1<<28 - 1
	maxName  = 254
)

// nameBytes is what SAM allows in a QNAME.
var nameBytes = byteclass.New(func(b byte) bool { return input.Graphic.Has(b) && b != '@' })

// A Batch is a run of consecutive reads, and the memory that holds them. The
// zero value is ready for use. Reading text into a Batch that has been used
// before allocates nothing.
type Batch struct {
	Records []Record // mates are adjacent, the first at an even index

	windows [2][]byte // each file's input, where clean records lie

	// The fields of the other records are copied here.
	headers, bases, qualities []byte

	files   []string // one, or two that alternate
	before  int64    // records in earlier batches
	lines   []int64  // where each record starts; 0 for BAM
	unusual []int    // the records whose names the fast path has not checked
}

func (b *Batch) reset(size int) {
	b.Records, b.lines, b.unusual = b.Records[:0], b.lines[:0], b.unusual[:0]
	for _, buf := range []*[]byte{&b.headers, &b.bases, &b.qualities} {
		if *buf = (*buf)[:0]; cap(*buf) > 4*size+8<<20 {
			// Let go of what one huge read needed.
			*buf = nil
			clear(b.Records[:cap(b.Records)])
		}
	}
}

// Check reports the first read whose name SAM cannot hold or disagrees with its
// mate's. Unlike Read, it can run on many batches at once.
func (b *Batch) Check() error {
	end, err := len(b.Records), error(nil)
	for _, i := range b.unusual {
		if i >= end { // past a fault, or in a record that Read dropped
			break
		}
		if cause := checkName(b.Records[i].Name); cause != nil {
			end, err = i, b.errorAt(i, cause)
		}
	}
	for i := range b.Records[:end] {
		switch r := &b.Records[i]; r.Mate {
		case 0:
			r.setQName(TrimName(r.Name))
		case 2:
			first := &b.Records[i-1]
			name := PairName(first.Name, r.Name)
			if name == nil {
				return b.errorAt(i, b.outOfStep(first.Name))
			}
			first.setQName(name)
			r.setQName(name)
		}
	}
	return err
}

func (b *Batch) errorAt(i int, cause error) error {
	number := (b.before+int64(i))/int64(len(b.files)) + 1
	return &input.Error{File: b.files[i%len(b.files)], Item: recordItem(number, b.Records[i].Name), Line: b.lines[i], Err: cause}
}

func (b *Batch) outOfStep(mate []byte) error {
	if len(b.files) == 1 {
		return fmt.Errorf("mates are out of step: the record before is named %s; is the file interleaved?", input.Quote(mate))
	}
	return fmt.Errorf("mate files are out of step: this record of %s is named %s; pair them again, as with seqkit pair", b.files[0], input.Quote(mate))
}

var errNoName = errors.New("the name is empty")

func checkName(name []byte) error {
	name = TrimName(name)
	switch n := nameBytes.Span(name); {
	case len(name) == 0:
		return errNoName
	case len(name) > maxName:
		return fmt.Errorf("the read name has %d bytes, and SAM holds at most %d", len(name), maxName)
	case n < len(name):
		return fmt.Errorf("the read name has %s, which SAM does not allow in one", input.NameByte(name[n]))
	}
	return nil
}

// recordItem names a record in an error.
func recordItem(number int64, name []byte) string {
	if len(name) == 0 {
		return fmt.Sprintf("record %d", number)
	}
	return fmt.Sprintf("record %d (%s)", number, input.Quote(name))
}
