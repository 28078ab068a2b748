package blocksort

// A classifier is one goroutine's means to find the blocks of a stretch of prefixes.
type classifier struct {
	*splitters
	from   int      // the stretch's first position
	blocks []uint16 // by offset in the stretch
	spans  []span   // likewise: what narrow returns
	// lastTied is, for the first of each span of tied splitters, the last position that was tied with them.
	lastTied [maxBlocks]int
}

func newClassifier(s *splitters) *classifier {
	room := min(stretchLength, s.length+1)
	return &classifier{splitters: s, blocks: make([]uint16, room), spans: make([]span, room)}
}

// classify returns the blocks of the prefixes from one position up to another.
func (c *classifier) classify(from, to int) []uint16 {
	c.from = from
	for offset := 0; offset < to-from; offset++ {
		offset = c.byTable(offset, to-from)
		if offset == to-from {
			break
		}
		tied := c.narrow(from+offset, c.spans[offset])
		c.spans[offset] = tied
		c.blocks[offset] = tied.lo
		if tied.lo == tied.hi {
			continue
		}
		earlier := c.lastTied[tied.lo] - from
		if earlier > 0 && earlier < offset {
			offset = c.followRepeat(offset, earlier, to-from)
		} else {
			c.blocks[offset] = c.blockAmong(from+offset, tied, tied.lo)
			c.lastTied[tied.lo] = from + offset
		}
	}
	return c.blocks[:to-from]
}

// byTable classifies by the top bits of last words, up to the first offset where those do not tell.
func (c *classifier) byTable(offset, end int) int {
	bit := c.wordStart(c.from+offset, 0) + wordBits - tableBits
	blocks, spans := c.blocks[:end], c.spans[:end]
	for ; offset < end; offset++ {
		top := c.bitsAt(bit) & (1<<tableBits - 1)
		among := span{c.below[top], c.below[top+1]}
		blocks[offset] = among.lo
		spans[offset] = among
		if among.lo != among.hi {
			break
		}
		bit += c.width
	}
	return offset
}

// followRepeat takes two prefixes that agree up to the horizon. So do those after
// them for as long as the text goes on alike, and these need no look at it. That
// makes a long repeat cost little more than other text. It returns the last offset done.
func (c *classifier) followRepeat(offset, earlier, end int) int {
	for {
		tied := c.spans[earlier]
		c.spans[offset] = tied
		c.blocks[offset] = tied.lo
		if tied.lo != tied.hi {
			c.blocks[offset] = c.blockAmong(c.from+offset, tied, c.blocks[earlier])
			c.lastTied[tied.lo] = c.from + offset
		}
		if offset+1 == end || c.symbol(c.from+offset) != c.symbol(c.from+earlier) {
			return offset
		}
		offset++
		earlier++
	}
}
