package smem

import (
	"github.com/gmap/gmap/index/internal/packed"
	"github.com/gmap/gmap/index/internal/search"
)

// cutLanes gives each stretch a lane, or several if there are too few stretches
// to keep the engine busy.
//
// A lane that starts inside a seed matches to that seed's end, which would be
// quadratic for a query that matches throughout. So a bounded search tries each
// cut first, and one deep inside a long match is not made.
func (f *Finder) cutLanes(stretches []search.Query, minCount int) {
	total := 0
	for _, s := range stretches {
		total += s.Length
	}
	size := max(f.tuning.minLane, total/(2*search.InFlight))
	f.lanes = f.lanes[:0]
	for i, s := range stretches {
		for from, end := s.Start, s.Start+s.Length; from < end; {
			stop := from + size
			if end-stop < size/2 {
				stop = end
			}
			f.lanes = append(f.lanes, lane{stretch: i, cursor: from, stop: stop, end: end, mismatch: from - 1, first: -1, last: -1})
			from = stop
		}
	}
	if len(f.lanes) == len(stretches) {
		return
	}

	const abandoned = -1
	tooLong := 4 * size
	f.engine.Reset(f.bases, len(f.lanes), minCount)
	running := 0
	for id := range f.lanes {
		if l := &f.lanes[id]; l.cursor > stretches[l.stretch].Start && l.end-l.cursor >= tooLong {
			f.engine.Submit(id, search.Query{Start: l.cursor, Length: tooLong})
			running++
		}
	}
	for running > 0 {
		for _, r := range f.engine.Advance() {
			if running--; r.Length == tooLong {
				f.lanes[r.ID].cursor = abandoned
			}
		}
	}
	kept := f.lanes[:0]
	for _, l := range f.lanes {
		if l.cursor == abandoned {
			kept[len(kept)-1].stop = l.stop
		} else {
			kept = append(kept, l)
		}
	}
	f.lanes = kept
}

// A repeatWatch looks for a lane's seeds to recur, by Brent's cycle detection:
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
func (f *Finder) copyRepeats(l *lane) {
	w, seed := &l.repeat, f.found[l.last].Seed
	if w.patience == 0 || f.found[w.mark].End <= seed.Start {
		*w = repeatWatch{mark: l.last, patience: 1} // seeds that do not overlap cost no more than their length
		return
	}
	mark := f.found[w.mark]
	period, length := seed.Start-mark.Start, seed.End-seed.Start
	if mark.End-mark.Start == length && mark.Count == seed.Count {
		if periodic := packed.Common(f.bases, mark.Start, f.bases, seed.Start, l.end-seed.Start); periodic >= length {
			for at := mark.next; ; at = f.found[at].next {
				again := f.found[at].Seed
				again.Start, again.End = again.Start+period, again.End+period
				if again.End >= seed.Start+periodic || again.Start >= l.stop {
					break
				}
				f.add(l, again)
				l.cursor, l.mismatch = again.Start, again.End
			}
			*w = repeatWatch{}
			return
		}
	}
	if w.since++; w.since == w.patience {
		*w = repeatWatch{mark: l.last, patience: 2 * w.patience}
	}
}
