package mapper

import (
	"github.com/gmap/gmap/cmd/gmap/internal/pipeline"
	"github.com/gmap/gmap/cmd/gmap/internal/tags"
	"github.com/gmap/gmap/index"
	"github.com/gmap/gmap/io/fastq"
	"github.com/gmap/gmap/io/sam"
)

// A recordFile is what the workers share in writing a job's Output.
type recordFile struct {
	job     *Job
	contigs []index.Contig
	encoder *sam.Encoder // nil for PAF and Fastmap
}

func newRecordFile(job *Job) (recordFile, error) {
	f := recordFile{job: job, contigs: job.Index.Contigs()}
	if job.Format != SAM && job.Format != BAM {
		return f, nil
	}
	encoder, err := sam.NewEncoder(sam.Header{
		References:  asReferences(f.contigs),
		ReadGroup:   job.ReadGroup,
		OtherGroups: job.CopiedGroups,
		Program:     job.Program,
		Tags:        job.Tags,
	})
	f.encoder = encoder
	return f, err
}

func (f recordFile) writeHeader(out *pipeline.Output) {
	switch f.job.Format {
	case SAM:
		out.Fail(f.encoder.WriteSAMHeader(out))
	case BAM:
		out.Fail(f.encoder.WriteBAMHeader(out))
	}
}

// An emitter writes one worker's records.
type emitter struct {
	*pipeline.Output
	recordFile
	copier tags.Copier
}

func (f recordFile) newEmitter(out *pipeline.Output) *emitter {
	return &emitter{Output: out, recordFile: f, copier: tags.Copier{Group: f.job.ReadGroup.String()}}
}

var mateFlags = [...]sam.Flags{0, sam.FirstMate, sam.SecondMate}

// load makes r an unmapped record of read.
func (e *emitter) load(r *sam.Record, read *fastq.Record) {
	*r = sam.Record{}
	r.Name = read.QName()
	r.Seq = read.Seq
	r.Qual = read.Qual
	r.Flags = mateFlags[read.Mate]
	if read.FailedQC {
		r.Flags |= sam.FailedQC
	}
	if e.job.CopyComment {
		r.Comment = read.Comment
	}
}

func (e *emitter) write(r *sam.Record) {
	if e.job.OmitUnmapped && !r.Alignment.Mapped() {
		return
	}
	e.encode(r)
	e.SpillIfFull()
}

func (e *emitter) encode(r *sam.Record) {
	if len(r.Comment) > 0 {
		r = e.copier.Fit(r)
	}
	if e.job.Format == BAM {
		e.Buf = e.encoder.AppendBAM(e.Buf, r)
	} else {
		e.Buf = e.encoder.AppendSAM(e.Buf, r)
	}
}

// align makes a place the length bases of a read that begin at start. It fills
// a in place: a literal would be built on the stack and reloaded, which stalls.
func align(a *sam.Alignment, readLength, start, length int, at index.Place) {
	a.Reference = at.Contig
	a.Position = at.Start
	a.Reverse = at.Reverse
	a.Before = start
	a.Length = length
	a.After = readLength - start - length
}

func mappingQuality(unique bool) uint8 {
	if unique {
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
