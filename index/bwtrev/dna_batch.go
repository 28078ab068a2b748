package bwtrev

import (
	"slices"

	"github.com/gmap/gmap/index/internal/packed"
	"github.com/gmap/gmap/index/internal/prefetch"
	"github.com/gmap/gmap/internal/memory"
)

// This file steps many searches in turn. Each loop prefetches the lines of many
// searches before it reads any, so that their misses overlap: a step then costs
// about ten nanoseconds in place of a few hundred. The file under the transform
// must have been verified.

// A Lane is a descent: a backward search in flight, on its way down the suffix tree.
type Lane struct {
	Range
	At, Stop uint32 // the pattern's next base, and the one before which to pause
	ID       int
}

// StepAll extends every descent by its next base, if that leaves it minSize rows.
// It returns the descents that go on, and appends the others to paused: those that
// have reached Stop and, unchanged, those that it left to the caller. It leaves
// the descents that would get too few rows, with atSamples those whose one row is
// sampled, and perhaps any that meet a separator.
func (d *DNA) StepAll(lanes, paused []Lane, patterns []uint64, minSize int, atSamples bool) (going, allPaused []Lane) {
	if len(lanes) == 0 {
		return lanes, paused
	}
	paused = slices.Grow(paused, len(lanes))
	n := stepDescents(d, lanes, paused[len(paused):][:len(lanes)], patterns, minSize, atSamples)
	d.requireInside(n)
	if n <= prefetch.Ahead { // so few would wait for their lines, which can come while the caller works
		for i := range n {
			d.Prefetch(d.clamp(lanes[i].Lo))
		}
	}
	return lanes[:n], paused[:len(paused)+len(lanes)-n]
}

// clamp makes a row safe to prefetch that no loop has checked yet.
func (d *DNA) clamp(row int) int { return int(min(uint(row), uint(d.rows))) }

// requireInside fails if a loop returned -1, for a row outside the transform.
func (d *DNA) requireInside(going int) {
	if going < 0 {
		d.file.Fail("a search leaves the transform")
	}
}

// stepDescentsGo moves the descents that go on to the front and counts them.
func stepDescentsGo(d *DNA, descents, paused []Lane, patterns []uint64, minSize int, atSamples bool) (going int) {
	for _, descent := range descents {
		d.Prefetch(descent.Lo)
		d.Prefetch(descent.Hi)
	}
	for i, descent := range descents {
		next := d.Extend(descent.Range, int(patterns[descent.At/packed.BasesPerWord]>>(descent.At%packed.BasesPerWord*2)&3))
		if next.Size() >= minSize && !(atSamples && descent.Size() == 1 && d.Sampled(descent.Lo)) {
			descent.Range = next
			descent.At++
			if descent.At < descent.Stop {
				descents[going] = descent
				going++
				continue
			}
		}
		paused[i-going] = descent
	}
	return going
}

// A walk follows LF from a row to a sampled one.
type walk struct {
	row       int
	steps, id uint32
}

// walkAll is StepAll for walks. It pauses those at a sampled row, those that
// have taken b steps, and perhaps any that meet a separator.
func (d *DNA) walkAll(walks, paused []walk) (going, allPaused []walk) {
	if len(walks) == 0 {
		return walks, paused
	}
	paused = slices.Grow(paused, len(walks))
	n := stepWalks(d, walks, paused[len(paused):][:len(walks)])
	d.requireInside(n)
	return walks[:n], paused[:len(paused)+len(walks)-n]
}

func stepWalksGo(d *DNA, walks, paused []walk) (going int) {
	for _, w := range walks {
		d.Prefetch(w.row)
	}
	for i, w := range walks {
		if d.Sampled(w.row) || int(w.steps) >= d.step {
			paused[i-going] = w
			continue
		}
		_, w.row = d.Next(w.row)
		w.steps++
		walks[going] = w
		going++
	}
	return going
}

