package blocksort

import (
	"encoding/binary"
	"iter"
	"slices"
	"sync"

	"github.com/gmap/gmap/index/internal/parallel"
	"github.com/gmap/gmap/internal/memory"
)

// A list is the positions of a block, in parts that each cover one stretch of
// text. A part is the stretch's number and its own size, in 4 bytes each, then
// gaps of a byte. A gap of 0 passes over longestGap positions and lists none.
const (
	stretchLength = 1 << 16
	partHeader    = 8
	longestGap    = 255
)

type list struct {
	sync.Mutex
	parts []byte
	rows  int
}

// lists are those of one pass.
type lists struct {
	blocks []list
	space  []byte // room for each; a list that outgrows its own moves to the heap
	room   int
}

func newLists(blocks, room int) *lists {
	l := &lists{blocks: make([]list, blocks), space: memory.AllocSparse(blocks * room), room: room}
	for block := range l.blocks {
		l.blocks[block].parts = l.roomOf(block)[:0]
	}
	return l
}

func (l *lists) roomOf(block int) []byte { return slices.Clip(l.space[block*l.room:][:l.room]) }

func (l *lists) free() { memory.Free(&l.space) }

// fill lists the blocks from first on, and returns the number of each one's first row.
func (l *lists) fill(s *splitters, first, threads int) (firstRows []int) {
	listers := make([]lister, threads)
	parallel.Blocks(threads, s.length+1, stretchLength, func(worker, from, to int) {
		listers[worker].addStretch(l, s, first, from, to)
	})
	row := 0
	for _, lister := range listers {
		row += lister.earlierRows
	}
	for block := range l.blocks {
		firstRows = append(firstRows, row)
		row += l.blocks[block].rows
	}
	return firstRows
}

// A lister is one goroutine's means to fill lists.
type lister struct {
	classifier  *classifier
	offsets     []uint16 // in the stretch, by block
	gaps        []byte
	earlierRows int // that it has seen, in the blocks of earlier passes
}

func (w *lister) addStretch(l *lists, s *splitters, first, from, to int) {
	if w.classifier == nil {
		w.classifier = newClassifier(s)
		w.offsets = make([]uint16, len(w.classifier.blocks))
	}
	blocks := w.classifier.classify(from, to)

	var counts, next [maxBlocks]int32
	for _, block := range blocks {
		counts[block%maxBlocks]++
	}
	for block := range len(s.positions) {
		next[block+1] = next[block] + counts[block]
	}
	w.earlierRows += int(next[first])
	for offset, block := range blocks {
		slot := &next[block%maxBlocks]
		w.offsets[*slot] = uint16(offset)
		*slot++
	}
	for i := range l.blocks {
		end := next[first+i]
		w.addPart(&l.blocks[i], from/stretchLength, w.offsets[end-counts[first+i]:end])
	}
}

func (w *lister) addPart(l *list, stretch int, offsets []uint16) {
	if len(offsets) == 0 {
		return
	}
	gaps, previous := w.gaps[:0], -1
	for _, offset := range offsets {
		gap := int(offset) - previous
		for ; gap > longestGap; gap -= longestGap {
			gaps = append(gaps, 0)
		}
		gaps = append(gaps, byte(gap))
		previous = int(offset)
	}
	w.gaps = gaps

	l.Lock()
	defer l.Unlock()
	l.parts = binary.LittleEndian.AppendUint32(l.parts, uint32(stretch))
	l.parts = binary.LittleEndian.AppendUint32(l.parts, uint32(len(gaps)))
	l.parts = append(l.parts, gaps...)
	l.rows += len(offsets)
}

// positions yields a list's positions, some at a time.
func (l *list) positions() iter.Seq[[]int] {
	return func(yield func([]int) bool) {
		var positions [4 * burst]int
		for parts := l.parts; len(parts) > 0; {
			position := int(binary.LittleEndian.Uint32(parts))*stretchLength - 1
			size := int(binary.LittleEndian.Uint32(parts[4:]))
			for gaps := range slices.Chunk(parts[partHeader:][:size], len(positions)) {
				listed := 0
				for _, gap := range gaps {
					passing := (int(gap) - 1) >> 63 // all ones for a gap of 0
					position += int(gap) + longestGap&passing
					positions[listed] = position
					listed += 1 + passing
				}
				if !yield(positions[:listed]) {
					return
				}
			}
			parts = parts[partHeader+size:]
		}
	}
}

// drop gives back the memory of a block's list.
func (l *lists) drop(block int) {
	l.blocks[block].parts = nil
	if len(l.space) >= memory.HugePage {
		memory.Release(l.roomOf(block))
	}
}
