package mem

import (
	"math/bits"
	"sync"
	"sync/atomic"

	"github.com/gmap/gmap/index/internal/layout"
	"github.com/gmap/gmap/index/internal/packed"
	"github.com/gmap/gmap/index/internal/prefetch"
	"github.com/gmap/gmap/internal/memory"
)

const (
	// censusLimit is the longest text that gets a census, which then takes 32 MB.
	censusLimit    = 16 << 20
	kmersPerWord   = 4
	basesPerLookup = 16 // counting so many costs about half of one search in the index
	againShift     = 32 // where a word's second filter starts
	burstKmers     = 128
)

// A Census bounds how often each k-mer occurs in a small text, on either strand:
// never, at most once, or perhaps more often. An answer reads one word, where
// the index takes a step for every base past its root.
//
// It is two Bloom filters, of the k-mers seen and of those seen again, that share
// their words. It is taken once queries are long enough to repay it. The zero value
// is ready, and goroutines may share one.
type Census struct {
	lookups atomic.Int64 // that queries have asked for
	once    sync.Once
	taken   bool
	k       int
	words   []uint64
}

// A frequency is a census's answer.
type frequency uint8

const (
	never frequency = iota
	atMostOnce
	perhapsOften
)

// censusLength is a census's k. Few k-mers this long recur by chance.
func censusLength(text *layout.Text) int { return rareLength(text) + 2 }

// repays notes that so many more cores are to be looked up, and reports whether to use the census.
func (c *Census) repays(text *layout.Text, lookups int) bool {
	if text.Forward() > censusLimit || c.lookups.Add(int64(lookups)) < int64(text.Forward()/basesPerLookup) {
		return false
	}
	c.once.Do(func() { c.take(text) })
	return c.taken
}

// Free releases the census. No finder may use it after.
func (c *Census) Free() { memory.Free(&c.words) }

// take also counts the k-mers that cross a separator, which only loosens the bounds.
func (c *Census) take(text *layout.Text) {
	text.CheckSymbols()
	c.k = censusLength(text)
	c.words = memory.Alloc[uint64](text.Forward()/kmersPerWord + 1)
	var b burst
	for position, end := 0, text.Forward()-c.k; position < end; position += burstKmers {
		for i, key := range c.hash(&b, text.Symbols, position, 1, end-position) {
			b.wanted.Again(i)
			word := *key.word
			again := key.pattern << againShift
			if word&key.pattern != key.pattern {
				again = 0
			}
			*key.word = word | key.pattern | again | key.palindrome
		}
	}
	c.taken = true
}

// lookUp answers for the k-mers that start at a position and at every step after it.
func (c *Census) lookUp(answers []frequency, b *burst, bases packed.Array, position, step int) {
	for done := 0; done < len(answers); done += burstKmers {
		for i, key := range c.hash(b, bases, position+done*step, step, len(answers)-done) {
			b.wanted.Again(i)
			seen := *key.word
			answers[done+i] = covers(seen, key.pattern) + covers(seen>>againShift&seen, key.pattern)
		}
	}
}

func covers(word, pattern uint64) frequency {
	if word&pattern == pattern {
		return 1
	}
	return 0
}

// A burst is some k-mers whose cache misses overlap.
type burst struct {
	keys   [burstKmers]key
	wanted prefetch.List
}

// A key is where a k-mer and its reverse complement are in the census.
type key struct {
	word       *uint64
	pattern    uint64 // three bits of the word's lower half
	palindrome uint64 // those of the upper half if the k-mer is one, since it then occurs on both strands
}

// hash fills a burst with up to n k-mers, from a position on and a step apart, and prefetches their words.
func (c *Census) hash(b *burst, bases packed.Array, position, step, n int) []key {
	keys := b.keys[:min(n, burstKmers)]
	unused := uint(64-2*c.k) & 63
	for i := range keys {
		window := packed.Bits(bases.Words, 2*(position+i*step))
		kmer, other := window<<unused>>unused, packed.ReverseComplement(window)>>unused
		hash := min(kmer, other) * 0x9e3779b97f4a7c15
		slot, rest := bits.Mul64(hash, uint64(len(c.words)))
		key := &keys[i]
		key.word = &c.words[slot]
		key.pattern = 1<<(rest>>59) | 1<<(rest>>54&31) | 1<<(rest>>49&31)
		key.palindrome = 0
		if kmer == other {
			key.palindrome = key.pattern << againShift
		}
		b.wanted.Add(key.word)
	}
	b.wanted.Flush()
	return keys
}
