package fastq

import (
	"errors"
	"fmt"
	"io"

	"github.com/gmap/gmap/internal/input"
	"github.com/gmap/gmap/internal/matename"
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

	sameNamesOnly bool
	pairer        *pairer          // set if one file may hold both single reads and pairs
	endings       matename.Endings // of two files' first pair, if PairName does not know them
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

// Tolerate makes r take these, and must come before the first Read:
//
//   - A '+' line that names another read. warn is told of each file's first.
//   - Mates that end in /1 and /3, _1 and _2 or the like, if all pairs do.
//   - Single reads among interleaved pairs.
//   - Pairs in a BAM file that was not said to be interleaved, by their flags.
//   - A BAM tag whose value SAM cannot hold, which is escaped.
//
// A pair may then start at any index of a Batch. warn may be nil.
func (r *Reader) Tolerate(warn func(message string)) {
	if warn == nil {
		warn = func(string) {}
	}
	for _, s := range r.sources {
		s.warn = warn
	}
}

// SetMaxBases sets the limit on a sequence of FASTA or FASTQ, which is 2^28-1
// bases at first.
func (r *Reader) SetMaxBases(n int) {
	for _, s := range r.sources {
		s.maxBases = n
	}
}

// PairSameNamesOnly narrows Tolerate to bwa's rule: interleaved reads are mates only if
// their names are equal, but for /1 and /2. It must come before the first Read.
func (r *Reader) PairSameNamesOnly() { r.sameNamesOnly = true }

// Unpaired returns how many reads have been given as single so far, although
// their file is interleaved or their flags say that they have a mate.
func (r *Reader) Unpaired() int64 {
	if r.pairer == nil {
		return 0
	}
	return r.pairer.unpaired
}

// ReadGroupLines is HeaderLines("@RG").
func (r *Reader) ReadGroupLines() (lines []string, err error) { return r.HeaderLines("@RG") }

// HeaderLines reads the header of each BAM file, and returns its lines of the given kinds,
// such as "@PG", as they stand. It must come before the first Read, and only once.
func (r *Reader) HeaderLines(kinds ...string) (lines []string, err error) {
	for _, s := range r.sources {
		filter := lineFilter{kinds: kinds}
		if s.isBAM(&filter) && s.bam.err != nil {
			return nil, s.text.Fail("", 0, s.bam.err)
		}
		lines = append(lines, filter.lines()...)
	}
	return lines, nil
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
	if s := r.sources[0]; r.count == 0 && len(r.sources) == 1 && s.tolerant() && (r.paired || s.isBAM(io.Discard)) {
		r.pairer = &pairer{source: s, byNames: r.paired, exact: r.sameNamesOnly}
	}
	for i, s := range r.sources {
		s.text.Borrow(b.windows[i], size/len(r.sources))
	}
	r.err = r.fill(b, size)
	for i, s := range r.sources {
		b.windows[i] = s.text.Return()
	}
	if len(b.Records) == 0 {
		return r.err
	}
	if r.count == 0 && len(r.sources) == 2 && r.sources[0].tolerant() {
		r.learnEndings(&b.Records[0], &b.Records[1])
	}
	b.files, b.before = r.files, r.count
	b.unnamedPairs = r.paired && r.pairer == nil
	b.endings = r.endings
	r.count += int64(len(b.Records))
	return nil
}

func (r *Reader) fill(b *Batch, size int) (err error) {
	for size > 0 && err == nil {
		n := len(b.Records)
		switch {
		case r.pairer != nil:
			err = r.pairer.step(b)
		case r.paired:
			err = r.readPair(b)
		default:
			err = r.sources[0].next(b)
		}
		for ; n < len(b.Records); n++ {
			size -= max(b.Records[n].size(), minRecordSize)
		}
	}
	if r.pairer != nil {
		r.pairer.endBatch(b)
	}
	return err
}

func (r *Reader) learnEndings(first, second *Record) {
	if PairName(first.Name, second.Name) == nil {
		r.endings, _ = matename.Of(first.storedName(), second.storedName())
	}
}

// readPair appends two records to b, or none.
func (r *Reader) readPair(b *Batch) error {
	n := len(b.Records)
	if err := r.readMates(b); err != nil {
		b.truncate(n)
		return err
	}
	b.Records[n].Mate, b.Records[n+1].Mate = 1, 2
	return nil
}

func (r *Reader) readMates(b *Batch) error {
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
