package gunzip

import (
	"encoding/binary"
	"errors"
)

var (
	errBlock    = errors.New("invalid block header")
	errSymbol   = errors.New("invalid code")
	errDistance = errors.New("a match reaches back before the start")
)

// lookahead is how many bytes are loaded at a time.
const lookahead = 8

// A bitReader reads a block's header. After an error it gives zeros.
type bitReader struct {
	z   *Reader
	err error
}

func (r *bitReader) peek() uint64 {
	var p []byte
	if r.err == nil {
		p, r.err = r.z.peek(lookahead)
	}
	if r.err != nil {
		return 0
	}
	return binary.LittleEndian.Uint64(p) >> r.z.used
}

func (r *bitReader) read(n uint) int {
	v := r.peek() & (1<<n - 1)
	if r.err == nil {
		r.z.advance(r.z.used + n)
	}
	return int(v)
}

func (z *Reader) readBlockHeader() error {
	if z.final {
		return z.readTrailer()
	}
	r := bitReader{z: z}
	z.final, z.step = r.read(1) == 1, (*Reader).readSymbols
	valid := false
	switch r.read(2) {
	case 0:
		r.read(-z.used % 8)
		z.stored, z.step = r.read(16), (*Reader).readStored
		valid = r.read(16) == z.stored^0xffff
	case 1:
		valid = z.fixed || z.buildFixedCodes()
		z.fixed = true
	case 2:
		z.fixed = false
		valid = z.readCodes(&r)
	}
	if r.err == nil && !valid {
		return errBlock
	}
	return r.err
}

// buildFixedCodes sets up the codes of RFC 1951, 3.2.6.
func (z *Reader) buildFixedCodes() bool {
	var lengths [288 + 32]uint8
	for i := range lengths {
		switch {
		case i >= 288:
			lengths[i] = 5
		case i < 144 || i >= 280:
			lengths[i] = 8
		case i < 256:
			lengths[i] = 9
		default:
			lengths[i] = 7
		}
	}
	return z.buildCodes(lengths[:], 288)
}

func (z *Reader) buildCodes(lengths []uint8, literals int) bool {
	return z.literals.build(lengths[:literals], literalMeanings[:]) && z.distances.build(lengths[literals:], distanceMeanings[:])
}

// readCodes reads a block's own codes (RFC 1951, 3.2.7).
func (z *Reader) readCodes(r *bitReader) bool {
	literals, distances, given := 257+r.read(5), 1+r.read(5), 4+r.read(4)
	order := [...]uint8{16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15}
	var first [len(order)]uint8
	for _, symbol := range order[:given] {
		first[symbol] = uint8(r.read(3))
	}
	// The lengths have a code of their own, whose table is needed only here.
	code := &z.distances
	if literals > 286 || distances > 30 || !code.build(first[:], literalMeanings[:]) {
		return false
	}
	lengths := make([]uint8, 0, 286+30+138)
	for len(lengths) < literals+distances {
		e := code.root(r.peek())
		r.read(e.width())
		length, times := uint8(e>>16), 1
		switch {
		case e == invalid || length == 16 && len(lengths) == 0:
			return false
		case length == 16:
			length, times = lengths[len(lengths)-1], 3+r.read(2)
		case length == 17:
			length, times = 0, 3+r.read(3)
		case length == 18:
			length, times = 0, 11+r.read(7)
		}
		for range times {
			lengths = append(lengths, length)
		}
	}
	return len(lengths) == literals+distances && z.buildCodes(lengths, literals)
}

func (z *Reader) readStored() error {
	p, err := z.peek(1)
	n := copy(z.window[z.end:windowLimit], p[:min(len(p), z.stored)])
	z.advance(8 * uint(n))
	z.end += uint(n)
	z.stored -= n
	if z.stored == 0 {
		z.step = (*Reader).readBlockHeader
	}
	return err
}

// readSymbols decodes until the block, the input at hand or the window ends.
func (z *Reader) readSymbols() error {
	in, err := z.peek(lookahead)
	if err != nil {
		return err
	}
	stop := z.decode(in)
	switch {
	case stop&endOfBlock != 0:
		z.step = (*Reader).readBlockHeader
	case stop&invalid != 0:
		return errSymbol
	case stop != 0:
		return errDistance
	}
	return nil
}

// decodeGo is the inner loop. It returns the entry that stopped it, if one did.
func (z *Reader) decodeGo(in []byte) (stop entry) {
	le := binary.LittleEndian
	// The low count bits of input come just before in[next]. A step starts with
	// at least 49, and the longest match takes 48.
	input, count, next := le.Uint64(in)>>z.used, 56-z.used, uint(7)
	end := z.end
	e := z.literals.root(input)
	for end < windowLimit {
		if e&literal != 0 {
			z.window[end] = byte(e >> 16)
			end++
			input, count = input>>e.width(), count-e.width()
			e = z.literals.root(input)
			if e&literal != 0 {
				z.window[end] = byte(e >> 16)
				end++
				input, count = input>>e.width(), count-e.width()
			}
		} else {
			if e&(subtable|endOfBlock|invalid) != 0 {
				if e&subtable != 0 {
					e = z.literals.follow(e, input)
					if e&literal != 0 {
						continue
					}
				}
				if e&(endOfBlock|invalid) != 0 {
					count -= e.width()
					stop = e
					break
				}
			}
			length := e.value(input)
			input, count = input>>e.width(), count-e.width()
			e = z.distances.root(input)
			if e&subtable != 0 {
				e = z.distances.follow(e, input)
			}
			distance := e.value(input)
			input, count = input>>e.width(), count-e.width()
			if e&invalid != 0 || distance > end {
				stop = e
				break
			}
			if from := end - distance; distance >= 16 {
				// Copying too much is harmless: later symbols overwrite it.
				*(*[16]byte)(z.window[end:]) = *(*[16]byte)(z.window[from:])
				for i := uint(16); i < length; i += 16 {
					*(*[16]byte)(z.window[end+i:]) = *(*[16]byte)(z.window[from+i:])
				}
			} else if distance == 1 {
				run := uint64(z.window[from]) * 0x0101010101010101
				for i := uint(0); i < length; i += 16 {
					le.PutUint64(z.window[end+i:], run)
					le.PutUint64(z.window[end+i+8:], run)
				}
			} else {
				for i := range length {
					z.window[end+i] = z.window[from+i]
				}
			}
			end += length
		}
		if next+lookahead > uint(len(in)) {
			break
		}
		input |= le.Uint64(in[next:next+lookahead]) << (count & 63)
		next, count = next+(63-count)/8, count|56
		e = z.literals.root(input)
	}
	z.end = end
	z.advance(8*next - count)
	return stop
}
