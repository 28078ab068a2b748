package blocksort

import (
	"github.com/gmap/gmap/index/internal/cover"
	"github.com/gmap/gmap/index/internal/packed"
	"github.com/gmap/gmap/internal/memory"
)

const (
	rowBytes  = 16
	maxBlocks = 512
	// smallBlock is the fewest rows worth a block of their own.
	smallBlock = 1 << 15
	// maxWorkers hold a third of a byte per symbol for every two. More would
	// mostly wait for their turn.
	maxWorkers = 8
	// threadBytes is a sorter's scratch, or a lister's, with what growing them leaves behind.
	threadBytes = 3 << 19
)

// A Plan says how a sort trades time for memory.
type Plan struct {
	Period  int // of the cover, a power of two up to 4096
	Blocks  int
	Passes  int // over the text, each for its share of the blocks
	Workers int // blocks that are sorted at a time
	Threads int // for all else
}

// Plans lists the plans for a text of about sigma distinct symbols, from the quickest to the smallest.
func Plans(length, sigma, threads int) []Plan {
	// The ranks should be small beside the text, and a period few words of it.
	period := 512
	if packed.WidthFor(sigma) > 6 && cover.New(period/2).Members(length) < cover.Tied {
		period /= 2
	}
	var plans []Plan
	add := func(period, blocks, passes, workers int) {
		blocks = min(blocks, length/smallBlock+1)
		plans = append(plans, Plan{period, blocks, min(passes, blocks), min(workers, threads, blocks), threads})
	}
	add(period, 128, 1, maxWorkers)
	add(period, 128, 2, maxWorkers)
	add(period, 256, 3, maxWorkers)
	add(2*period, 256, 6, maxWorkers/2)
	add(2*period, maxBlocks, 12, maxWorkers/4) // smaller plans save little and take far longer
	return plans
}

func (p Plan) blocksPerPass() int { return (p.Blocks + p.Passes - 1) / p.Passes }

// blockRoom returns the most rows that a worker sorts at once.
func (p Plan) blockRoom(length int) int {
	mean := length/p.Blocks + 1
	return mean + mean/7 + 2
}

// listRoom returns the most bytes in the list of a block that fits a worker's room.
func (p Plan) listRoom(length int) int {
	return p.blockRoom(length) + length/longestGap + (length/stretchLength+1)*partHeader
}

// Memory returns the most bytes that Sort and its sink hold together. The source
// is freed by Options.Packed, and the output grows at most in step with the rows.
func (p Plan) Memory(length, sigma, sourceBytes, outputBytes int) int {
	t, members := shape(length, sigma, p.Period), cover.New(p.Period).Members(length)
	ranking := memberBytes*members + p.Threads*threadBytes

	room := p.blockRoom(length)
	workers := p.Workers * (room*rowBytes + min(memory.HugePage, room*rowBytes))
	splitters := 24 * p.Blocks * t.horizon
	sample := rowBytes * min(length/leastSpacing, 2*p.Blocks*samplesPerBlock)
	// A pass's lists shrink as its output grows, and the last pass has the most before it.
	lists := p.blocksPerPass() * p.listRoom(length)
	listsAndOutput := max(sample, outputBytes, lists+outputBytes-outputBytes/p.Passes)
	sorting := 4*members + splitters + workers + listsAndOutput + p.Threads*threadBytes

	return t.size() + max(sourceBytes, ranking, sorting) + memory.HugePage
}
