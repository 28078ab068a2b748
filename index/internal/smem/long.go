package smem

import (
	"github.com/gmap/gmap/index/internal/packed"
	"github.com/gmap/gmap/index/internal/search"
)

// cutPortions gives each stretch a portion for its starts from one position up to
// another, or several portions if there are too few stretches to keep the engine busy.
func (f *Finder) cutPortions(stretches []search.Query, from, to int) {
	total := 0
	for _, s := range stretches {
		total += min(to, s.Start+s.Length) - max(from, s.Start)
	}
	size := max(f.tuning.minPortion, total/(2*search.InFlight))
	f.portions = f.portions[:0]
	for i, s := range stretches {
		end := s.Start + s.Length
		lastStop := min(to, end)
		for cursor := max(from, s.Start); cursor < lastStop; {
			stop := cursor + size
			if lastStop-stop < size/2 {
				stop = lastStop
			}
			f.portions = append(f.portions, portion{})
			p := &f.portions[len(f.portions)-1]
			p.stretch, p.cursor, p.stop, p.end = i, cursor, stop, end
			p.mismatch, p.first, p.last = cursor-1, -1, -1
			cursor = stop
		}
	}
	if len(f.portions) > len(stretches) {
		f.joinInsideMatches(4 * size)
	}
}

// joinInsideMatches undoes the cuts from which tooLong bases match. A portion that
// starts inside a seed matches to that seed's end, which would be quadratic for
// a query that matches throughout. At the other cuts, the trial is the portion's first match.
func (f *Finder) joinInsideMatches(tooLong int) {
	const abandoned = -1
	f.engine.Reset(f.bases, len(f.portions), f.minCount)
	running := 0
	for id := 1; id < len(f.portions); id++ {
		if p := &f.portions[id]; p.stretch == f.portions[id-1].stretch && p.end-p.cursor >= tooLong {
			f.engine.Submit(id, search.Query{Start: p.cursor, Length: tooLong})
			running++
		}
	}
	for running > 0 {
		results := f.engine.Advance()
		running -= len(results)
		for i := range results {
			p := &f.portions[results[i].ID]
			if results[i].Length == tooLong {
				p.cursor = abandoned
				continue
			}
			p.doing = matchingSeed
			f.absorb(&results[i])
		}
	}
	kept := f.portions[:0]
	for _, p := range f.portions {
		if p.cursor == abandoned {
			kept[len(kept)-1].stop = p.stop
		} else {
			kept = append(kept, p)
		}
	}
	f.portions = kept
}

// A repeatWatch looks for a portion's seeds to recur, by Brent's cycle detection:
// each is compared with a marked one, which moves up at doubling intervals.
type repeatWatch struct {
	mark            int // in found, if patience > 0
	patience, since int
}

// copyRepeats spares a periodic query its searches. Against a shorter run in the
// reference it has a long seed in every period, and finding each anew would be
// quadratic. But a seed depends only on the bases from just before it to just
// after it. So once one recurs, the seeds that followed it recur too, for as
// long as the query keeps that period.
func (f *Finder) copyRepeats(p *portion) {
	w, seed := &p.repeat, f.found[p.last].Seed
	if w.patience == 0 || f.found[w.mark].End <= seed.Start {
		*w = repeatWatch{mark: p.last, patience: 1} // seeds that do not overlap cost no more than their length
		return
	}
	mark := f.found[w.mark]
	if mark.End-mark.Start == seed.End-seed.Start && mark.Count == seed.Count && f.copyCycle(p, mark, seed) {
		*w = repeatWatch{}
		return
	}
	w.since++
	if w.since == w.patience {
		*w = repeatWatch{mark: p.last, patience: 2 * w.patience}
	}
}

// copyCycle reports whether seed has the bases of mark, and if so repeats the seeds between them.
func (f *Finder) copyCycle(p *portion, mark link, seed Seed) bool {
	period := seed.Start - mark.Start
	lastStart := p.stop
	if p == &f.portions[len(f.portions)-1] {
		lastStart = max(p.stop, f.horizon)
	}
	wanted := min(p.end, lastStart+period+seed.End-seed.Start)
	periodicEnd := seed.Start + packed.Common(f.bases, mark.Start, f.bases, seed.Start, wanted-seed.Start)
	if periodicEnd < seed.End {
		return false
	}
	for at := mark.next; ; at = f.found[at].next {
		again := f.found[at].Seed
		again.Start += period
		again.End += period
		if again.End >= periodicEnd || again.Start >= lastStart {
			return true
		}
		if again.Start >= p.stop {
			f.keepCycle(at, period, periodicEnd)
			return true
		}
		*f.add(p) = again
		p.cursor, p.mismatch = again.Start, again.End
	}
}
