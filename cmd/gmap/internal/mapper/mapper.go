// Package mapper turns reads into placements: it searches batches on several
// threads, chooses among a read's places, pairs mates, writes records in input
// order and counts what happened.
//
// A search or a locate is a chain of cache misses, which the index overlaps
// across the patterns of one call. So every stage here first asks about many
// reads, and only then goes through them to write them.
//
// A read passes from run.go to a placer, which has a matcher find its strata and,
// for mates, a pairing their concordant placements. The placer chooses what is
// written, and an Encoder how: recordEncoder is the one for SAM and BAM.
// For seeds, a seeder takes the place of the placer and the Encoder (seed*.go).
package mapper

import (
	"github.com/gmap/gmap/cmd/gmap/internal/pipeline"
	"github.com/gmap/gmap/index"
	"github.com/gmap/gmap/io/fastq"
	"github.com/gmap/gmap/io/sam"
)

// A Format is a way to write records.
type Format int

// PAF and Fastmap serve Seeds only.
const (
	SAM Format = iota
	BAM
	PAF
	Fastmap
)

func (f Format) String() string { return [...]string{"sam", "bam", "paf", "fastmap"}[f] }

// A Stream is a destination.
type Stream = pipeline.Stream

// A BatchReader delivers reads as a fastq.Reader does.
type BatchReader interface {
	Read(b *fastq.Batch, size int) error
}

// A Job is what Map, Place and Seeds have in common.
type Job struct {
	Index   *index.Index
	Engine  index.Engine
	Threads int
	Reads   BatchReader
	Output  Stream

	// AnyNames takes names that SAM forbids and mates whose names disagree. It is for Place.
	AnyNames bool

	// Place leaves these to its Encoding.
	Format       Format
	ReadGroup    sam.ReadGroup
	CopiedGroups []sam.ReadGroup // of the input, for the tags that CopyComment copies
	Program      sam.Program
	Tags         sam.Tags
	CopyComment  bool
	OmitUnmapped bool

	batchSize int // lowered by tests
}

// Map writes the places of the job's whole reads as SAM or BAM.
//
// After an error, a goroutine may still be waiting for job.Reads to deliver, but
// nothing uses the index or the streams any more. The same holds for Place and Seeds.
func Map(job Job, opts MapOptions, copies Copies) (Stats, error) {
	if opts.Search.AllStrata {
		job.Tags |= sam.TagX1
	}
	file, err := newRecordFile(&job)
	if err != nil {
		return Stats{}, err
	}
	return Place(job, opts, Encoding{
		Header: file.writeHeader,
		Side:   copies.streams(),
		NewEncoder: func(out *pipeline.Output) Encoder {
			return &recordEncoder{emitter: file.newEmitter(out), copies: copies.ifAny(), trimmed: opts.Trim5}
		},
	})
}

// Place chooses the places of the job's whole reads, and has encoding write them.
func Place(job Job, opts MapOptions, encoding Encoding) (Stats, error) {
	return run(&job, encoding.Header, encoding.Side, func(out *pipeline.Output, stats *Stats) (processor, error) {
		return newPlacer(&job, &opts, out, encoding.NewEncoder(out), stats)
	})
}

// Seeds writes the super-maximal exact matches of the job's reads.
func Seeds(job Job, opts SeedOptions) (Stats, error) {
	file, err := newRecordFile(&job)
	if err != nil {
		return Stats{}, err
	}
	return run(&job, file.writeHeader, nil, func(out *pipeline.Output, stats *Stats) (processor, error) {
		return newSeeder(file.newEmitter(out), opts, stats)
	})
}
