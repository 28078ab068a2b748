package succinct

import (
	"github.com/gmap/gmap/index/internal/container"
	"github.com/gmap/gmap/index/internal/packed"
)

// An ArrayWriter streams to a file what Array.Save would write. No other section
// may start until it is closed.
type ArrayWriter struct {
	file    *container.Writer
	pending packed.Array
	count   int // of the pending values
}

// pendingValues is a multiple of 64, and so fills whole words.
const pendingValues = 1 << 12

// NewArrayWriter starts a section of values below limit.
func NewArrayWriter(file *container.Writer, name string, limit int) *ArrayWriter {
	file.Words(name, nil)
	return &ArrayWriter{file: file, pending: packed.New(pendingValues, packed.WidthFor(limit))}
}

// Append adds a value.
func (w *ArrayWriter) Append(value int) {
	w.pending.Set(w.count, value)
	w.count++
	if w.count == pendingValues {
		w.file.More(w.pending.Words[:pendingValues*w.pending.Width/64])
		clear(w.pending.Words)
		w.count = 0
	}
}

// Close ends the section.
func (w *ArrayWriter) Close() {
	w.file.More(w.pending.Words[:packed.WordsFor(w.count, w.pending.Width)])
}
