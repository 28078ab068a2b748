// Package records writes what map, seeds and align find for reads: the header, records
// of SAM and BAM with the reads' own tags, and copies of the reads.
package records

import (
	"slices"
	"unsafe"

	"github.com/gmap/gmap/cmd/gmap/internal/job/pipeline"
	"github.com/gmap/gmap/cmd/gmap/internal/job/reads"
	"github.com/gmap/gmap/cmd/gmap/internal/prefix"
	"github.com/gmap/gmap/cmd/gmap/internal/write/tags"
	"github.com/gmap/gmap/index"
	"github.com/gmap/gmap/io/fastq"
	"github.com/gmap/gmap/io/sam"
)

// A Format is a way to write records. A Writer encodes the first two.
type Format int

const (
	SAM Format = iota
	BAM
	PAF
	Fastmap
)

func (f Format) String() string { return [...]string{"sam", "bam", "paf", "fastmap"}[f] }

// IsSAM reports whether f is SAM, as text or as BAM.
func (f Format) IsSAM() bool { return f == SAM || f == BAM }

// A Job is a run of reads that gives records.
type Job struct {
	reads.Job
	Index  *index.Index
	Engine index.Engine

	Format       Format
	ReadGroups   []sam.ReadGroup // none, one for all lanes, or one for each
	CopiedGroups []sam.ReadGroup // of the input, for the tags that CopyComment copies
	HeaderLines  []string
	Alternates   []int // the ALT contigs, in order
	Program      sam.Program
	Tags         sam.Tags
	CopyComment  bool
	OmitUnmapped bool
	OmitMD5      bool
	Copies       Copies
}

// HeaderGroups returns the read groups that the header lists, each once.
func (j *Job) HeaderGroups() (groups []sam.ReadGroup) {
	for _, group := range j.ReadGroups {
		if !slices.Contains(groups, group) {
			groups = append(groups, group)
		}
	}
	return append(groups, j.CopiedGroups...)
}

// newEncoders returns an encoder for each of ReadGroups, or one without a group. The first also serves for the header.
func (j *Job) newEncoders() (encoders []*sam.Encoder, err error) {
	header := sam.Header{References: asReferences(j.Index.Contigs()), OtherGroups: j.HeaderGroups(), Program: j.Program, Tags: j.Tags}
	header.Lines, header.Alternates = j.HeaderLines, j.Alternates
	if j.OmitMD5 || prefix.HasOnlyN(j.Index) {
		header.OmitMD5 = j.omitsMD5
	}
	if j.ReadGroups == nil {
		encoder, err := sam.NewEncoder(header)
		return []*sam.Encoder{encoder}, err
	}
	header.OtherGroups = header.OtherGroups[1:] // an encoder lists its own group first
	for _, group := range j.ReadGroups {
		header.ReadGroup = group
		encoder, err := sam.NewEncoder(header)
		if err != nil {
			return nil, err
		}
		encoders = append(encoders, encoder)
	}
	return encoders, nil
}

// omitsMD5 takes a contig of an index that may have N for other letters. With the wrong digest, CRAM cannot be read.
func (j *Job) omitsMD5(contig int) bool {
	ambiguous, err := j.Index.HasAmbiguous(contig)
	return j.OmitMD5 || ambiguous || err != nil
}

// A Writer writes one worker's records.
type Writer struct {
	*pipeline.Output
	Job        *Job
	Contigs    []index.Contig
	encoder    *sam.Encoder
	copier     tags.Copier
	hitIndexes [2]int // of the latest records of a read or first mate, and of a second mate
}

