package mapper

import (
	"cmp"
	"io"
	"sync"

	"github.com/gmap/gmap/io/fastq"
)

// defaultBatchSize is in bytes of input. It gives the index enough reads to
// overlap their cache misses, while a batch and its output stay in the L2 cache.
const defaultBatchSize = 512 << 10

// A processor turns batches into output. Each worker has its own.
type processor interface {
	process(reads []fastq.Record) error
}

// A pipeline has no reader or writer goroutine: each worker reads a batch,
// processes it and writes it, so the data stays in one core's cache and a single
// thread hands nothing over. A worker that finishes out of turn parks its chunk
// and carries on; whoever writes the chunk before it writes that one too.
type pipeline struct {
	streams streams

	readMu    sync.Mutex
	reads     *fastq.Reader
	batchSize int
	batches   int // read so far
	exhausted bool

	mu      sync.Mutex
	turned  sync.Cond // turn, free or err changed
	settled sync.Cond // run may be able to return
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
	data  [streamCount][]byte
	err   error // reported in the chunk's turn, so that the first fault in the input wins
}

func run(job Job, to streams, newProcessor func(*emitter) (processor, error)) (Stats, error) {
	threads := max(job.Threads, 1)
	p := &pipeline{
		streams:   to,
		reads:     job.Reads,
		batchSize: cmp.Or(job.batchSize, defaultBatchSize),
		parked:    map[int]*chunk{},
		workers:   threads,
	}
	p.turned.L, p.settled.L = &p.mu, &p.mu
	for range 3 * threads {
		p.free = append(p.free, new(chunk))
	}

	encoder, err := newEncoder(&job)
	if err != nil {
		return Stats{}, err
	}
	emitters, processors := make([]*emitter, threads), make([]processor, threads)
	for i := range threads {
		emitters[i] = &emitter{job: &job, encoder: encoder, pipeline: p, spillSize: spillFactor * p.batchSize}
		if processors[i], err = newProcessor(emitters[i]); err != nil {
			return Stats{}, err
		}
	}
	for i := range threads {
		go p.work(emitters[i], processors[i])
	}
	if err := p.wait(); err != nil {
		return Stats{}, err
	}
	var total Stats
	for _, out := range emitters {
		total.add(out.stats)
	}
	return total, nil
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

func (p *pipeline) work(out *emitter, proc processor) {
	defer p.leave()
	var batch fastq.Batch
	for {
		c := p.acquire()
		if c == nil {
			return
		}
		more := p.read(&batch, c)
		if !p.begin() {
			return
		}
		if c.err == nil {
			out.start(c)
			if more {
				if c.err = batch.Check(); c.err == nil {
					c.err = proc.process(batch.Records)
				}
			}
			c.err = cmp.Or(c.err, out.finish())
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

// read fills batch and numbers c. It reports whether there was anything to read.
func (p *pipeline) read(batch *fastq.Batch, c *chunk) bool {
	p.readMu.Lock()
	defer p.readMu.Unlock()
	c.batch = p.batches
	p.batches++
	if !p.exhausted {
		err := p.reads.Read(batch, p.batchSize)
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
		c = p.parked[p.turn]
		delete(p.parked, p.turn) // keeps other workers out until the turn moves on
		p.mu.Unlock()
		err := c.err
		if err == nil {
			err = p.write(c)
		}
		p.mu.Lock()
		p.err = err
		p.turn++
		p.free = append(p.free, c)
		p.turned.Broadcast()
	}
	if p.busy--; p.err != nil {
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
