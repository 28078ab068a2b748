package layout

import (
	"crypto/md5"
	"encoding/binary"
	"errors"
	"fmt"
	"hash"
	"slices"

	"github.com/gmap/gmap/index/internal/packed"
	"github.com/gmap/gmap/internal/memory"
)

const (
	// MaxContig is the greatest length of a contig, as SAM requires.
	MaxContig = 1<<31 - 1
	// MaxForward bounds the forward part of the text: rows of both strands must fit 36 bits.
	MaxForward = 1<<35 - 1<<20

	maxSegments = 1<<32 - 2
	pieceSize   = 16 << 10 // letters packed at a time, to stay in the cache
)

// A Builder packs contigs as they stream in.
type Builder struct {
	layout     Layout
	width      int
	twoStrands bool
	words      []uint64 // from memory.Alloc
	forward    int      // symbols so far
	separators []uint64
	inSegment  bool
	countOnly  bool // the symbols are dropped

	digest hash.Hash // of the open contig
	upper  []byte
	codes  []uint64
}

// NewBuilder returns a builder for symbols of the given width in bits.
func NewBuilder(width int, twoStrands bool) *Builder {
	return &Builder{width: width, twoStrands: twoStrands, digest: md5.New(), forward: 1, separators: []uint64{0}}
}

// StartContig ends the open contig and starts another.
func (b *Builder) StartContig(name string) error {
	if len(b.layout.contigs) == MaxContig {
		return fmt.Errorf("more than %d contigs", MaxContig)
	}
	b.endContig()
	b.layout.names = append(b.layout.names, name...)
	b.layout.contigs = append(grown(b.layout.contigs), contig{nameEnd: uint64(len(b.layout.names))})
	return nil
}

// grown doubles a full slice: append's smaller steps copy millions of contigs five times over.
func grown[T any](list []T) []T {
	if len(list) == cap(list) {
		return slices.Grow(list, len(list)+1)
	}
	return list
}

func (b *Builder) open() *contig { return &b.layout.contigs[len(b.layout.contigs)-1] }

func (b *Builder) here() coordinate { return at(len(b.layout.contigs)-1, int(b.open().length)) }

func (b *Builder) endContig() {
	if len(b.layout.contigs) > 0 {
		b.endSegment()
		b.digest.Sum(b.open().md5[:0])
		b.digest.Reset()
	}
}

func (b *Builder) endSegment() {
	if b.inSegment {
		b.separators = append(grown(b.separators), uint64(b.forward))
		b.forward++
		b.inSegment = false
	}
}

// admit checks the limits for n more letters.
func (b *Builder) admit(n int) error {
	switch {
	case len(b.layout.contigs) == 0:
		return errors.New("letters before the first contig")
	case int(b.open().length)+n > MaxContig:
		name := b.layout.name(len(b.layout.contigs) - 1)
		return fmt.Errorf("contig %q is longer than %d, the most that SAM allows; split it", name, MaxContig)
	case b.forward+n >= MaxForward || len(b.separators)+n >= maxSegments:
		return fmt.Errorf("the reference is larger than the %d Gbp that an index holds; split it", MaxForward/int(1e9))
	}
	return nil
}

// Write adds a sequence's letters to the open contig. Those that the alphabet
// lacks keep their coordinates and match nothing.
func (b *Builder) Write(alphabet *Alphabet, letters []byte) error {
	if b.codes == nil {
		b.codes = make([]uint64, packed.WordsFor(pieceSize, b.width))
	}
	for piece := range slices.Chunk(letters, pieceSize) {
		if err := b.admit(len(piece)); err != nil {
			return err
		}
		b.upper = appendUpper(b.upper[:0], piece)
		b.digest.Write(b.upper)
		for len(piece) > 0 {
			n := alphabet.Pack(b.codes, piece)
			if n > 0 {
				b.appendCodes(b.codes, n)
				piece = piece[n:]
				continue
			}
			run := runLength(piece)
			if !b.appendGap(piece[0], run) {
				return fmt.Errorf("%q is not a sequence letter", piece[0])
			}
			piece = piece[run:]
		}
	}
	return nil
}

// WriteCodes adds n symbols that are already packed to the open contig.
// They do not enter its MD5.
func (b *Builder) WriteCodes(words []uint64, n int) error {
	err := b.admit(n)
	if err == nil && n > 0 {
		b.appendCodes(words, n)
	}
	return err
}

func (b *Builder) appendCodes(words []uint64, n int) {
	if !b.inSegment {
		b.layout.origins = append(grown(b.layout.origins), b.here())
		b.inSegment = true
	}
	b.reserve(b.forward + n)
	if !b.countOnly {
		start, size := b.forward*b.width, n*b.width
		for bit := 0; bit < size; bit += 64 {
			packed.OrBits(b.words, start+bit, words[bit>>6]&packed.Mask(min(64, size-bit)))
		}
	}
	b.forward += n
	b.open().length += uint64(n)
}

func (b *Builder) reserve(symbols int) {
	if !b.countOnly {
		n := packed.WordsFor(symbols, b.width)
		memory.Grow(&b.words, n-len(b.words))
		b.words = b.words[:n]
	}
}

func (b *Builder) appendGap(letter byte, n int) bool {
	if 'a' <= letter && letter <= 'z' {
		letter -= 'a' - 'A'
	}
	if (letter < 'A' || letter > 'Z') && letter != '-' && letter != '.' && letter != '*' {
		return false
	}
	b.endSegment()
	gaps := b.layout.gaps
	last := len(gaps) - 1
	if last >= 0 && gaps[last].end() == b.here() && gaps[last].letter == uint32(letter) {
		gaps[last].length += uint32(n)
	} else {
		b.layout.gaps = append(grown(gaps), gap{b.here(), uint32(n), uint32(letter)})
	}
	b.open().length += uint64(n)
	return true
}

func runLength(letters []byte) int {
	n := 1
	for n < len(letters) && letters[n] == letters[0] {
		n++
	}
	return n
}

// appendUpper clears the case bit of letters, eight at a time, and leaves punctuation alone.
func appendUpper(dst, letters []byte) []byte {
	for ; len(letters) >= 8; letters = letters[8:] {
		word := binary.LittleEndian.Uint64(letters)
		dst = binary.LittleEndian.AppendUint64(dst, word&^(word&0x4040404040404040>>1))
	}
	for _, letter := range letters {
		dst = append(dst, letter&^(letter&0x40>>1))
	}
	return dst
}

// Finish returns the layout. Its symbols stay valid until Free.
func (b *Builder) Finish() (*Layout, error) {
	b.endContig()
	if len(b.layout.origins) == 0 {
		return nil, errors.New("the reference has no letter that can match")
	}
	b.reserve(b.forward)
	layout := b.layout
	layout.Text = newText(b.separators, b.width, b.twoStrands)
	layout.Symbols.Words = b.words
	b.layout = Layout{}
	b.separators = nil
	return &layout, nil
}

// Bytes returns the size so far of the packed symbols, and of all the rest.
func (b *Builder) Bytes() (symbols, rest int) { return 8 * len(b.words), b.layout.tableBytes() }

// DropSymbols frees the symbols and keeps no more. The layout then serves only to be measured.
func (b *Builder) DropSymbols() {
	b.Free()
	b.countOnly = true
}

// Free releases the packed symbols.
func (b *Builder) Free() { memory.Free(&b.words) }
