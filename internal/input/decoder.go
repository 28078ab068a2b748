package input

import (
	"bufio"
	"fmt"
	"io"
	"io/fs"
	"sync"
)

const (
	chunkSize = 256 << 10

	// maxInflaters is more than enough to outrun the one goroutine that parses.
	maxInflaters = 8
)

// A decoder decompresses on other goroutines and hands the result to Read in
// order. A fixed number of chunks circulates, which bounds its memory.
type decoder struct {
	format  *compression
	warn    func(string)
	closed  <-chan struct{}
	free    chan *chunk
	ordered chan *chunk
	idle    chan *inflater // one per thread; nil until first needed
	err     error          // why ordered was closed

	filling *chunk // the decompressing side's

	current *chunk // Read's
	unread  []byte
}

// A chunk is a piece of the output. Its error or warning follows its data.
type chunk struct {
	ready   sync.WaitGroup
	data    []byte
	err     error
	warning string
	blocks  []byte // of bgzip, which become data
}

func startDecoder(format *compression, src io.Reader, threads int, warn func(string), closed <-chan struct{}) *decoder {
	threads = min(max(threads, 1), maxInflaters)
	chunks := 2*threads + 4
	d := &decoder{
		format:  format,
		warn:    warn,
		closed:  closed,
		free:    make(chan *chunk, chunks),
		ordered: make(chan *chunk, chunks),
		idle:    make(chan *inflater, threads),
	}
	for range chunks {
		d.free <- new(chunk)
	}
	for range threads {
		d.idle <- nil
	}
	go func() {
		d.err = guard(func() error { return format.decode(d, bufio.NewReaderSize(src, 2*bgzfMaxBlock)) })
		d.flush()
		close(d.ordered)
	}()
	return d
}

// guard turns a library's panic on damaged data into an error.
func guard(decode func() error) (err error) {
	defer func() {
		if p := recover(); p != nil {
			err = fmt.Errorf("%v", p)
		}
	}()
	return decode()
}

// chunk returns the chunk being filled, waiting for a free one if there is none.
func (d *decoder) chunk() (*chunk, error) {
	if d.filling == nil {
		select {
		case d.filling = <-d.free:
		case <-d.closed:
			return nil, fs.ErrClosed
		}
		if d.filling.data == nil {
			d.filling.data = make([]byte, 0, chunkSize+1) // inflate needs one byte more
		}
	}
	return d.filling, nil
}

// flush passes on the chunk being filled, and has its bgzip blocks inflated.
func (d *decoder) flush() {
	c := d.filling
	if c == nil {
		return
	}
	if len(c.blocks) > 0 {
		z := <-d.idle
		if z == nil {
			z = newInflater()
		}
		c.ready.Go(func() {
			c.err = z.inflate(c)
			d.idle <- z
		})
	}
	d.ordered <- c
	d.filling = nil
}

// copy sends all that r gives.
func (d *decoder) copy(r io.Reader) error {
	for {
		c, err := d.chunk()
		if err != nil {
			return err
		}
		n, err := fill(r, c.data[len(c.data):chunkSize])
		c.data = c.data[:len(c.data)+n]
		if err == io.EOF {
			return nil
		} else if err != nil {
			return err
		}
		d.flush()
	}
}

func (d *decoder) Read(p []byte) (int, error) {
	for len(d.unread) == 0 {
		if c := d.current; c != nil {
			if c.err != nil {
				return 0, d.format.explain(c.err)
			}
			if c.warning != "" {
				d.warn(c.warning)
			}
			c.data, c.blocks, c.warning = c.data[:0], c.blocks[:0], ""
			d.free <- c
		}
		d.current = <-d.ordered
		if d.current == nil {
			if d.err != nil {
				return 0, d.format.explain(d.err)
			}
			return 0, io.EOF
		}
		d.current.ready.Wait()
		d.unread = d.current.data
	}
	n := copy(p, d.unread)
	d.unread = d.unread[n:]
	return n, nil
}
