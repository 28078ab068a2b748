package deflate

// A block's header gives the widths of its words, in a code of their own (RFC 1951, 3.2.7).
const (
	repeatWidth    = 16 // 3 to 6 more of the last width
	fewZeros       = 17 // 3 to 10
	manyZeros      = 18 // 11 to 138
	maxHeaderWidth = 7
)

// headerOrder is that in which the header's own code is given.
var headerOrder = [...]uint8{16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15}

// planHeader returns the size in bits of the header for the fitted codes.
func (e *Encoder) planHeader() int {
	e.header = appendWidths(e.header[:0], e.literals.widths[:e.literals.used()])
	e.header = appendWidths(e.header, e.distances.widths[:e.distances.used()])
	size := 3 + 5 + 5 + 4 + 3*len(headerOrder)
	clear(e.widths.counts[:])
	for _, s := range e.header {
		e.widths.counts[s.symbol]++
		size += int(s.extraWidth)
	}
	return size + e.widths.fit(len(headerOrder), maxHeaderWidth)
}

func appendWidths(header []rangeSymbol, widths []uint8) []rangeSymbol {
	for at := 0; at < len(widths); {
		width := widths[at]
		run := 1
		for at+run < len(widths) && widths[at+run] == width && run < 138 {
			run++
		}
		switch {
		case width == 0 && run >= 11:
			header = append(header, rangeSymbol{manyZeros, uint16(run - 11), 7})
		case width == 0 && run >= 3:
			header = append(header, rangeSymbol{fewZeros, uint16(run - 3), 3})
		case run >= 3 && at > 0 && widths[at-1] == width:
			run = min(run, 6)
			header = append(header, rangeSymbol{repeatWidth, uint16(run - 3), 2})
		default:
			run = 1
			header = append(header, rangeSymbol{symbol: uint16(width)})
		}
		at += run
	}
	return header
}

func (e *Encoder) writeHeader() (w bitWriter) {
	w = w.put(finalBlock|customCodes, 3)
	w = w.put(uint64(e.literals.used()-257), 5)
	w = w.put(uint64(e.distances.used()-1), 5)
	w = w.put(uint64(len(headerOrder)-4), 4)
	for _, symbol := range headerOrder {
		w = w.put(uint64(e.widths.widths[symbol]), 3).flush(&e.out)
	}
	for _, s := range e.header {
		w = w.putRange(&e.widths, s).flush(&e.out)
	}
	return w
}
