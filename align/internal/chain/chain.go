// Package chain finds the hits of long reads, in five steps under one score.
//
//  1. The places of a read's rarer seeds are its anchors (anchor.go).
//  2. Anchors on nearly one diagonal are linked into runs (run.go).
//  3. Each run that could matter is aligned and extended, which gives blocks: alignments without a long gap (block.go, fill.go).
//  4. Blocks are chained across long gaps, wherever that scores more than either alone (join.go, polish.go).
//  5. The read is shared out among the best chains, which become its parts (parts.go, doubt.go).
//
// Minimap2 (Li, arXiv 1708.01492) chains seeds across long gaps, and aligns afterwards. Here the order is
// the reverse, because in a tandem repeat an error often puts a maximal match on the wrong unit.
package chain

import (
	"io"
	"slices"

	"github.com/gmap/gmap/align/internal/dp"
	"github.com/gmap/gmap/align/internal/hit"
	"github.com/gmap/gmap/align/internal/reference"
	"github.com/gmap/gmap/align/internal/seed"
)

const (
	// The seeds of a read longer than streamedLength are found some at a time. That is slower, but bounds their memory.
	streamedLength = 64 << 10
	// pieceLength is rare in a genome, and yet one in four of a noisy read's pieces has no error.
	pieceLength = 23
)

// A Chainer holds the working memory of one goroutine.
type Chainer struct {
	// Logs has a writer for each read that is being explained.
	Logs map[*hit.Set]io.Writer

	rules   hit.Rules
	finder  *seed.Finder
	locator *seed.Locator
	filler  filler
	ranker  hit.Ranker
	batched []*hit.Set

	// The rest is of one read.
	read         *hit.Set
	log          io.Writer // or nil
	hasAlternate bool      // it has its hits on ALT contigs, and the others are being looked for
	seeds        []tallied
	anchors      []anchor
	order        []int
	linked       []match // of all runs
	runs         []run
	blocks       []block
	chains       []path
	parts        []part
	ops          []uint32
}

// New returns a chainer for one goroutine.
func New(rules *hit.Rules, ref *reference.Reader, finder *seed.Finder, locator *seed.Locator) *Chainer {
	c := &Chainer{Logs: map[*hit.Set]io.Writer{}, rules: *rules, finder: finder, locator: locator}
	if rules.LongGap == 0 { // Even where its record will pay for it in full, a long gap is one event.
		c.rules.LongGap = maxShift + 1
	}
	c.filler = filler{rules: &c.rules, ref: ref, dp: dp.New(c.rules.Scores)}
	return c
}

// Search gives each read its hits, and notes its longest exact match.
func (c *Chainer) Search(reads []*hit.Set) {
	for _, r := range reads {
		r.Seeds.LongestMatch = c.rules.MinSeedLength - 1
	}
	isStreamed := func(r *hit.Set) bool { return r.Length() > streamedLength }
	c.batched = slices.DeleteFunc(append(c.batched[:0], reads...), isStreamed)
	for seeds := range seed.ByRead(c.finder.Maximal(c.batched)) {
		c.begin(c.batched[seeds[0].Query])
		c.addAnchors(seeds)
		c.addHits()
	}
	for i, r := range reads {
		if isStreamed(r) {
			c.begin(r)
			for seeds := range c.finder.StreamMaximal(&r.Read) {
				c.addAnchors(seeds)
			}
			c.addHits()
		}
		if slices.ContainsFunc(r.Hits, c.isAlternate) {
			c.searchChromosomes(reads[i : i+1])
		}
	}
}

func (c *Chainer) isAlternate(h hit.Hit) bool { return c.filler.ref.IsAlternate(h.Contig()) }

// searchChromosomes finds anew the hits of a read that are not on ALT contigs, whose maximal matches may have hidden them.
func (c *Chainer) searchChromosomes(one []*hit.Set) {
	r := one[0]
	c.begin(r)
	c.hasAlternate = true
	r.Hits = slices.DeleteFunc(r.Hits, func(h hit.Hit) bool { return !c.isAlternate(h) })
	if pieces := c.finder.Pieces(one, pieceLength, 1); len(pieces) > 0 {
		c.addAnchors(pieces)
	}
	c.anchors = slices.DeleteFunc(c.anchors, func(n anchor) bool { return c.filler.ref.IsAlternate(n.diagonal.Contig()) })
	c.addHits()
}

// begin forgets the last read.
func (c *Chainer) begin(r *hit.Set) {
	c.read, c.log, c.hasAlternate = r, c.Logs[r], false
	c.seeds, c.anchors = c.seeds[:0], c.anchors[:0]
	c.filler.begin(&r.Read)
}

// addHits gives the read the hits that its anchors lead to.
func (c *Chainer) addHits() {
	c.findRuns()
	c.alignRuns()
	c.joinBlocks()
	c.collectChains()
	c.explainBlocks()
	c.findParts()
	c.ranker.Rank(&c.read.Read, c.read.Hits)
}
