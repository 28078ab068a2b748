package compact

import (
	"math/bits"

	"github.com/gmap/gmap/index/bwtrev"
	"github.com/gmap/gmap/index/internal/container"
	"github.com/gmap/gmap/index/internal/packed"
	"github.com/gmap/gmap/index/internal/prefetch"
)

// chunks holds the dictionaries of all sampled heavy nodes in one cuckoo table,
// keyed by a node and the ℓ symbols that follow. A key lies in one of two
// buckets of a cache line each, so a lookup takes constant time at worst, as in
// the dictionaries of Hagerup, Miltersen and Pagh that the paper uses. The hash
// functions are fixed. An entry for which they find no room is left out, which
// costs backward steps and never changes an answer.
type chunks struct {
	words     []uint64
	chunkMask uint64
	file      *container.File
}

const (
	bucketEntries = 2
	bucketWords   = bucketEntries * edgeWords
	wordsPerEntry = edgeWords * 5 / 4 // of a table that bucketsFor has sized
)

// bucketsFor leaves the table a fifth empty.
func bucketsFor(entries int) int { return entries*5/4/bucketEntries + 1 }

func newChunks(words []uint64, p Parameters) chunks {
	return chunks{words: words, chunkMask: packed.Mask(p.ChunkLength * p.Width)}
}

// buckets returns the first words of a key's two buckets.
func (c *chunks) buckets(from, label uint64) [2]int {
	high, low := bits.Mul64(from^0x9e3779b97f4a7c15, label&c.chunkMask*0xd6e8feb86659fd93^0xa0761d6478bd642f)
	high, low = bits.Mul64(high^low, 0xe7037ed1a0b428db)
	hash := high ^ low
	count := uint64(len(c.words) / bucketWords)
	return [2]int{int(hash>>32*count>>32) * bucketWords, int(hash&(1<<32-1)*count>>32) * bucketWords}
}

func (c *chunks) prefetch(wanted *prefetch.List, from, label uint64) {
	buckets := c.buckets(from, label)
	wanted.AddTwo(&c.words[buckets[0]], &c.words[buckets[1]])
}

// find returns the edge from a node whose label starts with the same chunk as label, or nil.
func (c *chunks) find(from, label uint64) *edge {
	for _, bucket := range c.buckets(from, label) {
		words := c.words[bucket:][:bucketWords]
		c.file.Check(words)
		for ; len(words) > 0; words = words[edgeWords:] {
			e := (*edge)(words)
			if e[fromWord] == from && (e[labelWord]^label)&c.chunkMask == 0 {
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
	e := c.find(packRange(from), patterns.Window(at))
	if e == nil || e.target().Size() < minCount || !e.spells(patterns, at, remaining) {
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
				slot := (*edge)(c.words[at:])
				if slot[fromWord] == 0 {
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
