// Package bwtsort builds the BWT of a reversed DNA text in linear time and
// about two bytes per base, without a suffix array and without randomness.
//
// It follows the outline of Munro, Navarro and Nekrich's "Space-efficient
// construction of compressed indexes in deterministic linear time" (2017), on
// which the paper's construction rests. Fix a period v of a few hundred, and
// let class j be the prefixes whose length is j modulo v. The classes enter a
// growing BWT in v rounds, each of which only streams through memory:
//
//   - Class j+1 is class j extended by one symbol, so a stable split by that
//     symbol sorts it.
//   - LF on the BWT of classes 0 to j gives each new prefix its rank among
//     classes 1 to j+1 (round.go).
//   - A merge with the sorted class 0, the anchors, gives the rest of its rank
//     (anchors.go).
//
// The merge is the only place where prefixes are compared, about twice each,
// and nearly always by one word that they carry with them. Where the 2017 paper
// sorts each class anew together with class 0, ties here go to a difference
// cover (Burkhardt and Kärkkäinen, "Fast lightweight suffix array construction
// and checking", 2003), which settles any comparison within v symbols
// (package cover), and here within about half of that. In satellites nearly
// every prefix ties, so ties are read and merged in bulk (ties.go, backlog.go).
//
// A longer period means more rounds and less memory, and never changes the result.
package bwtsort

import (
	"github.com/gmap/gmap/index/internal/cover"
	"github.com/gmap/gmap/index/internal/layout"
	"github.com/gmap/gmap/index/internal/parallel"
	"github.com/gmap/gmap/internal/memory"
)

// DefaultPeriod is the quickest period that keeps a build within 2.5 bytes per base.
const DefaultPeriod = 320

// Options steer Sort.
type Options struct {
	Sample   int // the paper's b
	Period   int // from Period
	Threads  int
	Progress func(stage string, done, total int64)
}

// A Quad describes 64 rows, by one bit of each word. Where Separator is set, High and Low are not.
type Quad struct {
	Separator uint64
	High, Low uint64 // the two bits of the row's base
	Sampled   uint64 // the row's position is a multiple of b
}

// A Result is a BWT, and the means to find its samples.
// The caller frees Quads and Waypoints with memory.Free.
type Result struct {
	Rows   int
	EndRow int    // the row of the whole text
	Quads  []Quad // two for every 128 rows, and two more for any rest or none
	// Waypoints[i] is the row of position i*Period-1, and Waypoints[0] is row 0.
	Waypoints      []uint64
	Sample, Period int
}

// MostWalks is how many walks along the text go side by side.
const MostWalks = 512

// Walk visits the row of every step-th position once, by walking from many waypoints together. next is LF on many rows.
// rows[i] is that of position (first + i·stride)·step. Several workers call next and visit at once.
func (r *Result) Walk(step, threads int, next func(rows []int), visit func(worker, first, stride int, rows []int)) {
	count, stride := (r.Rows-1)/step+1, r.Period/step
	parallel.Blocks(threads, (count-1)/stride+1, MostWalks, func(worker, from, to int) {
		rows := make([]int, to-from)
		for i, row := range r.Waypoints[from:to] {
			rows[i] = int(row)
		}
		// Each waypoint lies just before its first sample, but for the text's start, which is one.
		next(rows)
		if from == 0 {
			rows[0] = 0
		}
		for sample := range stride {
			if (to-1)*stride+sample == count {
				rows = rows[:len(rows)-1] // the last walk has passed the text's end
			}
			visit(worker, from*stride+sample, stride, rows)
			for i := 0; i < step && sample+1 < stride; i++ {
				next(rows)
			}
		}
	})
}

// Period returns the least period from wanted up that suits a text and a sampling step.
func Period(textLength, sample, wanted int) int {
	period := (wanted + sample - 1) / sample * sample
	for textLength/period >= 1<<pieceBits || cover.New(period).Members(textLength) >= cover.Tied {
		period += (period/4/sample + 1) * sample
	}
	return period
}

// Memory returns the most that Sort allocates for a text, however it repeats.
func Memory(source *layout.Text, period, threads int) int {
	textLength := source.Len()
	members, pieces := cover.New(period).Members(textLength), textLength/period+1
	rounds := textLength/2 + 4*members + pieces*(2*itemBytes+anchorBytes+partsFor(threads)/2+1)
	return max(cover.RankingBytes*members, rounds) + 8*(separatorWords(source)+blockWords(source)) + memory.HugePage
}

// Sort builds the BWT of a two-stranded text.
func Sort(source *layout.Text, opts Options) *Result {
	t := newText(source)
	defer memory.Free(&t.separators)
	c := cover.New(opts.Period)
	opts.Progress("Ranking", 0, 1)
	c.Rank(sortByContext(t, c, opts.Threads), opts.Threads)
	ranks := newRankTable(c)
	defer memory.Free(&ranks.ranks)
	opts.Progress("Ranking", 1, 1)

	s := newSorter(t, ranks, opts)
	defer s.free()
	for class := range opts.Period {
		s.round(class)
		opts.Progress("Sorting", int64(class+1), int64(opts.Period))
	}
	return s.result()
}
