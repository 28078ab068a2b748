package mem

import (
	"slices"
	"sync"

	"github.com/gmap/gmap/index/internal/longquery"
	"github.com/gmap/gmap/index/internal/search"
)

// Options choose the MEMs.
type Options struct {
	MinLength     int
	UniqueInText  bool
	UniqueInQuery bool // needs UniqueInText
}

// A Search is one query, cut into windows that goroutines may share.
//
// One search of the text finds both strands, but all the forward MEMs are wanted
// before any reverse one. So a window's MEMs are kept for later while a budget
// lasts, and are otherwise searched for again.
type Search struct {
	Options
	query  *longquery.Query
	tuning tuning
	survey survey

	mu     sync.Mutex
	kept   []keptMEMs // by window
	budget int        // MEMs that may still be kept
}

// keptMEMs are all of a window's MEMs on some strands.
type keptMEMs struct {
	strands Strands
	mems    []MEM
}

// NewSearch packs a query.
func NewSearch(letters []byte, opts Options) *Search { return newSearch(letters, opts, defaultTuning) }

func newSearch(letters []byte, opts Options, t tuning) *Search {
	s := &Search{Options: opts, query: longquery.New(letters, opts.MinLength), tuning: t}
	s.kept = make([]keptMEMs, max(1, (len(letters)+t.window-1)/t.window))
	s.budget = max(t.kept, len(letters)/32) // half a byte per letter
	if opts.UniqueInQuery {
		s.survey.start(len(letters), len(s.kept), s.budget)
	}
	return s
}

// Windows returns the number of windows, which is at least 1.
func (s *Search) Windows() int { return len(s.kept) }

// Length returns that of the query.
func (s *Search) Length() int { return s.query.Length }

// Find yields a window's MEMs on one strand. Over the windows in turn they are sorted by
// start, position and length. Those on the strands in later will be asked for too.
func (f *Finder) Find(engine search.Engine, s *Search, window int, strand, later Strands, yield func(MEM) bool) {
	if f.Search != s {
		f.begin(s)
	}
	f.engine = engine
	if s.UniqueInQuery {
		f.joinSurvey()
	}
	f.recallOrFind(window, strand, later, func(mems []MEM) bool {
		for _, m := range mems {
			if m.Strand() != strand || s.UniqueInQuery && s.survey.isRepeated(m) {
				continue
			}
			if !yield(m) {
				return false
			}
		}
		return true
	})
}

func (f *Finder) begin(s *Search) {
	f.Search = s
	f.extender.reset(s.query, s.tuning)
	f.screening = false
	if f.census != nil && !s.UniqueInText && s.MinLength >= censusLength(f.layout) {
		f.screening = f.census.repays(f.layout, s.query.Length/f.groupSize())
	}
}

// recallOrFind emits a window's MEMs on the strands in now, and perhaps on the other.
func (f *Finder) recallOrFind(window int, now, later Strands, emit sink) {
	kept := f.recall(window)
	if kept.strands&now == now {
		emit(kept.mems)
		return
	}
	f.saved = f.saved[:0]
	savedAll := later != 0
	f.wanted = now | later
	f.emit = func(mems []MEM) bool {
		savedAll = savedAll && f.save(mems, later)
		if !savedAll {
			f.wanted = now
		}
		return emit(mems)
	}
	find := f.findAll
	if f.UniqueInText {
		find = f.findUnique
	}
	from := window * f.tuning.window
	if find(from, min(from+f.tuning.window, f.query.Length)) && savedAll {
		f.keep(window, keptMEMs{later, f.saved})
	}
}

// save adds those of mems that are on some strands to f.saved, and reports whether they fit.
func (f *Finder) save(mems []MEM, strands Strands) bool {
	for _, m := range mems {
		if m.Strand()&strands == 0 {
			continue
		}
		if len(f.saved) == f.tuning.window {
			return false
		}
		f.saved = append(f.saved, m)
	}
	return true
}

func (s *Search) recall(window int) keptMEMs {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.kept[window]
}

// keep stores a copy, if the budget allows.
func (s *Search) keep(window int, k keptMEMs) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if len(k.mems) <= s.budget {
		s.budget -= len(k.mems)
		s.kept[window] = keptMEMs{k.strands, slices.Clone(k.mems)}
	}
}
