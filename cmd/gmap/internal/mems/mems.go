// Package mems writes the maximal exact matches between the sequences of a file
// and an index. Short sequences go to the threads in batches, and a long one in
// parts that all threads share.
package mems

import (
	"bytes"

	"github.com/gmap/gmap/cmd/gmap/internal/job/pipeline"
	"github.com/gmap/gmap/cmd/gmap/internal/job/reads"
	"github.com/gmap/gmap/index"
	"github.com/gmap/gmap/io/fastq"
)

const (
	// MaxBases is the length of the longest query sequence, which is that of a contig.
	MaxBases = 1<<31 - 1
	// batchSize is in bytes of input. A sequence that is longer ends its batch, and is shared.
	batchSize = 128 << 10
)

// A Job is one run.
type Job struct {
	index.MEMOptions
	index.SearchOptions
	Index   *index.Index
	Queries *reads.Reader
	Output  pipeline.Stream
	Format  Format
	Threads int
}

// Stats count what a job has read and written.
type Stats struct{ Sequences, Bases, MEMs int }

func (s *Stats) Add(t *Stats) {
	s.Sequences += t.Sequences
	s.Bases += t.Bases
	s.MEMs += t.MEMs
}

// A query is what the output says of a sequence.
type query struct {
	name   []byte
	length int
}

// A part is one of a long sequence's. The zero value is none.
type part struct {
	query
	comparison *index.Comparison
	number     int
}

// A source hands out the work in order, to one worker at a time.
type source struct {
	*Job
	next part
}

type worker struct {
	*source
	searcher *index.Searcher
	writer   writer
	stats    *Stats

	batch reads.Batch
	whole []fastq.Record // the sequences of the batch that are not shared
	part  part           // comes after them
}

// Run writes the MEMs of all the job's queries.
func Run(job Job) (Stats, error) {
	source := &source{Job: &job}
	layout := newLayout(job.Format, job.Strand, job.Index.Contigs())
	config := pipeline.Config{Threads: job.Threads, Main: job.Output}
	return pipeline.Count(config, func(out *pipeline.Output, stats *Stats) (pipeline.Worker, error) {
		searcher, err := job.Index.NewSearcher(job.SearchOptions)
		return &worker{source: source, searcher: searcher, writer: writer{layout, out}, stats: stats}, err
	})
}

func (w *worker) Read() error {
	w.whole = nil
	w.part = part{}
	if w.next.comparison == nil {
		if err := w.readBatch(); err != nil {
			return err
		}
	}
	if w.next.comparison != nil {
		w.part = w.next
		w.next.number++
		if w.next.number == w.next.comparison.Parts() {
			w.next = part{}
		}
	}
	return nil
}

func (w *worker) readBatch() error {
	if err := w.Queries.Read(&w.batch, batchSize); err != nil {
		return err
	}
	if err := w.batch.CheckPrintable(); err != nil {
		return err
	}
	w.whole = w.batch.Records
	for i := range w.whole {
		w.stats.Sequences++
		w.stats.Bases += len(w.whole[i].Seq)
	}
	last := &w.whole[len(w.whole)-1]
	if len(last.Seq) < batchSize {
		return nil
	}
	comparison, err := w.Index.NewComparison(last.Seq, w.MEMOptions)
	w.next = part{query{bytes.Clone(last.Name), len(last.Seq)}, comparison, 0}
	w.whole = w.whole[:len(w.whole)-1]
	return err
}

func (w *worker) Process() error {
	for i := range w.whole {
		record := &w.whole[i]
		comparison, err := w.Index.NewComparison(record.Seq, w.MEMOptions)
		if err != nil {
			return err
		}
		for number := range comparison.Parts() {
			if err := w.writePart(part{query{record.Name, len(record.Seq)}, comparison, number}); err != nil {
				return err
			}
		}
	}
	if w.part.comparison == nil {
		return nil
	}
	if w.part.number == 0 {
		// Otherwise each thread could come to hold a chromosome's letters.
		w.whole = nil
		w.batch = reads.Batch{}
	}
	return w.writePart(w.part)
}

func (w *worker) writePart(p part) error {
	switch p.number {
	case 0:
		w.writer.startStrand(p.query, index.Forward)
	case p.comparison.Parts() / 2:
		w.writer.startStrand(p.query, index.Reverse)
	}
	for m, err := range p.comparison.MEMs(w.searcher, p.number) {
		if err != nil {
			return err
		}
		w.stats.MEMs++
		w.writer.write(p.query, m)
		if w.writer.Err() != nil {
			break
		}
	}
	return w.writer.Err()
}
