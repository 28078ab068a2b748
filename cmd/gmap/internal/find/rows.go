package find

import (
	"slices"

	"github.com/gmap/gmap/cmd/gmap/internal/pipeline"
	"github.com/gmap/gmap/index"
	"github.com/gmap/gmap/internal/decimal"
)

// lettersPerFetch is how much of the reference is fetched at a time: many places, and within the nearest cache.
const lettersPerFetch = 8 << 10

// A rowWriter formats one worker's results.
type rowWriter struct {
	*pipeline.Output
	job     *Job
	contigs []index.Contig
	format  keyFormat

	stretches []index.Place // of the rows being written, with the motif
	letters   []byte        // of those
}

// writeCounts writes a pattern's total and, if mismatches are allowed, the count for each number of them.
func (w *rowWriter) writeCounts(name []byte, strata []index.Stratum) {
	row := decimal.AppendField(append(w.Buf, name...), countPlaces(strata))
	if w.job.Rules.Max > 0 {
		var counts [index.MaxMismatches + 1]int
		for i := range strata {
			counts[strata[i].Mismatches] = strata[i].Count()
		}
		for _, count := range counts[:w.job.Rules.Max+1] {
			row = decimal.AppendField(row, count)
		}
	}
	w.Buf = append(row, '\n')
}

// writePlaces writes a row for each of a pattern's sorted places.
func (w *rowWriter) writePlaces(name []byte, length int, keys []key) {
	width := length + len(w.job.Rules.PAM)
	for some := range slices.Chunk(keys, lettersPerFetch/width+1) {
		if w.job.Letters {
			w.fetchLetters(some, width)
		}
		if w.Err() != nil {
			return
		}
		w.writeRows(name, some, length, width)
	}
}

// writeRows writes places of the given length, with width of w.letters for each.
func (w *rowWriter) writeRows(name []byte, keys []key, length, width int) {
	for i, k := range keys {
		place := w.format.place(k)
		row := append(w.Buf, w.contigs[place.Contig].Name...)
		row = decimal.AppendInterval(append(row, '\t'), place.Start, place.Start+length)
		row = append(append(row, '\t'), name...)
		row = append(row, '\t', '0'+byte(k.mismatches()), '\t', "+-"[k.strand()])
		if w.job.Letters {
			row = append(append(row, '\t'), w.letters[i*width:][:width]...)
		}
		w.Buf = append(row, '\n')
		w.SpillIfFull()
	}
}

// fetchLetters reads the reference at places and their motifs, as the pattern reads it.
func (w *rowWriter) fetchLetters(keys []key, width int) {
	w.stretches = w.stretches[:0]
	onTheLeft := [2]int{0, len(w.job.Rules.PAM)} // letters of the motif, by strand
	if w.job.Rules.PAMFirst {
		slices.Reverse(onTheLeft[:])
	}
	for _, k := range keys {
		stretch := w.format.place(k)
		stretch.Start -= onTheLeft[k.strand()]
		w.stretches = append(w.stretches, stretch)
	}
	var err error
	w.letters, err = w.job.Index.ExtractPlaces(w.letters[:0], w.stretches, width)
	w.Fail(err)
}
