package mapper

import (
	"cmp"

	"github.com/gmap/gmap/cmd/gmap/internal/pipeline"
	"github.com/gmap/gmap/io/fastq"
)

// defaultBatchSize is in bytes of input. It gives the index enough reads to
// overlap their cache misses, while a batch and its output stay in the L2 cache.
const defaultBatchSize = 256 << 10

// spillFactor is how many times the batch size a batch's output may grow before it
// waits for its turn and writes. It bounds memory when reads have very many places.
const spillFactor = 6

// A processor turns batches into output. Each worker has its own.
type processor interface {
	process(reads []fastq.Record) error
}

// A worker feeds batches of reads to a processor.
type worker struct {
	processor
	reads     BatchReader
	anyNames  bool
	batchSize int
	batch     fastq.Batch
	stats     Stats
}

func (w *worker) Read() error { return w.reads.Read(&w.batch, w.batchSize) }

func (w *worker) Process() error {
	if !w.anyNames {
		if err := w.batch.Check(); err != nil {
			return err
		}
	}
	return w.process(w.batch.Records)
}

// run passes the job's reads through a processor on each thread, and adds up their counts.
func run(job *Job, header func(*pipeline.Output), side []Stream, newProcessor func(*pipeline.Output, *Stats) (processor, error)) (Stats, error) {
	batchSize := cmp.Or(job.batchSize, defaultBatchSize)
	config := pipeline.Config{Threads: job.Threads, Main: job.Output, Side: side, SpillSize: spillFactor * batchSize, Header: header}
	var workers []*worker
	err := pipeline.Run(config, func(out *pipeline.Output) (_ pipeline.Worker, err error) {
		w := &worker{reads: job.Reads, anyNames: job.AnyNames, batchSize: batchSize}
		workers = append(workers, w)
		w.processor, err = newProcessor(out, &w.stats)
		return w, err
	})
	if err != nil {
		return Stats{}, err
	}
	var total Stats
	for _, w := range workers {
		total.add(w.stats)
	}
	return total, nil
}
