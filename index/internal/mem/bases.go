package mem

import (
	"github.com/gmap/gmap/index/internal/layout"
	"github.com/gmap/gmap/index/internal/packed"
)

// A comparer is a text to compare with. A layout.Text that holds its symbols is one.
type comparer interface {
	// Common returns how many bases, up to limit, agree between the pattern
	// from at on and the text from position p on.
	Common(pattern packed.Array, at, p, limit int) int
}

// An Extractor calls visit with the symbols between two positions of one forward segment, a piece at a time.
type Extractor func(from, to int, visit func(codes []int32))

const (
	blockBases = 128
	blockWords = blockBases / packed.BasesPerWord
	mostBlocks = 1 << 17 // 5 MB in all
	readAhead  = 16      // blocks decoded together along a long match
)

// decoded is the comparer of a self-index: a direct-mapped cache of blocks of its text.
type decoded struct {
	text    *layout.Text
	extract Extractor
	bases   packed.Array // blockBases for each slot
	blocks  []int        // by slot: one more than the block that it holds, or 0
}

func newDecoded(text *layout.Text, extract Extractor, mostSlots int) *decoded {
	slots := readAhead
	for slots < mostSlots && slots*blockBases < text.Forward() {
		slots *= 2
	}
	return &decoded{text, extract, packed.New(slots*blockBases, 2), make([]int, slots)}
}

func (d *decoded) Common(pattern packed.Array, at, p, limit int) int {
	limit = min(limit, d.text.Room(p))
	done := 0
	for done < limit {
		var step, agreed int
		if p < d.text.Forward() {
			first := p + done
			step = min(limit-done, blockBases-first%blockBases)
			agreed = packed.Common(pattern, at+done, d.bases, d.load(first), step)
		} else {
			last := d.text.Len() - 1 - (p + done)
			step = min(limit-done, last%blockBases+1)
			agreed = packed.CommonReversed(pattern.Words, at+done, d.bases.Words, d.load(last)+1, step)
		}
		done += agreed
		if agreed < step {
			break
		}
	}
	return done
}

func (d *decoded) slot(block int) int   { return block & (len(d.blocks) - 1) }
func (d *decoded) holds(block int) bool { return block >= 0 && d.blocks[d.slot(block)] == block+1 }

// load returns where in d.bases a position of the forward part is.
func (d *decoded) load(position int) int {
	block := position / blockBases
	switch {
	case d.holds(block):
	case d.holds(block-1) && d.holds(block-2) && d.holds(block-3):
		d.decode(block, block+readAhead)
	case d.holds(block+1) && d.holds(block+2) && d.holds(block+3):
		d.decode(max(0, block+1-readAhead), block+1)
	default:
		d.decode(block, block+1)
	}
	return d.slot(block)*blockBases + position%blockBases
}

// decode fills the slots of the blocks from first to end-1.
func (d *decoded) decode(first, end int) {
	for block := first; block < end; block++ {
		d.blocks[d.slot(block)] = 0 // until it is whole, since a damaged index panics
		clear(d.bases.Words[d.slot(block)*blockWords:][:blockWords])
	}
	position := max(1, first*blockBases)
	store := func(codes []int32) {
		for _, code := range codes {
			at := position & (len(d.blocks)*blockBases - 1)
			d.bases.Words[at/packed.BasesPerWord] |= uint64(code&3) << (at % packed.BasesPerWord * 2)
			position++
		}
	}
	for stop := min(end*blockBases, d.text.Forward()); position < stop; position++ { // past a separator
		if room := d.text.Room(position); room > 0 {
			d.extract(position, min(stop, position+room), store)
		}
	}
	for block := first; block < end; block++ {
		d.blocks[d.slot(block)] = block + 1
	}
}
