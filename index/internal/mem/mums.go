package mem

import (
	"cmp"
	"math"
	"slices"
	"sync"
)

// A survey marks those MEMs, among the ones that occur once in the text, that
// occur again in the query. A second occurrence, on either strand, is part of
// another such MEM, whose place covers the first one's. So the survey sorts the
// places and looks for covered ones.
//
// Places that do not fit at once are taken in passes, each over a further part
// of the text. Every goroutine that needs the outcome helps.
type survey struct {
	mu      sync.Mutex
	changed sync.Cond // a pass ended, or failed
	windows int
	next    int // the first window of this pass that nobody has taken
	running int
	done    bool
	failure any // what a helper panicked with

	positions span // of the MEMs that this pass takes
	reach     int  // the furthest end of those before
	held      []MEM
	most      int // of held

	repeated []uint64 // a bit per start, as at most one MEM of a start occurs once in the text
}

func (s *survey) start(length, windows, most int) {
	s.changed.L = &s.mu
	s.windows = windows
	s.most = most
	s.positions = span{0, math.MaxInt}
	s.repeated = make([]uint64, length/64+1)
}

// isRepeated needs the survey to be done.
func (s *survey) isRepeated(m MEM) bool { return s.repeated[m.Start/64]>>(m.Start%64)&1 != 0 }

func (s *survey) mark(m MEM) { s.repeated[m.Start/64] |= 1 << (m.Start % 64) }

// joinSurvey returns when the survey is done.
func (f *Finder) joinSurvey() {
	s := &f.survey
	defer s.shareFailure()
	for window := s.take(); window >= 0; window = s.take() {
		f.recallOrFind(window, Both, Both, s.add)
		s.handIn()
	}
}

// shareFailure passes a panic, as from a damaged index, on to those who wait.
func (s *survey) shareFailure() {
	cause := recover()
	if cause == nil {
		return
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	s.failure = cause
	s.changed.Broadcast()
	panic(cause)
}

// take returns a window to survey, or -1 once all is done.
func (s *survey) take() int {
	s.mu.Lock()
	defer s.mu.Unlock()
	for s.next == s.windows && !s.done && s.failure == nil {
		s.changed.Wait()
	}
	if s.failure != nil {
		panic(s.failure)
	}
	if s.done {
		return -1
	}
	s.running++
	s.next++
	return s.next - 1
}

func (s *survey) add(mems []MEM) bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	for _, m := range mems {
		if m.Position() < s.positions.lo || m.Position() >= s.positions.hi {
			continue
		}
		s.held = append(s.held, m)
		if len(s.held) < s.most {
			continue
		}
		s.dropCovered()
		if room := s.most / 2; len(s.held) > room {
			s.positions.hi = s.held[room].Position()
			s.held = s.held[:room]
		}
	}
	return true
}

// handIn ends a window, and with the last one the pass.
func (s *survey) handIn() {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.running--
	if s.running > 0 || s.next < s.windows {
		return
	}
	s.reach = s.dropCovered()
	s.held = s.held[:0]
	s.positions = span{s.positions.hi, math.MaxInt}
	s.next = 0
	if s.positions.size() == 0 {
		s.done = true
		s.held = nil
	}
	s.changed.Broadcast()
}

// dropCovered sorts the held MEMs by place, marks the covered ones and drops those that
// cover nothing new. It returns the furthest end.
func (s *survey) dropCovered() (reach int) {
	slices.SortFunc(s.held, func(a, b MEM) int {
		if a.Position() != b.Position() {
			return cmp.Compare(a.Position(), b.Position())
		}
		return cmp.Compare(b.Length, a.Length)
	})
	reach = s.reach
	kept := s.held[:0]
	for _, m := range s.held {
		if end := m.Position() + int(m.Length); end > reach {
			reach = end
			kept = append(kept, m)
			continue
		}
		s.mark(m)
		if n := len(kept); n > 0 && kept[n-1].Position() == m.Position() && kept[n-1].Length == m.Length {
			s.mark(kept[n-1])
		}
	}
	s.held = kept
	return reach
}
