package mapper

import (
	"github.com/gmap/gmap/cmd/gmap/internal/pipeline"
	"github.com/gmap/gmap/index"
	"github.com/gmap/gmap/io/fastq"
	"github.com/gmap/gmap/io/sam"
)

const (
	unmappedStream = iota
	mappedStream
)

// An emitter gathers one worker's output and counts.
type emitter struct {
	*pipeline.Output
	job     *Job
	encoder *sam.Encoder // nil for PAF and Fastmap
	copies  []Stream
	stats   Stats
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

func writeHeader(out *pipeline.Output, encoder *sam.Encoder, format Format) {
	switch format {
	case SAM:
		out.Buf = encoder.AppendSAMHeader(out.Buf)
	case BAM:
		out.Buf = encoder.AppendBAMHeader(out.Buf)
	}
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
		e.Buf = e.encoder.AppendBAM(e.Buf, r)
	default:
		e.Buf = e.encoder.AppendSAM(e.Buf, r)
	}
	e.SpillIfFull()
}

// keep copies read to the stream of mapped or of unmapped reads, if there is one.
func (e *emitter) keep(read *fastq.Record, mapped bool) {
	stream := unmappedStream
	if mapped {
		stream = mappedStream
	}
	if e.copies[stream].Writer != nil {
		e.Side[stream] = read.AppendTo(e.Side[stream])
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
