package deflate

import (
	"encoding/binary"
	"math/bits"
)

const (
	finalBlock  = 1
	customCodes = 2 << 1

	endOfBlock      = 256
	distanceSymbols = 30

	// maxWordWidth is one below the format's limit, so that four literals fit between two flushes.
	maxWordWidth = 14
)

// A rangeSymbol stands for a range of numbers, of which extra bits pick one (RFC 1951, 3.2.5).
type rangeSymbol struct {
	symbol, extra, extraWidth uint16
}

// inRanges places n in ranges that double in size after every 1<<groupBits of them.
func inRanges(n uint16, groupBits int) rangeSymbol {
	width := uint16(max(bits.Len32(uint32(n)|1)-1-groupBits, 0)) & 15
	return rangeSymbol{width<<groupBits + n>>width, n & (1<<width - 1), width}
}

func distanceSymbol(distance uint16) rangeSymbol { return inRanges(distance-1, 1) }

var lengthSymbols = func() (symbols [maxLength + 1]rangeSymbol) {
	for length := 3; length < maxLength; length++ {
		symbols[length] = inRanges(uint16(length-3), 2)
		symbols[length].symbol += endOfBlock + 1
	}
	symbols[maxLength].symbol = maxSymbols - 1
	return symbols
}()

// planBlock fits the codes to the literals and matches, and returns the block's size in bits.
func (e *Encoder) planBlock() (size int) {
	clear(e.distances.counts[:])
	for _, m := range e.matches {
		length, distance := lengthSymbols[m.length], distanceSymbol(m.distance)
		e.literals.counts[length.symbol]++
		e.distances.counts[distance.symbol]++
		size += int(length.extraWidth + distance.extraWidth)
	}
	e.literals.counts[endOfBlock]++
	size += e.literals.fit(maxSymbols, maxWordWidth)
	size += e.distances.fit(distanceSymbols, maxWordWidth)
	return size + e.planHeader()
}

// writeBlock writes the planned block, which must be no larger than the data's size.
func (e *Encoder) writeBlock(size int) []byte {
	w := e.writeHeader()
	covered := 0
	for _, m := range e.matches {
		if covered < int(m.start) {
			w = e.writeLiterals(w, covered, int(m.start))
		}
		w = w.putRange(&e.literals, lengthSymbols[m.length])
		w = w.putRange(&e.distances, distanceSymbol(m.distance))
		w = w.flush(&e.out)
		covered = int(m.start + m.length)
	}
	w = e.writeLiterals(w, covered, size)
	w = w.putSymbol(&e.literals, endOfBlock).flush(&e.out)
	return e.out[:w.written+(w.count+7)/8]
}

func (e *Encoder) writeLiterals(w bitWriter, at, end int) bitWriter {
	c := &e.literals
	for ; at+4 <= end; at += 4 {
		i := int(uint16(at))
		w = w.putSymbol(c, uint(e.data[i]))
		w = w.putSymbol(c, uint(e.data[i+1]))
		w = w.putSymbol(c, uint(e.data[i+2]))
		w = w.putSymbol(c, uint(e.data[i+3]))
		w = w.flush(&e.out)
	}
	for ; at < end; at++ {
		w = w.putSymbol(c, uint(e.data[uint16(at)]))
	}
	return w.flush(&e.out)
}

// A bitWriter takes up to 56 bits between flushes. It is passed by value, which keeps it in registers.
type bitWriter struct {
	pending uint64
	count   uint // of pending bits
	written uint // bytes
}

func (w bitWriter) put(value uint64, width uint) bitWriter {
	return bitWriter{w.pending | value<<(w.count&63), w.count + width, w.written}
}

func (w bitWriter) putSymbol(c *code, symbol uint) bitWriter {
	return w.put(uint64(c.words[symbol]), uint(c.widths[symbol]))
}

func (w bitWriter) putRange(c *code, r rangeSymbol) bitWriter {
	width := c.widths[r.symbol]
	return w.put(uint64(c.words[r.symbol])|uint64(r.extra)<<(width&63), uint(width)+uint(r.extraWidth))
}

// flush stores all pending bits, and keeps those of an unfinished byte.
func (w bitWriter) flush(out *buffer) bitWriter {
	at := int(uint16(w.written))
	binary.LittleEndian.PutUint64(out[at:at+8], w.pending)
	return bitWriter{w.pending >> (w.count & 56), w.count % 8, w.written + w.count/8}
}