// nextAll replaces each row with the next position's. The transform is under construction, and so is sound.
func (d *DNA) nextAll(rows []int) {
	prefetchRows(d, rows)
	// Rows near separators wait until the places of those have been prefetched too.
	waiting := make([]*int, 0, 256)
	for i := nextRows(d, rows); i < len(rows); i += nextRows(d, rows[i:]) {
		prefetch.Line(&d.separators[d.separatorsBefore(d.line(rows[i]), rows[i])])
		waiting = append(waiting, &rows[i])
		i++
	}
	for _, row := range waiting {
		_, *row = d.Next(*row)
	}
}

// nextRowsGo is nextAll without the prefetch. It returns how many rows it did,
// since its twin stops at any that may be a separator's.
func nextRowsGo(d *DNA, rows []int) int {
	for i, row := range rows {
		_, rows[i] = d.Next(row)
	}
	return len(rows)
}

func prefetchRowsGo(d *DNA, rows []int) {
	for _, row := range rows {
		d.Prefetch(row)
	}
}

// The loops, which assembly replaces where the processor allows.
var (
	stepDescents = stepDescentsGo
	stepWalks    = stepWalksGo
	nextRows     = nextRowsGo
	prefetchRows = prefetchRowsGo
)

// A Locator finds the positions of many rows at once.
type Locator struct {
	dna                *DNA
	lines              []line // its own
	walks, paused      []walk
	samples            []arrival
	located            []Located
	wanted, firstLines prefetch.List
}

// An arrival is a walk that has reached a sampled row.
type arrival struct {
	sample    int // its index
	steps, id uint32
}

// Located is the answer to Locator.Add.
type Located struct{ ID, Position int }

// NewLocator returns a locator, for one goroutine.
func (d *DNA) NewLocator() *Locator { return &Locator{dna: d, lines: memory.Cast[line](d.lines)} }

// Reset drops the rows in flight.
func (l *Locator) Reset() { l.walks, l.samples = l.walks[:0], l.samples[:0] }

// Len returns the number of rows in flight.
func (l *Locator) Len() int { return len(l.walks) + len(l.samples) }

// Add starts locating a row. The id fits 32 bits.
func (l *Locator) Add(id, row int) {
	l.walks = append(l.walks, walk{row: row, id: uint32(id)})
}

// AddIfSampled is Add for a row that was just read, if it needs no walk.
func (l *Locator) AddIfSampled(id, row int) bool {
	return l.arrive(walk{row: row, id: uint32(id)})
}

// arrive queues a walk for its sample, if its row has one. It is sampleIndex without the checks that a verified file spares.
func (l *Locator) arrive(w walk) bool {
	d := l.dna
	ln := &l.lines[w.row>>7]
	sampled := ln.set(sampledAt)
	if !sampled.has(w.row) {
		return false
	}
	index := d.total(w.row, sampleColumn) + ln.count(sampleColumn) + sampled.before(w.row)
	words := (*[2]uint64)(d.samples.Words[index*d.samples.Width>>6:])
	l.wanted.AddTwo(&words[0], &words[1])
	l.samples = append(l.samples, arrival{index, w.steps, w.id})
	return true
}

// Prefetch starts loading the samples that the next Advance will read, and its first lines.
// A caller with other work to do meanwhile thus need not wait for a few walks.
func (l *Locator) Prefetch() {
	l.wanted.Flush()
	for _, w := range l.walks[:min(len(l.walks), 4*prefetch.Ahead)] {
		l.firstLines.Add(&l.lines[l.dna.clamp(w.row)>>7][0])
	}
	l.firstLines.Flush()
}

// Advance takes one step for every row in flight. What it returns is valid until the next call.
func (l *Locator) Advance() []Located {
	d := l.dna
	l.wanted.Flush()
	l.walks, l.paused = d.walkAll(l.walks, l.paused[:0])

	l.located = l.located[:0]
	for i, s := range l.samples {
		l.wanted.Again(i)
		l.located = append(l.located, Located{int(s.id), d.positionBefore(s.sample, int(s.steps))})
	}
	l.samples = l.samples[:0]

	for _, w := range l.paused {
		if l.arrive(w) {
			continue
		}
		if int(w.steps) >= d.step {
			d.file.Fail("a row leads to no sample")
		}
		_, w.row = d.Next(w.row)
		w.steps++
		l.walks = append(l.walks, w)
	}
	return l.located
}
