package find

import (
	"io"
	"slices"

	"github.com/gmap/gmap/cmd/gmap/internal/job/pipeline"
	"github.com/gmap/gmap/cmd/gmap/internal/locate"
	"github.com/gmap/gmap/index"
	"github.com/gmap/gmap/internal/radix"
)

// maxQueued is the most places of a stratum that are located together with other strata's.
// More are streamed by themselves, which keeps the time linear in their number.
const maxQueued = 1 << 16

// A worker is one thread's share of a job.
type worker struct {
	*pipeline.Output
	job       *Job
	nextBatch func() (*batch, error, bool)
	contigs   []index.Contig
	format    keyFormat
	counts    *siteCounts

	batch    batch
	searches []search // one for each motif
	keys     []key    // the current pattern's places
	sorter   radix.Sorter[key]
}

// A search is that of a batch with one motif.
type search struct {
	rules  index.MismatchOptions
	places locate.Queue

	strata        []index.Stratum
	current, rest []index.Stratum // the current pattern's, and the later ones'

	stretches []index.Place // of the rows being written, with the motif
	letters   []byte        // of those
	written   int           // of those letters
}

func (w *worker) Read() error {
	filled, err, ok := w.nextBatch()
	if !ok {
		return io.EOF
	}
	w.batch, *filled = *filled, w.batch
	return err
}

func (w *worker) Process() error {
	for i := range w.searches {
		if err := w.searches[i].run(w.batch.patterns, !w.job.CountOnly); err != nil {
			return err
		}
	}
	for pattern := 0; pattern < len(w.batch.names) && w.Err() == nil; pattern++ {
		var counts placeCounts
		for i := range w.searches {
			w.searches[i].moveTo(pattern, &counts)
		}
		w.counts.patterns++
		w.counts.withSite += min(1, counts.byMismatches[0])
		if w.job.CountOnly {
			w.writeCounts(w.batch.names[pattern], &counts)
		} else if counts.total > 0 {
			w.sortPlaces(counts.total)
			w.writePlaces(w.batch.names[pattern], len(w.batch.patterns[pattern]))
		}
	}
	return w.Err()
}

func (s *search) run(patterns [][]byte, locating bool) (err error) {
	s.strata, err = s.places.Searcher.Strata(s.strata[:0], patterns, s.rules)
	s.rest = s.strata
	s.places.Reset(locate.MaxStep)
	for i := 0; i < len(s.strata) && locating; i++ {
		if count := s.strata[i].Count(); count <= maxQueued {
			s.places.Push(s.strata[i].Match, 0, count)
		}
	}
	return err
}

// placeCounts are those of one pattern.
type placeCounts struct {
	total        int
	byMismatches [index.MaxMismatches + 1]int
}

// moveTo makes the next pattern the current one, and adds its places to counts.
func (s *search) moveTo(pattern int, counts *placeCounts) {
	n := 0
	for ; n < len(s.rest) && s.rest[n].Pattern == pattern; n++ {
		counts.total += s.rest[n].Count()
		counts.byMismatches[s.rest[n].Mismatches] += s.rest[n].Count()
	}
	s.current, s.rest = s.rest[:n], s.rest[n:]
}

// sortPlaces fills w.keys with the current pattern's places.
func (w *worker) sortPlaces(total int) {
	w.keys = slices.Grow(w.keys[:0], total)
	for motif := range w.searches {
		s := &w.searches[motif]
		for i := range s.current {
			w.addKeys(&s.places, &s.current[i], motif)
		}
	}
	w.sorter.Sort(w.keys)
}

func (w *worker) addKeys(queue *locate.Queue, stratum *index.Stratum, motif int) {
	if stratum.Count() <= maxQueued {
		for range stratum.Count() {
			w.keys = append(w.keys, w.format.pack(queue.Next(), motif, stratum.Mismatches))
		}
		return
	}
	for places, err := range queue.Searcher.StreamPlaces(stratum.Match) {
		w.Fail(err)
		for _, place := range places {
			w.keys = append(w.keys, w.format.pack(place, motif, stratum.Mismatches))
		}
	}
}
