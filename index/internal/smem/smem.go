// Package smem finds super-maximal exact matches with the forward-backward
// method of Gagie ("How to find long maximal exact matches and ignore short
// ones", 2024), on any search.Engine.
//
// With L the least length wanted, a cursor moves right, and no seed that starts
// before it is still to be found:
//
//  1. Match backward from L past the cursor. If that stops short, no seed starts
//     before where it stopped: move there and repeat.
//  2. Otherwise a seed starts at the cursor. Match forward to its end.
//  3. The next seed includes the base after that end. Match backward from that
//     base, move to where that stops, and go on with 1.
//
// Matching backward is matching the reverse complement forward, since the text
// holds both strands. Step 1 is skipped where a seed is likely, which leaves a
// read without errors one search. Each query is a chain of dependent searches,
// so many run side by side, and a long one is cut into portions (long.go). A very
// long one is taken a window at a time, in bounded memory (stream.go).
package smem

import (
	"slices"

	"github.com/gmap/gmap/index/internal/longquery"
	"github.com/gmap/gmap/index/internal/packed"
	"github.com/gmap/gmap/index/internal/search"
)

// A Seed lies from Start up to End in the packed queries.
// Its occurrences are Count rows from First on or, if Located, that many of the finder's Ends.
type Seed struct {
	Stretch      int // index of the stretch that it lies in
	Start, End   int
	Count, First int
	Located      bool
}

// A Finder holds the working memory for one goroutine.
type Finder struct {
	// Ends collects the positions of located seeds, until the caller empties it.
	Ends []int

	engine    search.Engine
	bases     packed.Array
	mirror    int // position p on one strand is mirror-1-p on the other
	minLength int
	minCount  int
	// reach is how far a forward match looks at first. If a seed needs several
	// places, one of them may go on for far longer than the seed, and following it
	// to its end for every seed would be quadratic.
	reach    int
	portions []portion
	found    []link
	tuning   tuning

	horizon int // where Stream's seeds stop starting; 0 in Find
	cycle   cycle
	batch   []Seed
}

// tuning holds the lengths at which long queries get special care. Tests lower them.
type tuning struct{ minPortion, longSeed, window int }

var defaultTuning = tuning{minPortion: 1024, longSeed: 256, window: 1 << 16}

// A link is a seed in its portion's list.
type link struct {
	Seed
	next int
}

// A portion finds the seeds of a stretch that start before stop.
type portion struct {
	stretch, stop, end int
	cursor             int
	// mismatch is where the last forward match ended, probably at an error.
	mismatch    int
	doing       step
	doublings   uint8 // of reach, for the seed at the cursor
	first, last int   // in found, or -1
	repeat      repeatWatch
}

type step uint8

const (
	testingWindow step = iota // 1
	matchingSeed              // 2
	backingUp                 // 3
)

// Find searches some stretches for their seeds, and returns at least their number. They lie in
// the first half of words, whose second half Find fills with the reverse
// complement. Two spare words follow, so len(words) is even.
func (f *Finder) Find(engine search.Engine, words []uint64, stretches []search.Query, minLength, minCount int) int {
	mirror := longquery.AddOtherStrand(words)
	f.begin(engine, packed.Array{Words: words, Width: 2}, mirror, minLength, minCount)
	f.search(stretches, 0, mirror)
	return len(f.found)
}

func (f *Finder) begin(engine search.Engine, bases packed.Array, mirror, minLength, minCount int) {
	f.engine = engine
	f.bases, f.mirror = bases, mirror
	f.minLength, f.minCount = minLength, minCount
	f.horizon = 0
	if f.tuning == (tuning{}) {
		f.tuning = defaultTuning
	}
	f.reach = mirror
	if minCount > 1 {
		f.reach = 16 * f.tuning.longSeed
	}
}

// search finds the seeds of stretches that start from one position up to another.
func (f *Finder) search(stretches []search.Query, from, to int) {
	f.found = f.found[:0]
	f.cycle.seeds = f.cycle.seeds[:0]
	f.cutPortions(stretches, from, to)

	f.engine.Reset(f.bases, len(f.portions), f.minCount)
	for next, running := 0, 0; next < len(f.portions) || running > 0; {
		for ; next < len(f.portions) && running < search.InFlight; next++ {
			if f.proceed(next) {
				running++
			}
		}
		results := f.engine.Advance()
		for i := range results {
			f.absorb(&results[i])
			if !f.proceed(results[i].ID) {
				running--
			}
		}
	}
}

// Seeds yields what Find found, in order.
func (f *Finder) Seeds(yield func(*Seed) bool) {
	lastEnd := 0
	for i := range f.portions {
		for at := f.portions[i].first; at >= 0; at = f.found[at].next {
			// A portion's first match may be the tail of the seed before.
			if seed := &f.found[at].Seed; seed.End != lastEnd {
				if !yield(seed) {
					return
				}
				lastEnd = seed.End
			}
		}
	}
}

// proceed submits a portion's next search, and reports whether there is one.
func (f *Finder) proceed(id int) bool {
	p := &f.portions[id]
	switch {
	case p.doing == backingUp:
		f.matchBackward(id, p.mismatch+1, p.mismatch-p.cursor)
	case p.cursor >= p.stop || p.cursor+f.minLength > p.end:
		return false
	case p.doing == matchingSeed || p.cursor > p.mismatch:
		p.doing = matchingSeed
		f.engine.Submit(id, search.Query{Start: p.cursor, Length: min(p.end-p.cursor, f.reach<<p.doublings)})
	default:
		f.matchBackward(id, p.cursor+f.minLength, f.minLength)
	}
	return true
}

func (f *Finder) matchBackward(id, end, length int) {
	f.engine.Submit(id, search.Query{Start: f.mirror - end, Length: length})
}

// absorb moves a portion on by the result of its search.
func (f *Finder) absorb(r *search.Result) {
	p := &f.portions[r.ID]
	switch p.doing {
	case testingWindow:
		p.cursor += f.minLength - r.Length
		if r.Length == f.minLength {
			p.doing = matchingSeed
		}
	case backingUp:
		p.cursor = p.mismatch + 1 - r.Length
		p.doing = testingWindow
		if r.Length >= f.minLength {
			p.doing = matchingSeed
		}
	case matchingSeed:
		if r.Length == f.reach<<p.doublings {
			p.doublings++
			return
		}
		p.mismatch = p.cursor + r.Length
		p.doublings = 0
		if r.Length < f.minLength {
			p.cursor++
			p.doing = testingWindow
			return
		}
		seed := f.add(p)
		seed.Stretch, seed.Start, seed.End = p.stretch, p.cursor, p.mismatch
		seed.Count, seed.First, seed.Located = r.Count, r.Row, r.Ends != nil
		if seed.Located {
			seed.First = len(f.Ends)
			f.Ends = r.AppendEnds(f.Ends)
		}
		if r.Length >= f.tuning.longSeed {
			f.copyRepeats(p)
		}
		p.doing = backingUp
		if p.mismatch == p.end {
			p.cursor = p.end
			p.doing = testingWindow
		}
	}
}

// add gives a portion one more seed, for the caller to fill. Copying in a new struct would stall the processor.
func (f *Finder) add(p *portion) *Seed {
	if p.last < 0 {
		p.first = len(f.found)
	} else {
		f.found[p.last].next = len(f.found)
	}
	p.last = len(f.found)
	if len(f.found) == cap(f.found) {
		f.found = slices.Grow(f.found, len(f.found)+1) // append's smaller steps leave more garbage
	}
	f.found = f.found[:p.last+1]
	f.found[p.last].next = -1
	return &f.found[p.last].Seed
}
