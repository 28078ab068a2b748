package succinct

import (
	"math/bits"

	"github.com/gmap/gmap/index/internal/container"
	"github.com/gmap/gmap/index/internal/prefetch"
	"github.com/gmap/gmap/internal/memory"
)

const (
	lineWords = 8
	lineKeys  = 64 * (lineWords - 1)
)

// dense is a plain bit vector whose rank reads one cache line: a word that
// counts the keys before the line, if the line has any, and then 448 bits.
type dense struct {
	lines   []uint64
	file    *container.File
	added   int
	lineEnd int // the key after the line of the last one added
}

func denseWords(limit int) int { return (limit/lineKeys + 1) * lineWords }

func newDense(limit int) *dense { return &dense{lines: memory.Alloc[uint64](denseWords(limit))} }

func (d *dense) line(key int) (line *[lineWords]uint64, bit uint) {
	return (*[lineWords]uint64)(d.lines[uint(key)/lineKeys*lineWords:]), 64 + uint(key)%lineKeys
}

func (d *dense) Add(key int) {
	line, bit := d.line(key)
	if key >= d.lineEnd {
		line[0] = uint64(d.added)
		d.lineEnd = (key/lineKeys + 1) * lineKeys
	}
	line[bit>>6] |= 1 << (bit & 63)
	d.added++
}

func (d *dense) Index(key int) (int, bool) {
	line, bit := d.line(key)
	d.file.Check(line[:])
	upTo := line[bit>>6] << (63 - bit&63)
	if upTo>>63 == 0 {
		return 0, false
	}
	index := int(line[0]) + bits.OnesCount64(upTo) - 1
	for _, word := range line[1 : bit>>6] {
		index += bits.OnesCount64(word)
	}
	return index, true
}

func (d *dense) Prefetch(key int) { prefetch.Line(&d.lines[uint(key)/lineKeys*lineWords]) }

func (d *dense) Save(w *container.Writer, name string) { w.Words(name, d.lines) }

func (d *dense) Free() { memory.Free(&d.lines) }
