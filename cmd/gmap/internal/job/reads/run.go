package reads

import (
	"cmp"

	"github.com/gmap/gmap/cmd/gmap/internal/job/pipeline"
	"github.com/gmap/gmap/io/fastq"
)

// DefaultBatchSize is in bytes of input. It gives the index enough reads to
// overlap their cache misses, while a batch and its output stay in the L2 cache.
const DefaultBatchSize = 256 << 10

// spillFactor is how many times the batch size a batch's output may grow before it
// waits for its turn and writes. It bounds memory when reads have very many places.
const spillFactor = 6

// With Job.GrowBatches, a worker's batches grow by growthFactor once it has had smallBatches.
// Fewer, larger writes cost less, and all threads wait for them; more growth would near the bound
// on a thread's memory. The first batches stay small, so that all threads get a share of a short input.
const (
	growthFactor = 3
	smallBatches = 16
)

// A Batch is consecutive reads of one lane.
type Batch struct {
	fastq.Batch
	Lane int // from 0
}

// A Source delivers reads as a Reader does.
type Source interface {
	Read(b *Batch, size int) error
}

// A Job says which reads are run, and where their output goes.
type Job struct {
	pipeline.Config
	Reads     Source
	AnyNames  bool // take names that SAM forbids, and mates whose names disagree
	BatchSize int  // 0 for the default

	GrowBatches bool // for work that goes through a batch in parts, and so needs none that fits the cache
}

// A Processor turns one worker's batches into output.
type Processor func(*Batch) error

type worker struct {
	*Job
	process Processor
	batch   Batch
	batches int // read so far
}

func (w *worker) Read() error {
	w.batches++
	if w.GrowBatches && w.batches > smallBatches {
		return w.Reads.Read(&w.batch, growthFactor*w.BatchSize)
	}
	return w.Reads.Read(&w.batch, w.BatchSize)
}

func (w *worker) Process() error {
	if !w.AnyNames {
		if err := w.batch.Check(); err != nil {
			return err
		}
	}
	return w.process(&w.batch)
}

// Run passes the job's reads through a Processor on each thread, and adds up their counts.
// After an error, a goroutine may still be waiting for job.Reads, but nothing uses the streams any more.
func Run[C any, P pipeline.Counts[C]](job Job, newProcessor func(*pipeline.Output, *C) (Processor, error)) (C, error) {
	job.BatchSize = cmp.Or(job.BatchSize, DefaultBatchSize)
	job.SpillSize = spillFactor * job.BatchSize
	return pipeline.Count[C, P](job.Config, func(out *pipeline.Output, counts *C) (pipeline.Worker, error) {
		process, err := newProcessor(out, counts)
		return &worker{Job: &job, process: process}, err
	})
}
