package blocksort

import (
	"encoding/binary"
	"math/bits"

	"github.com/gmap/gmap/index/internal/cover"
	"github.com/gmap/gmap/index/internal/packed"
	"github.com/gmap/gmap/index/internal/parallel"
	"github.com/gmap/gmap/internal/memory"
)

// A Text is Len symbols from 1 up to, but not including, Sigma.
type Text struct {
	Len, Sigma int
	// Read fills dst with the symbols from a position on. It may be called from many goroutines.
	Read func(dst []uint32, from int)
}

// A word is the most bits that one load gives from any bit offset, in whole bytes.
const (
	wordBytes = 7
	wordBits  = 8 * wordBytes
	wordMask  = 1<<wordBits - 1
)

// A text is packed with later symbols in higher bits, so the words before two
// positions compare as their prefixes do. Zeros stand before and after it.
type text struct {
	bytes   []byte
	words   []uint64 // the same, for prefetching
	length  int
	width   int
	origin  int // the bit of position 0
	horizon int // words that hold a period of symbols

	cover      *cover.Cover // its period is a power of two
	periodBits int
	perPiece   int       // members in each period of text
	meetings   []meeting // by the difference of two positions, modulo the period
	shifts     []shift   // by position modulo the period
}

func shape(length, sigma, period int) *text {
	t := &text{length: length, width: packed.WidthFor(sigma)}
	t.horizon = t.wordsFor(period)
	t.origin = 64*(t.horizon+1) + overreach
	return t
}

// wordsFor returns the number of words that hold so many symbols.
func (t *text) wordsFor(symbols int) int { return int(uint(symbols*t.width+wordBits-1) / wordBits) }

func (t *text) size() int { return t.origin/8 + 8*packed.WordsFor(t.length+1, t.width) }

func pack(source Text, period, threads int) *text {
	const pieceLength = 1 << 12 // a multiple of 64, so that no two pieces share a word
	t := shape(source.Len, source.Sigma, period)
	t.bytes = memory.Alloc[byte](t.size())
	t.words = memory.Cast[uint64](t.bytes)
	parallel.Blocks(threads, t.length, 64*pieceLength, func(_, from, to int) {
		symbols := make([]uint32, min(pieceLength, to-from))
		for start := from; start < to; start += pieceLength {
			piece := symbols[:min(pieceLength, to-start)]
			source.Read(piece, start)
			packPiece(t.bytes[(t.origin+start*t.width)/8:], piece, t.width)
		}
	})
	t.cover = cover.New(period)
	t.periodBits = bits.TrailingZeros(uint(period))
	t.perPiece = len(t.cover.Residues)
	t.meetings = findMeetings(t.cover)
	t.shifts = chooseShifts(t.cover)
	return t
}

func packPiece(dst []byte, symbols []uint32, width int) {
	var pending uint64
	used := 0
	for _, symbol := range symbols {
		pending |= uint64(symbol) << (used & 63)
		used += width
		if used >= 32 {
			binary.LittleEndian.PutUint32(dst, uint32(pending))
			dst = dst[4:]
			pending >>= 32
			used -= 32
		}
	}
	if used > 0 {
		binary.LittleEndian.PutUint32(dst, uint32(pending))
	}
}

func (t *text) free() {
	memory.Free(&t.bytes)
	memory.Free(&t.cover.Ranks)
}

func (t *text) bitsAt(bit int) uint64 {
	return binary.LittleEndian.Uint64(t.bytes[bit>>3:bit>>3+8:bit>>3+8]) >> (bit & 7)
}

// wordStart returns the first bit of a prefix's word at a depth. Its last word has depth 0.
func (t *text) wordStart(position, depth int) int {
	return t.origin + position*t.width - (depth+1)*wordBits
}

func (t *text) word(position, depth int) uint64 {
	return t.bitsAt(t.wordStart(position, depth)) & wordMask
}

func (t *text) symbol(position int) uint64 {
	return t.bitsAt(t.origin+position*t.width) & (1<<(t.width&63) - 1)
}

// readRows makes rows of prefixes, with their last words for keys. It takes many
// in one tight loop, so that the cache misses overlap.
func (t *text) readRows(rows []Row, positions ...int) {
	for i, position := range positions {
		rows[i] = Row{t.word(position, 0), uint64(position)<<symbolBits | t.symbol(position)}
	}
}

// mismatch returns the first depth, from the given one up to limit, at which two
// prefixes have different words, and those words. They are equal if there is none.
func (t *text) mismatch(p, q, depth, limit int) (at int, wordP, wordQ uint64) {
	if depth >= limit {
		return limit, 0, 0
	}
	shared := sharedBits(t.bytes, t.wordStart(p, depth)+wordBits, t.wordStart(q, depth)+wordBits, (limit-depth)*wordBits)
	at = depth + int(uint(shared)/wordBits)
	if at >= limit {
		return limit, 0, 0
	}
	return at, t.word(p, at), t.word(q, at)
}

// less compares two prefixes that share depth words.
func (t *text) less(p, q, depth int) bool {
	if p == q {
		return false
	}
	_, wordP, wordQ := t.mismatch(p, q, depth, t.wordsFor(t.symbolsToMeet(p, q)))
	if wordP != wordQ {
		return wordP < wordQ
	}
	return t.lessByRank(p, q)
}
