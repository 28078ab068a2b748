package fastq

import (
	"errors"
	"fmt"
	"io"

	"github.com/gmap/gmap/internal/input"
)

const (
	maxBatchSize = 16 << 20

	// minRecordSize is the least that a record counts for in a batch, which
	// bounds the number of tiny ones.
	minRecordSize = 32
)

// A Reader reads batches of single reads or of pairs. It is for one goroutine
// at a time.
type Reader struct {
	sources []*source // one, or the two files of a pair
	files   []string
	paired  bool
	count   int64
	err     error
}

// NewReader returns a Reader of the FASTQ, FASTA or BAM in r, known by content.
// r must give decompressed bytes, for BAM too. Errors call it by name.
func NewReader(r io.Reader, name string) *Reader {
	return &Reader{sources: []*source{newSource(r, name)}, files: []string{name}}
}

// NewPairReader returns a Reader of pairs whose mates come from two readers,
// which must be new from NewReader and not be used otherwise. They may read
// pipes that one writer feeds, with one up to 32 MiB ahead.
func NewPairReader(first, second *Reader) *Reader {
	a, b := first.sources[0], second.sources[0]
	input.Couple(a.text, b.text)
	return &Reader{sources: []*source{a, b}, files: []string{first.files[0], second.files[0]}, paired: true}
}

// NewInterleavedReader returns a Reader of pairs whose mates alternate in r,
// which must be new from NewReader and not be used otherwise.
func NewInterleavedReader(r *Reader) *Reader {
	return &Reader{sources: r.sources, files: r.files, paired: true}
}

// Read fills b with about size bytes of input, and at least one read or pair.
// Where batches end depends only on size and the reads, not on timing.
//
// Read returns either records or an error, which is io.EOF at the end. So the
// reads before a malformed one are all delivered first. Their bases and
// qualities are valid; call Check for their names.
func (r *Reader) Read(b *Batch, size int) error {
	size = min(max(size, 1), maxBatchSize)
	b.reset(size)
	if r.err != nil {
		return r.err
	}
	b.files, b.before = r.files, r.count
	for i, s := range r.sources {
		s.text.Borrow(b.windows[i], size/len(r.sources))
	}
	for size > 0 && r.err == nil {
		n := len(b.Records)
		if r.paired {
			r.err = r.readPair(b)
		} else {
			r.err = r.sources[0].next(b)
		}
		if r.err != nil {
			b.Records = b.Records[:n]
		} else if r.paired {
			b.Records[n].Mate, b.Records[n+1].Mate = 1, 2
		}
		for ; n < len(b.Records); n++ {
			size -= max(b.Records[n].size(), minRecordSize)
		}
	}
	for i, s := range r.sources {
		b.windows[i] = s.text.Return()
	}
	r.count += int64(len(b.Records))
	if len(b.Records) == 0 {
		return r.err
	}
	return nil
}

func (r *Reader) readPair(b *Batch) error {
	first, second := r.sources[0], r.sources[len(r.sources)-1]
	firstErr := first.next(b)
	if firstErr != nil && (firstErr != io.EOF || first == second) {
		return firstErr
	}
	secondErr := second.next(b)
	switch {
	case secondErr == firstErr || secondErr != nil && secondErr != io.EOF:
		return secondErr
	case first == second:
		return first.unmated(b, errors.New("the last read has no mate: interleaved pairs need an even number of records"))
	case firstErr == io.EOF:
		first, second = second, first
	}
	return first.unmated(b, fmt.Errorf("mate files differ in length: %s ends without this read's mate", second.text.Name()))
}
