// Package mapper turns reads into placements: it searches batches on several
// threads, chooses among a read's places, pairs mates, writes records in input
// order and counts what happened.
//
// A search or a locate is a chain of cache misses, which the index overlaps
// across the patterns of one call. So every stage here first asks about a whole
// batch, and only then goes through its reads to write them.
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

// An Orientation says how concordant mates lie on the reference.
type Orientation int

const (
	FR Orientation = iota // facing each other
	RF                    // facing away from each other
	FF                    // on one strand, the first mate leading
)

func (o Orientation) String() string { return [...]string{"fr", "rf", "ff"}[o] }

// A Stream is a destination.
type Stream = pipeline.Stream

// A Job is what Map and Seeds have in common.
type Job struct {
	Index   *index.Index
	Engine  index.Engine
	Threads int

	Reads  *fastq.Reader
	Paired bool // Reads delivers mates in turn

	Output       Stream
	Format       Format
	ReadGroup    sam.ReadGroup
	Program      sam.Program
	CopyComment  bool
	OmitUnmapped bool

	batchSize int // lowered by tests
}

// MapOptions are the settings of Map.
type MapOptions struct {
	Strand       index.Strand // of the read, or of a pair's first mate
	MaxRecords   int          // places written per read, at least 1
	MaxHits      int          // a read with more places is unmapped; 0 for no limit
	Trim5, Trim3 int

	Orientation          Orientation
	MinInsert, MaxInsert int

	// Unmapped and Mapped get reads as they came. A pair is mapped if both mates are.
	Unmapped, Mapped Stream
}

// SeedOptions are the settings of Seeds.
type SeedOptions struct {
	index.SeedOptions
	MaxPositions int // a seed with more places is given one, or none in Fastmap
}

// Map writes the whole-read exact matches of the job's reads.
//
// After an error, a goroutine may still be waiting for job.Reads to deliver,
// but nothing uses the index or the streams any more. The same holds for Seeds.
func Map(job Job, opts MapOptions) (Stats, error) {
	return run(job, []Stream{opts.Unmapped, opts.Mapped}, func(out *emitter) (processor, error) {
		if job.Paired {
			return newPairMapper(out, &opts)
		}
		return newReadMapper(out, &opts)
	})
}

// Seeds writes the super-maximal exact matches of the job's reads.
func Seeds(job Job, opts SeedOptions) (Stats, error) {
	return run(job, nil, func(out *emitter) (processor, error) {
		return newSeeder(out, opts)
	})
}

// Stats counts reads, a pair being two. Each read is in exactly one class.
type Stats struct {
	Concordant int // placed with its mate
	Unique     int // placed on its own, with one place; for Seeds, its longest seed has one
	Repeated   int // likewise, with several places
	OverLimit  int // more places than MaxHits
	Unmapped   int // no place, or no seed

	Seeds int // seeds found, which is no class of reads
}

// Mapped returns the number of reads that were placed.
func (s Stats) Mapped() int { return s.Concordant + s.Unique + s.Repeated }

// Reads returns the number of reads.
func (s Stats) Reads() int { return s.Mapped() + s.OverLimit + s.Unmapped }

func (s *Stats) add(t Stats) {
	s.Concordant += t.Concordant
	s.Unique += t.Unique
	s.Repeated += t.Repeated
	s.OverLimit += t.OverLimit
	s.Unmapped += t.Unmapped
	s.Seeds += t.Seeds
}

// countAlone counts a read that was not placed with its mate.
func (s *Stats) countAlone(places int, mapped bool) {
	switch {
	case places == 0:
		s.Unmapped++
	case !mapped:
		s.OverLimit++
	case places == 1:
		s.Unique++
	default:
		s.Repeated++
	}
}
