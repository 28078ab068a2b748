package mapper

import (
	"github.com/gmap/gmap/cmd/gmap/internal/bgzf"
	"github.com/gmap/gmap/index"
	"github.com/gmap/gmap/io/fastq"
	"github.com/gmap/gmap/io/sam"
)

const (
	recordStream = iota
	unmappedStream
	mappedStream
	streamCount
)

type streams [streamCount]Stream

// spillFactor is how many times the batch size a batch's output may grow before it
// waits for its turn and writes. It bounds memory when reads have very many places.
const spillFactor = 6

// An emitter gathers one worker's output and counts.
type emitter struct {
	job       *Job
	encoder   *sam.Encoder // nil for PAF and Fastmap
	pipeline  *pipeline
	stats     Stats
	spillSize int

	chunk *chunk
	buf   []byte // the chunk's records, while they are being added to
	err   error  // the first failure; nothing is written after it

	compressor bgzf.Compressor
	compressed []byte
}

func newEncoder(job *Job) (*sam.Encoder, error) {
	if job.Format != SAM && job.Format != BAM {
		return nil, nil
	}
	header := sam.Header{ReadGroup: job.ReadGroup, Program: job.Program}
	header.References = make([]sam.Reference, 0, len(job.Index.Contigs()))
	for _, c := range job.Index.Contigs() {
		header.References = append(header.References, sam.Reference{Name: c.Name, Length: c.Length, MD5: c.MD5})
	}
	return sam.NewEncoder(header)
}

// start directs output to c. The header goes out with the first batch, so that
// nothing is written for a file that does not hold reads.
func (e *emitter) start(c *chunk) {
	e.chunk, e.buf = c, c.data[recordStream]
	if e.buf == nil {
		e.buf = make([]byte, 0, e.spillSize+e.spillSize/16) // untouched pages cost nothing, and growing would
	}
	switch {
	case c.batch == 0 && e.job.Format == SAM:
		e.buf = e.encoder.AppendSAMHeader(e.buf)
	case c.batch == 0 && e.job.Format == BAM:
		e.buf = e.encoder.AppendBAMHeader(e.buf)
	}
}

// finish makes the chunk ready to be written.
func (e *emitter) finish() error {
	e.chunk.data[recordStream] = e.buf
	for i, data := range e.chunk.data {
		if e.pipeline.streams[i].Compress {
			e.compressed = e.compressor.Append(e.compressed[:0], data)
			e.chunk.data[i] = append(data[:0], e.compressed...)
		}
	}
	return e.err
}

func (e *emitter) fail(err error) {
	if e.err == nil {
		e.err = err
	}
}

// spillIfFull is called after each piece of output.
func (e *emitter) spillIfFull() {
	if len(e.buf) >= e.spillSize {
		e.spill()
	}
}

func (e *emitter) spill() {
	if e.finish() == nil {
		e.fail(e.pipeline.writeEarly(e.chunk))
	}
	e.buf = e.chunk.data[recordStream][:0]
}

// load makes r an unmapped record of read.
func (e *emitter) load(r *sam.Record, name []byte, read *fastq.Record, flags sam.Flags) {
	*r = sam.Record{}
	r.Name, r.Seq, r.Qual, r.Flags = name, read.Seq, read.Qual, flags
	if e.job.CopyComment {
		r.Comment = read.Comment
	}
}

func (e *emitter) write(r *sam.Record) {
	switch {
	case e.job.OmitUnmapped && !r.Alignment.Mapped():
	case e.job.Format == BAM:
		e.buf = e.encoder.AppendBAM(e.buf, r)
	default:
		e.buf = e.encoder.AppendSAM(e.buf, r)
	}
	e.spillIfFull()
}

// keep copies read to the stream of mapped or of unmapped reads, if there is one.
func (e *emitter) keep(read *fastq.Record, mapped bool) {
	stream := unmappedStream
	if mapped {
		stream = mappedStream
	}
	if e.pipeline.streams[stream].Writer != nil {
		e.chunk.data[stream] = read.AppendTo(e.chunk.data[stream])
	}
}

var mateFlags = [2]sam.Flags{sam.FirstMate, sam.SecondMate}

// align places the length bases of r's read that begin at start.
func align(r *sam.Record, start, length int, at index.Place) {
	a := &r.Alignment
	a.Reference, a.Position, a.Reverse = at.Contig, at.Start, at.Reverse
	a.Before, a.Length, a.After = start, length, len(r.Seq)-start-length
}

func mappingQuality(choices int) uint8 {
	if choices == 1 {
		return 60
	}
	return 0
}

// templateLength is TLEN for mates that were placed independently. Like samtools
// fixmate, it measures from 5' end to 5' end.
func templateLength(own, mate *sam.Alignment) int {
	if !own.Mapped() || !mate.Mapped() || own.Reference != mate.Reference {
		return 0
	}
	return fivePrimeEnd(mate) - fivePrimeEnd(own)
}

func fivePrimeEnd(a *sam.Alignment) int {
	if a.Reverse {
		return a.Position + a.Length
	}
	return a.Position
}
