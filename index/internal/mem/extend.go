package mem

import (
	"slices"
	"sort"

	"github.com/gmap/gmap/index/internal/longquery"
	"github.com/gmap/gmap/index/internal/packed"
)

const (
	mostPeriods = 16
	mostRuns    = 4096 // of one period, in the query or in the text
)

// An extender measures how far the query and the text agree.
//
// A tandem repeat of n bases against itself has O(n) MEMs of O(n) bases each,
// too many to compare. But where both sides keep a period and have agreed for one
// whole period, they agree until either loses it. So the extender remembers runs:
// stretches that keep a period. Those of the query are found by examining some
// long matches, and those of the text are their images under any match.
type extender struct {
	text   comparer
	query  packed.Array
	mirror int
	tuning tuning

	periods []period
	credit  int // bases compared, less those that have paid for an examination
}

// A period holds the known runs of one length of unit.
type period struct {
	length      int
	query, text runs
}

// runs are sorted. None overlaps another by a whole period, since the two would be one.
type runs []span

func (e *extender) reset(q *longquery.Query, t tuning) {
	*e = extender{text: e.text, query: q.Bases, mirror: q.Mirror, tuning: t}
}

// extend returns how many bases agree, up to limit, from at in the query and from p in the text.
func (e *extender) extend(at, p, limit int) int {
	n := e.text.Common(e.query, at, p, min(limit, e.tuning.probe))
	if n < e.tuning.probe {
		return n
	}
	for step := e.tuning.probe; n < limit; step *= 2 {
		n = min(limit, n+e.skip(at+n, p+n, n))
		agreed := e.text.Common(e.query, at+n, p+n, min(step, limit-n))
		n += agreed
		e.credit += agreed
		if agreed < step {
			break
		}
	}
	e.learn(span{at, at + n}, p-at)
	return n
}

// skip returns how many more bases are sure to agree, after some have.
func (e *extender) skip(at, p, agreed int) (sure int) {
	for i := range e.periods {
		if period := &e.periods[i]; period.length <= agreed {
			inQuery := period.query.around(span{at - period.length, at})
			inText := period.text.around(span{p - period.length, p})
			sure = max(sure, min(inQuery.hi-at, inText.hi-p))
		}
	}
	return sure
}

// learn notes the runs that a match shows. Its stretch of the query lies shift further on in the text.
func (e *extender) learn(match span, shift int) {
	if cost := e.tuning.patience * match.size(); e.credit >= cost && !e.isInRun(match) {
		e.credit -= cost
		e.examine(match)
	}
	for i := range e.periods {
		period := &e.periods[i]
		run := period.query.around(span{match.hi - period.length, match.hi})
		shared := span{max(match.lo, run.lo), min(match.hi, run.hi)}
		if shared.size() >= max(2*period.length, e.tuning.probe) {
			period.text.add(span{shared.lo + shift, shared.hi + shift}, period.length)
		}
	}
}

func (e *extender) isInRun(stretch span) bool {
	return slices.ContainsFunc(e.periods, func(p period) bool { return p.query.around(stretch).size() > 0 })
}

// examine notes the query's run from the start of a stretch on, if the stretch holds its unit twice.
func (e *extender) examine(stretch span) {
	length := shortestPeriod(e.query, stretch)
	if length == 0 {
		return
	}
	i := slices.IndexFunc(e.periods, func(p period) bool { return p.length == length })
	if i < 0 {
		if len(e.periods) == mostPeriods {
			e.periods = slices.Delete(e.periods, 0, 1)
		}
		i = len(e.periods)
		e.periods = append(e.periods, period{length: length})
	}
	end := stretch.hi + packed.Common(e.query, stretch.hi-length, e.query, stretch.hi, e.mirror-stretch.hi)
	e.periods[i].query.add(span{stretch.lo, end}, length)
}

// shortestPeriod returns that of a stretch, or 0 if it is more than half its length.
func shortestPeriod(bases packed.Array, stretch span) int {
	for length := 1; 2*length <= stretch.size(); {
		agreed := packed.Common(bases, stretch.lo, bases, stretch.lo+length, stretch.size()-length)
		if length+agreed == stretch.size() {
			return length
		}
		// By Fine and Wilf's lemma, the whole has no period as short as agreed.
		length = max(length, agreed) + 1
	}
	return 0
}

// around returns the run that holds a stretch, or an empty span at 0.
func (r runs) around(stretch span) span {
	after := sort.Search(len(r), func(i int) bool { return r[i].lo > stretch.lo })
	if after == 0 || r[after-1].hi < stretch.hi {
		return span{}
	}
	return r[after-1]
}

// add joins a run with those that share a period's length with it.
func (r *runs) add(run span, period int) {
	known := *r
	if len(known) == mostRuns {
		known = known[:0]
	}
	first := sort.Search(len(known), func(i int) bool { return known[i].hi >= run.lo+period })
	end := first
	for ; end < len(known) && known[end].lo+period <= run.hi; end++ {
		run = span{min(run.lo, known[end].lo), max(run.hi, known[end].hi)}
	}
	*r = slices.Replace(known, first, end, run)
}
