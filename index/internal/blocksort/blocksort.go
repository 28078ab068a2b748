// Package blocksort sorts the prefixes of a text over any alphabet by their last
// symbols, and streams them out in order. It holds no suffix array, uses no
// randomness, and takes linear time however the text repeats.
//
// The outline is Kärkkäinen's ("Fast BWT in small space by blockwise suffix
// sorting", 2007):
//
//   - The members of a difference cover are ranked first (members.go). Any two
//     prefixes then compare within one period of symbols (ties.go).
//   - Some prefixes serve as splitters, which cut the rows into blocks (splitters.go,
//     classify.go).
//   - A pass over the text lists the positions of many blocks, at about a byte
//     each, where that paper scans the text once for every block (lists.go).
//   - Each worker takes a block, radix sorts it by words of text (block.go,
//     sorter.go), and merges what a period of symbols leaves tied (ties.go).
//
// More passes, more blocks and a longer period take less memory (plan.go), and
// never change the result.
package blocksort

import (
	"github.com/gmap/gmap/index/internal/parallel"
	"github.com/gmap/gmap/internal/memory"
)

const symbolBits = 25

// A Row is a prefix of the text.
type Row struct {
	key   uint64 // first, for package radix
	value uint64 // the position, above the symbol
}

// Position returns the prefix's length.
func (r Row) Position() int { return int(r.value >> symbolBits) }

// Symbol returns the symbol after the prefix, or 0 for the whole text.
func (r Row) Symbol() uint32 { return uint32(r.value) & (1<<symbolBits - 1) }

// A Sink takes a stretch of sorted rows, the first of which has the given number.
// It does what it can while other workers do the same, and returns the rest of
// the work, which Sort runs for one stretch at a time in the order of the rows.
// Until that returns, the rows are the sink's to overwrite.
type Sink func(worker, first int, rows []Row) (commit func())

// Options steer Sort.
type Options struct {
	Plan
	// Packed, if set, is called once Sort has its own copy of the text.
	Packed func()
	// Progress, if set, is told how far each stage has come.
	Progress func(stage string, done, total int64)
}

// Sort gives a sink all Len+1 prefixes of a text, the empty one first.
func Sort(source Text, opts Options, sink Sink) {
	if opts.Progress == nil {
		opts.Progress = func(string, int64, int64) {}
	}
	opts.Progress("Ranking", 0, 1)
	t := pack(source, opts.Period, opts.Threads)
	defer t.free()
	if opts.Packed != nil {
		opts.Packed()
	}
	t.rankMembers(opts.Threads)
	opts.Progress("Ranking", 1, 1)

	j := job{text: t, opts: opts, sink: sink, splitters: chooseSplitters(t, opts.Blocks)}
	j.workers = make([]worker, opts.Workers)
	defer j.free()
	for i := range j.workers {
		j.workers[i] = worker{sorter: newSorter(t), rows: memory.Alloc[Row](opts.blockRoom(t.length))}
	}
	perPass := opts.blocksPerPass()
	for first := 0; first < opts.Blocks; first += perPass {
		j.pass(first, min(opts.Blocks, first+perPass))
	}
}

// A job is one Sort under way.
type job struct {
	*text
	opts      Options
	sink      Sink
	splitters *splitters
	workers   []worker
}

func (j *job) free() {
	for i := range j.workers {
		memory.Free(&j.workers[i].rows)
	}
}

// pass sorts the blocks from first up to end.
func (j *job) pass(first, end int) {
	lists := newLists(end-first, j.opts.listRoom(j.length))
	defer lists.free()
	firstRows := lists.fill(j.splitters, first, j.opts.Threads)

	// A block gets its turn to commit from the one before, which closes the channel unused if it fails.
	turns := make([]chan struct{}, end-first+1)
	for i := range turns {
		turns[i] = make(chan struct{}, 1)
	}
	turns[0] <- struct{}{}
	parallel.Each(len(j.workers), end-first, func(worker, block int) {
		defer close(turns[block+1]) // so that a panic leaves no worker waiting
		row, hasTurn := firstRows[block], false
		for rows := range j.workers[worker].sorted(lists, block, j.splitters.isOneTie(first+block)) {
			commit := j.sink(worker, row, rows)
			if !hasTurn {
				_, hasTurn = <-turns[block]
			}
			if !hasTurn {
				return
			}
			commit()
			row += len(rows)
		}
		j.opts.Progress("Sorting", int64(row), int64(j.length+1))
		turns[block+1] <- struct{}{}
	})
}
