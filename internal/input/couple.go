package input

import (
	"io"
	"io/fs"
	"os"
	"runtime"
	"sync"
	"time"
)

const (
	pageSize = 64 << 10

	// How many pages one coupled input may be read ahead, at first and at most.
	initialLead = 16
	maxLead     = 512

	// patience is how long a wait for one input lasts before the other's lead doubles.
	patience = 20 * time.Millisecond
)

// stallWarning is how long a wait at the greatest lead lasts before the user is told.
var stallWarning = 10 * time.Second

// Couple prepares two scanners, not yet used, to be read in step. If both read
// pipes, one writer may feed the two, and be stuck on one while the caller
// waits for the other. So each is drained on a goroutine of its own.
func Couple(a, b *Scanner) {
	if !mayBlock(a.r) || !mayBlock(b.r) {
		return
	}
	c := &couple{lead: initialLead}
	c.changed.L = &c.mu
	for i, s := range []*Scanner{a, b} {
		q := &c.queues[i]
		if file := s.file; file != nil {
			q.warn = file.warnOf
		}
		go c.pump(q, s.r)
		s.r, s.file = readerFunc(func(p []byte) (int, error) { return c.read(q, &c.queues[1-i], p) }), nil
		runtime.AddCleanup(s, func(q *queue) { c.put(q, nil, fs.ErrClosed) }, q)
	}
}

func mayBlock(r io.Reader) bool {
	switch r := r.(type) {
	case *File:
		return r.size < 0
	case *os.File:
		info, err := r.Stat()
		return err != nil || !info.Mode().IsRegular()
	case io.Seeker:
		return false
	}
	return true
}

type couple struct {
	mu      sync.Mutex
	changed sync.Cond
	queues  [2]queue
	free    [][]byte
	lead    int
}

// A queue holds what has been read ahead from one input.
type queue struct {
	pages [][]byte
	taken int // from pages[0]
	err   error
	warn  func(string)
}

func (c *couple) pump(q *queue, r io.Reader) {
	buf := make([]byte, pageSize)
	for {
		n, err := r.Read(buf)
		if !c.put(q, buf[:n], err) {
			return
		}
	}
}

// put adds the result of a read to q, waits until q has room for another, and
// reports whether to make one.
func (c *couple) put(q *queue, data []byte, err error) bool {
	c.mu.Lock()
	defer c.mu.Unlock()
	for len(data) > 0 {
		if len(q.pages) == 0 || len(q.pages[len(q.pages)-1]) == pageSize {
			q.pages = append(q.pages, c.newPage())
		}
		last := &q.pages[len(q.pages)-1]
		n := min(len(data), pageSize-len(*last))
		*last, data = append(*last, data[:n]...), data[n:]
	}
	if q.err == nil {
		q.err = err
	}
	c.changed.Broadcast()
	for q.err == nil && len(q.pages) > c.lead {
		c.changed.Wait()
	}
	return q.err == nil
}

func (c *couple) newPage() []byte {
	if len(c.free) == 0 {
		return make([]byte, 0, pageSize)
	}
	page := c.free[len(c.free)-1]
	c.free = c.free[:len(c.free)-1]
	return page[:0]
}

func (c *couple) read(q, other *queue, p []byte) (n int, err error) {
	c.mu.Lock()
	defer c.mu.Unlock()
	for len(q.pages) == 0 {
		if q.err != nil {
			return 0, q.err
		}
		c.wait(q, other)
	}
	for n < len(p) && len(q.pages) > 0 {
		copied := copy(p[n:], q.pages[0][q.taken:])
		n += copied
		q.taken += copied
		if q.taken == len(q.pages[0]) {
			c.free = append(c.free, q.pages[0])
			q.pages, q.taken = q.pages[:copy(q.pages, q.pages[1:])], 0
		}
	}
	c.changed.Broadcast()
	return n, nil
}

// wait waits for a change while q is empty. If none comes although the other
// queue is full, the writer is probably stuck there, and is given more room.
func (c *couple) wait(q, other *queue) {
	if other.err != nil || len(other.pages) <= c.lead {
		c.changed.Wait()
		return
	}
	delay := patience
	if c.lead == maxLead {
		delay = stallWarning
	}
	timer := time.AfterFunc(delay, func() {
		c.mu.Lock()
		defer c.mu.Unlock()
		c.changed.Broadcast()
	})
	c.changed.Wait()
	switch timedOut := !timer.Stop(); {
	case !timedOut:
	case c.lead < maxLead:
		c.lead *= 2
		c.changed.Broadcast()
	case q.warn != nil:
		q.warn("still waiting for data while the mates' pipe is 32 MiB ahead; a program that writes both pipes must alternate between them")
		q.warn = nil
	}
}
