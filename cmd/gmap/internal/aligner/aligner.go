// Package aligner is the command align: it learns each lane's insert sizes, has
// package align place the reads, and makes records of the results.
package aligner

import (
	"github.com/gmap/gmap/align"
	"github.com/gmap/gmap/cmd/gmap/internal/job/reads"
	"github.com/gmap/gmap/cmd/gmap/internal/write/records"
	"github.com/gmap/gmap/io/fastq"
)

// longestShort is the longest read without the tag de. Package align chains longer ones.
const longestShort = 500

// Options are the settings of Run.
type Options struct {
	align.Options // Run sets its MaxOthers, Alternates and Engine
	Given         Overrides
	Unpaired      bool // mates are aligned as single reads are

	MaxRecords       int // places written per read, at least 1
	SoftClip         bool
	SplitAsSecondary bool
	EqualsAndX       bool

	// XA lists a record's other places if there are at most MaxListed, and up to MaxListedAlt on ALT contigs beside them.
	MaxListed, MaxListedAlt int

	// These are bwa's -C and -V. They need SAM as text, with its unmapped reads.
	RawComment  bool     // end each record with its read's comment as it stands
	Annotations []string // by contig, for XR:Z

	explainer *explainer // set by --explain
}

// Run writes the alignments of the job's reads, and returns what each lane of pairs was taken to have.
func Run(job records.Job, opts Options) (Stats, []LaneInserts, error) {
	opts.Engine = job.Engine
	job.GrowBatches = opts.MaxRecords == 1 // with more, the results of a batch can be large
	opts.MaxOthers = max(opts.MaxListed+1, opts.MaxRecords-1)
	if job.Alternates != nil {
		opts.Alternates = align.NewAlternates(job.Alternates)
	}
	lanes := &sampler{source: job.Reads, index: job.Index, opts: &opts}
	if !opts.Unpaired {
		job.Reads = lanes
	}
	stats, err := records.Run(job, func(out *records.Writer, stats *Stats) (reads.Processor, error) {
		w := &worker{lanes: lanes, stats: stats, writer: writer{out: out, opts: &opts}}
		return w.process, nil
	})
	if err != nil {
		return Stats{}, nil, err
	}
	return stats, lanes.learned, nil
}

// A worker aligns one thread's batches.
type worker struct {
	writer
	lanes *sampler
	stats *Stats
	// A batch may mix single reads and pairs, and an Aligner's results last only until its next call.
	singles, pairs group
}

// A group is the reads of a batch that are aligned in one call.
type group struct {
	aligner *align.Aligner // made for the first read
	reads   []align.Read
	results []align.Result // those not yet written
}

func (w *worker) groupOf(read *fastq.Record) *group {
	if read.Mate == 0 || w.opts.Unpaired {
		return &w.singles
	}
	return &w.pairs
}

func (w *worker) process(b *reads.Batch) error {
	if err := w.align(b); err != nil {
		return err
	}
	for rest := b.Records; len(rest) > 0 && w.out.Err() == nil; {
		mates := rest[:1]
		if rest[0].Mate == 1 {
			mates = rest[:2]
		}
		g := w.groupOf(&mates[0])
		results := g.results[:len(mates)]
		w.stats.count(mates, results)
		w.write(mates, results)
		g.results = g.results[len(mates):]
		rest = rest[len(mates):]
	}
	return nil
}

// align gives both groups their results.
func (w *worker) align(b *reads.Batch) (err error) {
	w.singles.reads, w.pairs.reads = w.singles.reads[:0], w.pairs.reads[:0]
	for i := range b.Records {
		read := &b.Records[i]
		g := w.groupOf(read)
		g.reads = append(g.reads, align.Read{Name: read.QName(), Bases: read.Seq})
	}
	for _, g := range [2]*group{&w.singles, &w.pairs} {
		if len(g.reads) == 0 {
			continue
		}
		if g.aligner == nil {
			if g.aligner, err = align.New(w.out.Job.Index, w.opts.Options); err != nil {
				return err
			}
			if e := w.opts.explainer; e != nil {
				g.aligner.Explain(e.name, e)
			}
		}
		if g == &w.singles {
			g.results, err = g.aligner.Reads(g.reads)
		} else {
			g.results, err = g.aligner.Pairs(g.reads, w.lanes.insertsOf(b.Lane))
		}
		if err != nil {
			return err
		}
	}
	return nil
}