// Run is reads.Run for processors that write through a Writer.
func Run[C any, P pipeline.Counts[C]](job Job, newProcessor func(*Writer, *C) (reads.Processor, error)) (counts C, err error) {
	shared := Writer{Job: &job, Contigs: job.Index.Contigs()}
	var encoders []*sam.Encoder
	if job.Format.IsSAM() {
		encoders, err = job.newEncoders()
		if err != nil {
			return counts, err
		}
		shared.encoder = encoders[0]
		job.Header = shared.writeHeader
	}
	job.Side = append(job.Copies.Unmapped.Streams[:], job.Copies.Mapped.Streams[:]...)
	return reads.Run[C, P](job.Job, func(out *pipeline.Output, counts *C) (reads.Processor, error) {
		own := shared
		own.Output = out
		process, err := newProcessor(&own, counts)
		return func(b *reads.Batch) error {
			if job.Format.IsSAM() && job.ReadGroups != nil {
				group := min(b.Lane, len(job.ReadGroups)-1)
				own.encoder = encoders[group]
				own.copier.Group = job.ReadGroups[group].String()
			}
			return process(b)
		}, err
	})
}

// asReferences returns the same list under SAM's type, since a copy of millions of
// contigs would break the memory bound. It is safe because the conversion of the
// pointer compiles only while the two types have identical fields.
func asReferences(contigs []index.Contig) []sam.Reference {
	return unsafe.Slice((*sam.Reference)(unsafe.SliceData(contigs)), len(contigs))
}

func (w *Writer) writeHeader(out *pipeline.Output) {
	if w.Job.Format == BAM {
		out.Fail(w.encoder.WriteBAMHeader(out))
	} else {
		out.Fail(w.encoder.WriteSAMHeader(out))
	}
}

var mateFlags = [...]sam.Flags{0, sam.FirstMate, sam.SecondMate}

// Load makes r an unmapped record of read.
func (w *Writer) Load(r *sam.Record, read *fastq.Record) {
	*r = sam.Record{}
	r.Name = read.QName()
	r.Seq = read.Seq
	r.Qual = read.Qual
	r.Flags = mateFlags[read.Mate]
	if read.FailedQC {
		r.Flags |= sam.FailedQC
	}
	if w.Job.CopyComment {
		r.Comment = read.Comment
	}
}

// Write writes r, unless it is unmapped and those are left out.
func (w *Writer) Write(r *sam.Record) {
	if w.Job.OmitUnmapped && !r.Alignment.Mapped() {
		return
	}
	w.Encode(r)
	w.SpillIfFull()
}

// Encode appends r to Buf, where it stays until SpillIfFull.
func (w *Writer) Encode(r *sam.Record) {
	if w.Job.Tags&sam.TagHI != 0 {
		r.HitIndex = w.nextHitIndex(r.Flags)
	}
	if len(r.Comment) > 0 {
		r = w.copier.Fit(r)
	}
	if w.Job.Format == BAM {
		w.Buf = w.encoder.AppendBAM(w.Buf, r)
	} else {
		w.Buf = w.encoder.AppendSAM(w.Buf, r)
	}
}

// nextHitIndex numbers each mate's secondary records from 1. Concordant mates are written in step, and so share a number.
func (w *Writer) nextHitIndex(flags sam.Flags) int {
	latest := &w.hitIndexes[0]
	if flags&sam.SecondMate != 0 {
		latest = &w.hitIndexes[1]
	}
	switch {
	case flags&sam.Secondary != 0:
		*latest++
		return *latest
	case flags&sam.Supplementary == 0:
		*latest = 0
	}
	return 0
}

// AppendLabel appends a read's name for the formats that have no flag to tell mates apart.
func AppendLabel(dst []byte, read *fastq.Record) []byte {
	if read.Mate > 0 && len(fastq.TrimName(read.Name)) == len(read.Name) {
		return append(append(dst, read.QName()...), '/', '0'+read.Mate)
	}
	return append(dst, read.Name...)
}

// Align makes a place the length bases of a read that begin at start. It fills
// a in place: a literal would be built on the stack and reloaded, which stalls.
func Align(a *sam.Alignment, readLength, start, length int, at index.Place) {
	a.Reference = at.Contig
	a.Position = at.Start
	a.Reverse = at.Reverse
	a.Before = start
	a.Length = length
	a.After = readLength - start - length
}

// MapQ is that of a place which is the only best one, or is not.
func MapQ(unique bool) uint8 {
	if unique {
		return 60
	}
	return 0
}

// TemplateLength is TLEN for mates that were placed independently. Like samtools
// fixmate, it measures from 5' end to 5' end.
func TemplateLength(own, mate *sam.Alignment) int {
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
