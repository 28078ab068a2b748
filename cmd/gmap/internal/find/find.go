// Package find writes the places of named patterns as BED, or their counts.
//
// Patterns are cut into batches (batch.go). Each thread searches a batch and gathers
// the places of one pattern after another (worker.go), sorts them (keys.go) and
// writes their rows (rows.go). Several motifs take a search each (motifs.go).
package find

import (
	"iter"

	"github.com/gmap/gmap/cmd/gmap/internal/job/pipeline"
	"github.com/gmap/gmap/cmd/gmap/internal/locate"
	"github.com/gmap/gmap/index"
)

// A Source calls visit for each pattern, which need be valid only during the call, and stops at its first error.
type Source func(visit func(name string, pattern []byte) error) error

// A Job is one run of find.
type Job struct {
	Index    *index.Index
	Patterns Source
	Search   index.SearchOptions
	Rules    index.MismatchOptions // without AllStrata and PAM
	Motifs   []string              // from ParseMotifs, of which any may be the PAM

	CountOnly bool
	Letters   bool // add the reference's letters to each row

	Output  pipeline.Stream
	Threads int
	Warn    func(message string)

	sample [][]byte // the first patterns, for checkSites
}

// Run writes the results in the order of the patterns. Each thread holds 8 bytes
// for every place of the pattern that it is at.
func Run(job Job) error {
	motifs, err := disjoint(job.Motifs, job.Rules.PAMFirst)
	if err != nil {
		return err
	}
	contigs := job.Index.Contigs()
	format := newKeyFormat(contigs, len(motifs))

	// A worker may be waiting for input when another fails, so the reading cannot be stopped from here.
	nextBatch, _ := iter.Pull2(job.batches)

	config := pipeline.Config{Threads: job.Threads, Main: job.Output}
	counts, err := pipeline.Count(config, func(out *pipeline.Output, counts *siteCounts) (pipeline.Worker, error) {
		w := &worker{Output: out, job: &job, nextBatch: nextBatch, contigs: contigs, format: format, counts: counts}
		for _, motif := range motifs {
			searcher, err := job.Index.NewSearcher(job.Search)
			if err != nil {
				return nil, err
			}
			rules := job.Rules
			rules.AllStrata = true
			rules.PAM = motif
			w.searches = append(w.searches, search{rules: rules, places: locate.Queue{Searcher: searcher, Fail: out.Fail}})
		}
		return w, nil
	})
	if err != nil {
		return err
	}
	return job.checkSites(counts)
}
