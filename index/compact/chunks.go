package compact

import (
	"math/bits"

	"github.com/gmap/gmap/index/bwtrev"
	"github.com/gmap/gmap/index/internal/container"
	"github.com/gmap/gmap/index/internal/packed"
	"github.com/gmap/gmap/internal/prefetch"
)

// chunks holds the dictionaries of all sampled heavy nodes in one cuckoo table,
// keyed by a node and the ℓ symbols that follow. A key lies in one of two
// buckets of a cache line each, so a lookup takes constant time at worst, as in
// the dictionaries of Hagerup, Miltersen and Pagh that the paper uses. The hash
// functions are fixed. An entry for which they find no room is left out, which
// costs backward steps and never changes an answer.
type chunks struct {
	words     []uint64
	width     int
	chunkMask uint64
	file      *container.File
}

// An edge leads from one sampled node to the next.
type edge [edgeWords]uint64

const (
	fromWord  = 0 // the node that it leaves, by packRange; 0 in a free slot
	toWord    = 1
	labelWord = 2 // the label's first 64 bits
	tailWord  = 3 // 56 more, then its length in 7 bits, then whether the target has a dictionary
	edgeWords = 4

	labelBits     = 120
	hasChunksBit  = 1 << 63
	bucketEntries = 2
	bucketWords   = bucketEntries * edgeWords

	// Nodes of maxNodeRows or more do not fit a word, and have no dictionary.
	nodeSizeBits = 28
	maxNodeRows  = 1 << nodeSizeBits
)

func packRange(r bwtrev.Range) uint64 { return uint64(r.Lo)<<nodeSizeBits | uint64(r.Size()) }

func unpackRange(word uint64) bwtrev.Range {
	lo := int(word >> nodeSizeBits)
	return bwtrev.Range{Lo: lo, Hi: lo + int(word%maxNodeRows)}
}

func (e *edge) length() int  { return int(e[tailWord] >> (labelBits - 64) & 0x7f) }
func (e *edge) target() node { return node{unpackRange(e[toWord]), e[tailWord]&hasChunksBit != 0} }

// bucketsFor leaves the table a fifth empty.
func bucketsFor(entries int) int { return entries*5/4/bucketEntries + 1 }

func newChunks(words []uint64, p Parameters) chunks {
	return chunks{words: words, width: p.Width, chunkMask: packed.Mask(p.ChunkLength * p.Width)}
}

// buckets returns the first words of a key's two buckets.
func (c *chunks) buckets(from, label uint64) [2]int {
	high, low := bits.Mul64(from^0x9e3779b97f4a7c15, label&c.chunkMask*0xd6e8feb86659fd93^0xa0761d6478bd642f)
	high, low = bits.Mul64(high^low, 0xe7037ed1a0b428db)
	hash, count := high^low, uint64(len(c.words)/bucketWords)
	return [2]int{int(hash>>32*count>>32) * bucketWords, int(hash&(1<<32-1)*count>>32) * bucketWords}
}

func (c *chunks) prefetch(wanted *prefetch.List, from, label uint64) {
	for _, bucket := range c.buckets(from, label) {
		wanted.Add(&c.words[bucket])
	}
}

// find returns the edge from a node whose label starts with the same chunk as label, or nil.
func (c *chunks) find(from, label uint64) *edge {
	for _, bucket := range c.buckets(from, label) {
		words := c.words[bucket:][:bucketWords]
		c.file.Check(words)
		for ; len(words) > 0; words = words[edgeWords:] {
			if e := (*edge)(words); e[fromWord] == from && (e[labelWord]^label)&c.chunkMask == 0 {
				return e
			}
		}
	}
	return nil
}

// jump follows the edge from a node that spells the pattern's next symbols, of
// which there are at least ℓ, if it leads to minCount rows. It returns the
// edge's length, or 0.
func (c *chunks) jump(from bwtrev.Range, patterns packed.Array, at, remaining, minCount int) (to node, length int) {
	next := patterns.Window(at)
	e := c.find(packRange(from), next)
	if e == nil || e.length() > remaining || e.target().Size() < minCount {
		return node{}, 0
	}
	size := e.length() * c.width
	differ := (e[labelWord] ^ next) & packed.Mask(min(size, 64))
	if size > 64 {
		differ |= (e[tailWord] ^ packed.Bits(patterns.Words, at*c.width+64)) & packed.Mask(size-64)
	}
	if differ != 0 {
		return node{}, 0
	}
	return e.target(), e.length()
}

// insert adds an edge whose key is new. It evicts others to their second buckets as needed.
func (c *chunks) insert(e edge) {
	const maxEvictions = 200
	last := -1
	for eviction := range uint64(maxEvictions) {
		buckets := c.buckets(e[fromWord], e[labelWord])
		for _, bucket := range buckets {
			for at := bucket; at < bucket+bucketWords; at += edgeWords {
				if slot := (*edge)(c.words[at:]); slot[fromWord] == 0 {
					*slot = e
					return
				}
			}
		}
		if buckets[0] == last {
			last = buckets[1]
		} else {
			last = buckets[0]
		}
		// An irregular choice of victim keeps the evictions from going in a circle.
		victim := (*edge)(c.words[last+int((eviction+e[toWord])*0x9e3779b97f4a7c15>>63)*edgeWords:])
		*victim, e = e, *victim
	}
}
