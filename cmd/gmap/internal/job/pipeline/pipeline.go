// Package pipeline runs batches of any input through several threads, and writes
// their output in the order of the input, in bounded memory.
//
// There is no reader or writer goroutine: each worker reads a batch, processes it
// and writes it, so the data stays in one core's cache and a single thread hands
// nothing over. A worker that finishes out of turn parks its chunk of output and
// carries on; whoever writes the chunk before it writes that one too.
package pipeline

import (
	"cmp"
	"io"
	"sync"
)

// chunksPerThread limits how far the other workers run ahead of a slow batch.
const chunksPerThread = 3

// A Worker is one thread's share of a job.
type Worker interface {
	// Read takes the next batch from the input, or returns io.EOF. No two workers
	// read at once, and none reads after an error.
	Read() error
	// Process turns that batch into output.
	Process() error
}

// A Config says where output goes, and on how many threads it is made.
type Config struct {
	Threads int
	Main    Stream
	Side    []Stream // for output that is no larger than its batch

	// SpillSize is how many bytes of a batch's main output may gather before its
	// worker waits for its turn and writes them. The default is 3 MiB.
	SpillSize int

	// Header, if set, writes what precedes the first batch's output, also for an
	// empty input. It is not called if the first Read fails.
	Header func(*Output)
}

type pipeline struct {
	header  func(*Output)
	streams []Stream // the main one first

	readMu    sync.Mutex
	batches   int // read so far
	exhausted bool

	mu      sync.Mutex
	turned  sync.Cond // turn, free or err changed
	settled sync.Cond // Run may be able to return
	turn    int       // the batch to be written next
	parked  map[int]*chunk
	free    []*chunk
	workers int // still running
	busy    int // of those, between reading a batch and handing it in
	err     error
}

// A chunk holds the output of one batch.
type chunk struct {
	batch int
	data  [][]byte // by stream
	err   error    // reported in the chunk's turn, so that the first fault in the input wins
}

// Run makes a worker for each thread, one after the other, and runs them until the
// input ends. Each writes to the Output that it was made with.
//
// After an error, a worker may still be waiting in Read, but none is in Process
// and nothing uses the streams.
func Run(config Config, newWorker func(*Output) (Worker, error)) error {
	threads := max(config.Threads, 1)
	p := &pipeline{
		header:  config.Header,
		streams: append([]Stream{config.Main}, config.Side...),
		parked:  map[int]*chunk{},
		workers: threads,
	}
	p.turned.L = &p.mu
	p.settled.L = &p.mu
	for range chunksPerThread * threads {
		p.free = append(p.free, &chunk{data: make([][]byte, len(p.streams))})
	}

	outputs := make([]*Output, threads)
	workers := make([]Worker, threads)
	for i := range threads {
		outputs[i] = newOutput(p, cmp.Or(config.SpillSize, defaultSpillSize))
		worker, err := newWorker(outputs[i])
		if err != nil {
			return err
		}
		workers[i] = worker
	}
	for i := range threads {
		go p.work(workers[i], outputs[i])
	}
	return p.wait()
}

// Counts is a pointer to what one worker counts.
type Counts[C any] interface {
	*C
	Add(other *C)
}

// Count is Run for workers that each keep counts, which it adds up.
func Count[C any, P Counts[C]](config Config, newWorker func(*Output, *C) (Worker, error)) (total C, err error) {
	var all []*C
	err = Run(config, func(out *Output) (Worker, error) {
		own := new(struct {
			counts C
			_      [64]byte // so that no two workers write to one cache line
		})
		all = append(all, &own.counts)
		return newWorker(out, &own.counts)
	})
	for i := 0; i < len(all) && err == nil; i++ {
		P(&total).Add(all[i])
	}
	return total, err
}

// wait returns when all is written. After a failure it does not wait for workers
// that are reading, since a pipe may never deliver.
func (p *pipeline) wait() error {
	p.mu.Lock()
	defer p.mu.Unlock()
	for p.workers > 0 && (p.err == nil || p.busy > 0) {
		p.settled.Wait()
	}
	return p.err
}

func (p *pipeline) work(worker Worker, out *Output) {
	defer p.leave()
	for {
		c := p.acquire()
		if c == nil {
			return
		}
		more := p.read(worker, c)
		if !p.begin() {
			return
		}
		if c.err == nil {
			out.start(c)
			if c.batch == 0 && p.header != nil {
				p.header(out)
			}
			if more {
				out.Fail(worker.Process())
			}
			out.finish()
			c.err = out.err
		}
		p.handIn(c)
		if !more {
			return
		}
	}
}

// acquire returns an empty chunk, or nil after a failure. Taking it before
// reading means that the batch whose turn it is never waits for one.
func (p *pipeline) acquire() *chunk {
	p.mu.Lock()
	defer p.mu.Unlock()
	for len(p.free) == 0 && p.err == nil {
		p.turned.Wait()
	}
	if p.err != nil {
		return nil
	}
	c := p.free[len(p.free)-1] // the latest is the likeliest to be in cache
	p.free = p.free[:len(p.free)-1]
	return c
}

// read has worker take a batch, and numbers c. It reports whether there was one.
func (p *pipeline) read(worker Worker, c *chunk) bool {
	p.readMu.Lock()
	defer p.readMu.Unlock()
	c.batch = p.batches
	p.batches++
	if !p.exhausted {
		err := worker.Read()
		p.exhausted = err != nil
		if err != io.EOF {
			c.err = err
		}
	}
	return !p.exhausted
}

func (p *pipeline) begin() bool {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.err == nil {
		p.busy++
	}
	return p.err == nil
}

// handIn parks c and, if it is c's turn, writes it and the parked chunks that follow it.
func (p *pipeline) handIn(c *chunk) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.parked[c.batch] = c
	for p.err == nil && p.parked[p.turn] != nil {
		next := p.parked[p.turn]
		delete(p.parked, p.turn) // keeps other workers out until the turn moves on
		p.mu.Unlock()
		err := next.err
		if err == nil {
			err = p.write(next)
		}
		p.mu.Lock()
		p.err = err
		p.turn++
		p.free = append(p.free, next)
		p.turned.Broadcast()
	}
	p.busy--
	if p.err != nil {
		p.settled.Signal()
	}
}

// writeEarly waits for c's turn and writes what it holds so far.
func (p *pipeline) writeEarly(c *chunk) error {
	p.mu.Lock()
	for p.turn != c.batch && p.err == nil {
		p.turned.Wait()
	}
	err := p.err
	p.mu.Unlock()
	if err != nil {
		return err
	}
	return p.write(c)
}

// write empties c into the streams. It must be c's turn.
func (p *pipeline) write(c *chunk) error {
	for i, data := range c.data {
		if len(data) == 0 {
			continue
		}
		if _, err := p.streams[i].Writer.Write(data); err != nil {
			return err
		}
		c.data[i] = data[:0]
	}
	return nil
}

func (p *pipeline) leave() {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.workers--
	p.settled.Signal()
}
