package find

import (
	"slices"

	"github.com/gmap/gmap/index"
)

// placesPerLocate is enough for the index to work on many at once, and little memory.
const placesPerLocate = 8192

// A worker is one thread's share of a job.
type worker struct {
	job      *Job
	read     func(*batch) error
	searcher *index.Searcher
	format   keyFormat
	rows     rowWriter

	batch   batch
	matches []index.Match
	strata  []index.Stratum

	pieces []piece // waiting to be located
	queued int     // their places
	places []index.Place
	keys   []key // the current pattern's places so far
	sorter sorter
}

// A piece is a stratum, or as much of one as is located at a time.
type piece struct {
	index.Stratum
	total int // places of its pattern
}

func (w *worker) Read() error { return w.read(&w.batch) }

func (w *worker) Process() error {
	if err := w.search(); err != nil {
		return err
	}
	rest := w.strata
	for pattern, name := range w.batch.names {
		n := 0
		for n < len(rest) && rest[n].Pattern == pattern {
			n++
		}
		if w.job.CountOnly {
			w.rows.writeCounts(name, rest[:n])
		} else {
			w.queue(rest[:n])
		}
		rest = rest[n:]
	}
	w.locate()
	return w.rows.Err()
}

func (w *worker) search() (err error) {
	w.strata = w.strata[:0]
	if !w.job.isExact() {
		w.strata, err = w.searcher.Strata(w.strata, w.batch.patterns, w.job.Rules)
		return err
	}
	w.matches, err = w.searcher.Match(w.matches[:0], w.batch.patterns)
	for pattern, match := range w.matches {
		w.strata = append(w.strata, index.Stratum{Pattern: pattern, Match: match})
	}
	return err
}

func countPlaces(strata []index.Stratum) (total int) {
	for i := range strata {
		total += strata[i].Count()
	}
	return total
}

// queue adds one pattern's places to those to be located, so that rare patterns
// share a call and a frequent one takes several.
func (w *worker) queue(strata []index.Stratum) {
	total := countPlaces(strata)
	for _, stratum := range strata {
		whole := stratum.Match
		for from := 0; from < whole.Count() && w.rows.Err() == nil; {
			n := min(whole.Count()-from, placesPerLocate-w.queued)
			stratum.Match = whole.Slice(from, from+n)
			w.pieces = append(w.pieces, piece{stratum, total})
			w.queued += n
			from += n
			if w.queued == placesPerLocate {
				w.locate()
			}
		}
	}
}

// locate empties the queue, and writes each pattern whose places are then complete.
func (w *worker) locate() {
	pieces := w.pieces
	w.pieces = w.pieces[:0]
	w.queued = 0
	w.matches = w.matches[:0]
	for i := range pieces {
		w.matches = append(w.matches, pieces[i].Match)
	}
	var err error
	w.places, err = w.searcher.Locate(w.places[:0], w.matches...)
	if err != nil {
		w.rows.Fail(err)
		return
	}
	places := w.places
	for i := range pieces {
		p := &pieces[i]
		w.gather(p, places[:p.Count()])
		places = places[p.Count():]
	}
}

func (w *worker) gather(p *piece, places []index.Place) {
	w.keys = slices.Grow(w.keys, p.total-len(w.keys))
	for _, place := range places {
		w.keys = append(w.keys, w.format.pack(place, p.Mismatches))
	}
	if len(w.keys) < p.total {
		return
	}
	w.sorter.sort(w.keys, w.format.width)
	w.rows.writePlaces(w.batch.names[p.Pattern], len(w.batch.patterns[p.Pattern]), w.keys)
	w.keys = w.keys[:0]
}
