package bowtie

import "github.com/gmap/gmap/index"

// rememberedBytes bounds the memory of a stretchCounter.
const rememberedBytes = 4 << 20

// A stretchCounter counts a stretch's places on the forward strand. It remembers
// its answers, since the alignments of a repeat ask the same few again and again.
type stretchCounter struct {
	searcher *index.Searcher
	fail     func(error)
	known    map[string]int
	size     int // of known, roughly
	matches  []index.Match
}

func newStretchCounter(x *index.Index, fail func(error)) *stretchCounter {
	searcher, err := x.NewSearcher(index.SearchOptions{Strand: index.Forward})
	fail(err) // after which nothing is encoded
	return &stretchCounter{searcher: searcher, fail: fail, known: map[string]int{}}
}

func (c *stretchCounter) count(bases []byte) int {
	count, found := c.known[string(bases)]
	if found {
		return count
	}
	matches, err := c.searcher.Match(c.matches[:0], [][]byte{bases})
	if err != nil {
		c.fail(err)
		return 1
	}
	c.matches = matches

	const entryBytes = 48
	if c.size > rememberedBytes {
		clear(c.known)
		c.size = 0
	}
	c.size += len(bases) + entryBytes
	c.known[string(bases)] = matches[0].Count()
	return matches[0].Count()
}
