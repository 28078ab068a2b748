package compact

import (
	"math/bits"

	"github.com/gmap/gmap/index/bwtrev"
	"github.com/gmap/gmap/index/internal/container"
	"github.com/gmap/gmap/index/internal/packed"
	"github.com/gmap/gmap/index/internal/prefetch"
)

// bundles carry a search through a collection of copies, ℓ′ symbols at a time.
//
// Chunk dictionaries cannot afford that. Every position of a repeated unit starts
// heavy strings, and each difference between the copies splits their nodes, so
// that there are Θ(n) of them. A bundle is an edge that all those nodes share. It
// leaves an anchor: a string of 64 bits, of which there is one every ℓ′ symbols
// along the unit. The rows of any pattern that ends with the anchor lie among the
// anchor's own, and rows keep their order along an edge. So a bit for each, set if
// it goes on with the label, turns two rank queries into the pattern's next rows.
//
// A search steps until it meets an anchor, and each bundle ends at the next.
type bundles struct {
	bundleShape
	// directory has a word for each hash value of an anchor, and one more. The low
	// half says where its bundles start, and the high half has a bit set for each
	// of their anchors, so that one read rules out most strings.
	directory []uint64
	records   []uint64
	file      *container.File
}

// A bundleShape is what building and searching agree on.
type bundleShape struct {
	minRows      int // d₂ before the budget raised it
	anchorLength int
	anchorMask   uint64
	longStep     int // ℓ′
}

func newBundleShape(width, minRows int) bundleShape {
	anchorLength := 64 / width
	return bundleShape{minRows, anchorLength, packed.Mask(anchorLength * width), labelBits / width}
}

// A bundle is an edge and then, unless all its rows go on, a word for every
// rowsPerWord of them: their bits, and above those how many went on before.
type bundle []uint64

const rowsPerWord = 32

func bundleWords(e *edge) int {
	if e.source().Size() == e.target().Size() {
		return edgeWords
	}
	return edgeWords + e.source().Size()/rowsPerWord + 1
}

// rowAfter returns the row to which a bundle leads the first row from a given one on that goes its whole way.
func (b bundle) rowAfter(row int) int {
	e := (*edge)(b)
	offset := uint(row - e.source().Lo)
	if len(b) == edgeWords {
		return e.target().Lo + int(offset)
	}
	word := b[edgeWords+offset/rowsPerWord]
	return e.target().Lo + int(word>>rowsPerWord) + bits.OnesCount64(word&(1<<(offset%rowsPerWord)-1))
}

// hashAnchor returns one of so many slots, and a bit of a directory word's high half.
func hashAnchor(anchor uint64, slots int) (slot int, bit uint64) {
	high, low := bits.Mul64(anchor^0x9e3779b97f4a7c15, 0xe7037ed1a0b428db)
	hash := (high ^ low) * 0xd6e8feb86659fd93
	return int(hash >> 32 * uint64(slots) >> 32), 1 << 32 << (hash >> 27 & 31)
}

// loadBundles returns nil for an index that has none.
func loadBundles(f *container.File, width int) *bundles {
	if !f.Has("compact.bundles.shape") {
		return nil
	}
	var minRows, slots, words int
	f.Ints("compact.bundles.shape", &minRows, &slots, &words)
	f.Require(slots > 0 && slots < 1<<32, "compact.bundles.shape")
	return &bundles{
		bundleShape: newBundleShape(width, minRows),
		directory:   f.Unchecked("compact.bundles.directory", slots+1),
		records:     f.Unchecked("compact.bundles", words),
		file:        f,
	}
}

// anchorBefore returns the symbols before a place in a pattern, which has matched an anchor's length.
func (b *bundles) anchorBefore(patterns *packed.Array, at int) uint64 {
	return patterns.Window(at-b.anchorLength) & b.anchorMask
}

func (b *bundles) slots() int { return len(b.directory) - 1 }

// candidates returns the bundles that may leave a place in a pattern, one after another.
func (b *bundles) candidates(patterns *packed.Array, at int) []uint64 {
	slot, bit := hashAnchor(b.anchorBefore(patterns, at), b.slots())
	words := b.directory[slot : slot+2]
	b.file.Check(words)
	if words[0]&bit == 0 {
		return nil
	}
	from, to := int(uint32(words[0])), int(uint32(words[1]))
	if from > to || to > len(b.records) {
		b.file.Fail("its bundles are out of order")
	}
	return b.records[from:to]
}

