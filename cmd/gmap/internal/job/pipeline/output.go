package pipeline

import (
	"io"

	"github.com/gmap/gmap/cmd/gmap/internal/write/bgzf"
)

const (
	defaultSpillSize = 3 << 20
	// smallOutput is how much a chunk holds before it gets its full size. A large
	// buffer sets off the collector, which takes longer than finding one pattern.
	smallOutput = 32 << 10
)

// A Stream is a destination. The zero value is none, and must be given no output.
type Stream struct {
	Writer   io.Writer
	Compress bool // as BGZF blocks; the end marker is the caller's to write
	Level    bgzf.Level
}

// An Output gathers what one worker makes of its current batch. The worker appends
// to Buf and Side, and calls SpillIfFull after each piece.
type Output struct {
	Buf  []byte   // for Config.Main
	Side [][]byte // for Config.Side

	pipeline  *pipeline
	spillSize int
	full      int // the length at which Buf must grow or spill
	chunk     *chunk
	err       error

	compressors []bgzf.Compressor // by stream
	compressed  []byte
}

func newOutput(p *pipeline, spillSize int) *Output {
	o := &Output{pipeline: p, spillSize: spillSize}
	for _, stream := range p.streams {
		o.compressors = append(o.compressors, bgzf.Compressor{Level: stream.Level})
	}
	return o
}

// Err returns the first failure. Nothing is written after it, so long loops should stop.
func (o *Output) Err() error { return o.err }

// Fail ends the run with err in this batch's turn, unless err is nil.
func (o *Output) Fail(err error) {
	if o.err == nil {
		o.err = err
	}
}

// Write adds a piece to Buf.
func (o *Output) Write(piece []byte) (int, error) {
	o.Buf = append(o.Buf, piece...)
	o.SpillIfFull()
	return len(piece), o.err
}

// SpillIfFull keeps memory bounded: once Buf is large, it waits for the batch's turn and writes.
func (o *Output) SpillIfFull() {
	if len(o.Buf) >= o.full {
		o.makeRoom()
	}
}

func (o *Output) makeRoom() {
	if len(o.Buf) >= o.spillSize {
		o.spill()
		return
	}
	// Untouched pages cost nothing, and growing by steps would.
	o.Buf = append(make([]byte, 0, o.spillSize+o.spillSize/16), o.Buf...)
	o.full = o.spillSize
}

func (o *Output) spill() {
	o.finish()
	if o.err == nil {
		o.err = o.pipeline.writeEarly(o.chunk)
	}
	for i, data := range o.chunk.data {
		o.chunk.data[i] = data[:0]
	}
	o.Buf = o.chunk.data[0]
}

// start directs output to c.
func (o *Output) start(c *chunk) {
	o.full = o.spillSize
	if cap(c.data[0]) < o.spillSize {
		o.full = min(smallOutput, o.spillSize)
	}
	o.chunk = c
	o.Buf = c.data[0]
	o.Side = c.data[1:]
}

// finish makes the chunk ready to be written.
func (o *Output) finish() {
	o.chunk.data[0] = o.Buf
	for i, data := range o.chunk.data {
		if o.pipeline.streams[i].Compress {
			o.compressed = o.compressors[i].Append(o.compressed[:0], data)
			o.chunk.data[i] = append(data[:0], o.compressed...)
		}
	}
}
