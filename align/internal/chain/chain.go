// Package chain finds the hits of long reads. The places of a read's seeds (anchor.go) are linked
// into chains (link.go), and only what lies between them is aligned (align.go).
package chain

import (
	"slices"

	"github.com/gmap/gmap/align/internal/diagonal"
	"github.com/gmap/gmap/align/internal/dp"
	"github.com/gmap/gmap/align/internal/hit"
	"github.com/gmap/gmap/align/internal/reference"
	"github.com/gmap/gmap/align/internal/seed"
)

// The seeds of a read longer than streamedLength are found some at a time. That is slower, but bounds their memory.
const streamedLength = 64 << 10

// A Chainer holds the working memory of one goroutine.
type Chainer struct {
	rules    *hit.Rules
	ref      *reference.Reader
	finder   *seed.Finder
	locator  *seed.Locator
	comparer diagonal.Comparer
	dp       *dp.Aligner
	ranker   hit.Ranker

	batched   []*hit.Set
	templates []anchor // what the anchors of each located seed share
	anchors   []anchor
	ends      []int // of chains, among the anchors
	chains    []chain
	links     []anchor // of all chains
	path      []uint32 // the operations of the hit being built
	trace     []uint32 // those of the last problem of dynamic programming
	copies    [2][]byte
}

// New returns a chainer for one goroutine.
func New(rules *hit.Rules, ref *reference.Reader, finder *seed.Finder, locator *seed.Locator) *Chainer {
	return &Chainer{rules: rules, ref: ref, finder: finder, locator: locator, dp: dp.New(rules.Scores)}
}

// Search gives each read its hits, and notes its longest exact match.
func (c *Chainer) Search(reads []*hit.Set) {
	for _, r := range reads {
		r.Seeds.LongestMatch = c.rules.MinSeedLength - 1
	}
	isStreamed := func(r *hit.Set) bool { return r.Length() > streamedLength }
	c.batched = slices.DeleteFunc(append(c.batched[:0], reads...), isStreamed)
	for seeds := range seed.ByRead(c.finder.Maximal(c.batched)) {
		r := c.batched[seeds[0].Query]
		c.addAnchors(r, seeds, 0)
		c.alignAnchors(r)
	}
	for _, r := range reads {
		if !isStreamed(r) {
			continue
		}
		frequent := 0
		for seeds := range c.finder.StreamMaximal(&r.Read) {
			frequent = c.addAnchors(r, seeds, frequent)
		}
		c.alignAnchors(r)
	}
}

// alignAnchors gives a read the hits that its anchors lead to, and forgets those.
func (c *Chainer) alignAnchors(r *hit.Set) {
	c.linkAnchors()
	c.collectChains()
	c.alignChains(r)
	c.anchors = c.anchors[:0]
}
