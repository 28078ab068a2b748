package deflate

import (
	"math/bits"
	"slices"
)

const maxSymbols = 286

// A code is a Huffman code, and the counts of its symbols.
type code struct {
	counts [maxSymbols]uint32
	widths [maxSymbols]uint8
	words  [maxSymbols]uint16 // lowest bit first, as they are written
}

// A leaf is a symbol that occurs, with its count above it so that leaves sort by count.
type leaf uint32

const symbolBits = 9

func (l leaf) symbol() int   { return int(l % (1 << symbolBits)) }
func (l leaf) count() uint32 { return uint32(l >> symbolBits) }

// fit makes the code of the first symbols, with no word over maxWidth bits, and returns their total bits.
func (c *code) fit(symbols int, maxWidth uint8) (total int) {
	leaves := make([]leaf, 0, maxSymbols)
	for symbol, count := range c.counts[:symbols] {
		if count > 0 {
			leaves = append(leaves, leaf(count<<symbolBits)|leaf(symbol))
		}
	}
	// Decoders want a complete code, which takes two symbols.
	for symbol := 0; len(leaves) < 2; symbol++ {
		if c.counts[symbol] == 0 {
			leaves = append(leaves, leaf(symbol))
		}
	}
	slices.Sort(leaves)
	clear(c.widths[:])
	// Counting rare symbols as more frequent flattens the tree, at almost no cost in size.
	least := uint32(1)
	for c.setWidths(leaves, least) > maxWidth {
		least *= 2
	}
	c.assignWords(symbols)
	for _, l := range leaves {
		total += int(l.count()) * int(c.widths[l.symbol()])
	}
	return total
}

// setWidths builds Huffman's tree, in which no leaf weighs under least, and returns its depth.
// Inner nodes arise in order of weight, so the lightest node is the next leaf or the next inner one.
func (c *code) setWidths(leaves []leaf, least uint32) (deepest uint8) {
	var weights [2 * maxSymbols]uint32
	var parents [2 * maxSymbols]uint16
	for i, l := range leaves {
		weights[i] = max(l.count(), least)
	}
	root := 2*len(leaves) - 2
	nextLeaf, nextInner := 0, len(leaves)
	for node := len(leaves); node <= root; node++ {
		for range 2 {
			child := nextInner
			if nextLeaf < len(leaves) && (nextInner == node || weights[nextLeaf] <= weights[nextInner]) {
				child = nextLeaf
				nextLeaf++
			} else {
				nextInner++
			}
			weights[node] += weights[child]
			parents[child] = uint16(node)
		}
	}
	var depths [2 * maxSymbols]uint8
	for node := root - 1; node >= 0; node-- {
		depths[node] = depths[parents[node]] + 1
	}
	for i, l := range leaves {
		c.widths[l.symbol()] = depths[i]
		deepest = max(deepest, depths[i])
	}
	return deepest
}

// assignWords gives the symbols the canonical words of their widths (RFC 1951, 3.2.2).
func (c *code) assignWords(symbols int) {
	var ofWidth, next [16]uint16
	for _, width := range c.widths[:symbols] {
		ofWidth[width]++
	}
	for width := 2; width < len(next); width++ {
		next[width] = 2 * (next[width-1] + ofWidth[width-1])
	}
	for symbol, width := range c.widths[:symbols] {
		c.words[symbol] = bits.Reverse16(next[width]) >> (16 - width)
		next[width]++
	}
}

// used returns the number of symbols up to the last that has a word.
func (c *code) used() int {
	n := maxSymbols
	for c.widths[n-1] == 0 {
		n--
	}
	return n
}