// nextAnchor returns the first place in a pattern, from one up to limit, that may
// end an anchor, or else limit. The file has been verified.
func (b *bundles) nextAnchor(patterns *packed.Array, from, limit int) int {
	for at := from; at < limit; at++ {
		slot, bit := hashAnchor(b.anchorBefore(patterns, at), b.slots())
		if b.directory[slot]&bit != 0 {
			return at
		}
	}
	return limit
}

// prefetch lists the start of some candidates, and the directory's word for where they most likely lead.
func (b *bundles) prefetch(wanted *prefetch.List, candidates []uint64, patterns *packed.Array, at int) {
	// Always five lines, which repeat the last if there are fewer: their number is unpredictable.
	const lineWords = 8
	last := len(candidates) - 1
	slot, _ := hashAnchor(b.anchorBefore(patterns, at+b.longStep), b.slots())
	wanted.AddTwo(&b.directory[slot], &candidates[0])
	wanted.AddTwo(&candidates[min(lineWords, last)], &candidates[min(2*lineWords, last)])
	wanted.AddTwo(&candidates[min(3*lineWords, last)], &candidates[min(4*lineWords, last)])
}

// cross follows the candidate that holds some rows and spells the pattern's next
// symbols, if it leads to minCount rows. It returns the bundle's length, or 0.
func (b *bundles) cross(candidates []uint64, from bwtrev.Range, patterns *packed.Array, at, remaining, minCount int) (to bwtrev.Range, length int) {
	for rest := candidates; len(rest) > 0; {
		b.file.Check(rest)
		if len(rest) < edgeWords || len(rest) < bundleWords((*edge)(rest)) {
			b.file.Fail("a bundle is cut short")
		}
		e := (*edge)(rest)
		record := bundle(rest[:bundleWords(e)])
		rest = rest[len(record):]
		holdsRows := e.source().Lo <= from.Lo && from.Hi <= e.source().Hi
		if !holdsRows || !e.spells(*patterns, at, remaining) {
			continue
		}
		to = bwtrev.Range{Lo: record.rowAfter(from.Lo), Hi: record.rowAfter(from.Hi)}
		if to.Size() >= minCount {
			return to, e.length()
		}
	}
	return bwtrev.Range{}, 0
}

// seeksAnchor says whether a search should look out for an anchor as it steps. It is false for nil bundles.
func (b *bundles) seeksAnchor(rows, remaining int) bool {
	return b != nil && rows >= b.minRows && remaining >= b.longStep
}

// mayCross says whether to try the bundles here. Rows that have become light on
// the way keep to them, since a bundle costs less than comparing two rows.
func (b *bundles) mayCross(rows, matched, stepped, remaining int) bool {
	if b == nil || matched < b.anchorLength || remaining < b.longStep {
		return false
	}
	return rows >= b.minRows || stepped == 0 && rows > 1
}

// awaitsAnchor says whether a search should step on, and not yet compare all its
// rows. Past a place where the pattern left the bundles, the next anchor is near.
func (b *bundles) awaitsAnchor(rows, stepped, remaining int) bool {
	return b.seeksAnchor(rows, remaining) && stepped <= b.anchorLength+2*b.longStep && remaining >= 2*b.longStep
}

// A bundleCrosser is the shortcut of an index that has bundles.
type bundleCrosser struct {
	index *Index
	light shortcut
}

func (b bundleCrosser) try(c *cursor) outcome {
	bundles := b.index.bundles
	if bundles.mayCross(c.Size(), c.matched(), c.stepped, c.remaining()) {
		candidates := bundles.candidates(&c.patterns, c.at())
		to, length := bundles.cross(candidates, c.Range, &c.patterns, c.at(), c.remaining(), c.minCount)
		if length > 0 {
			c.counts.countJump(length, b.index.ChunkLength)
			c.jumpTo(node{Range: to}, length)
			return jumped
		}
	}
	if bundles.awaitsAnchor(c.Size(), c.stepped, c.remaining()) {
		return stepNext
	}
	return b.light.try(c)
}
