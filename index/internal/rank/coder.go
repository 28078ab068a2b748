package rank

import (
	"cmp"
	"math/bits"
	"slices"
)

// A letter is a symbol of one group, and how often it occurs there.
type letter struct {
	symbol uint32
	count  int
}

// A coder chooses each group's code.
type coder struct {
	compress bool
	alphabet []letter
	rarer    []int // rarer[k] counts all but the k most frequent letters
	runs     []int // the lengths of those that may have to be split
}

// runsPerWordSaved is the price of runs, which are read one by one where tiers
// are read 64 symbols at a time: so many of them must save one word.
func (c *coder) runsPerWordSaved() int {
	if c.compress {
		return 16
	}
	return 2
}

// plan returns a group's header and the words that its codes will take, and
// puts the alphabet in the order of its entries.
func (c *coder) plan(symbols []uint32) (header uint64, words int) {
	slices.SortFunc(c.alphabet, func(a, b letter) int {
		return cmp.Or(b.count-a.count, cmp.Compare(a.symbol, b.symbol))
	})
	c.rarer = append(c.rarer[:0], len(symbols))
	for k, l := range c.alphabet {
		c.rarer = append(c.rarer, c.rarer[k]-l.count)
	}
	allowed := 1
	if c.compress {
		allowed = maxTiers
	}
	t, words := c.planTiers(0, allowed)
	lengthWidth, runs, runWords := c.planRuns(symbols)
	if runWords+runs/c.runsPerWordSaved() < words {
		t, words = tiers(c.widthFrom(0)), runWords
	} else {
		lengthWidth = 0
	}
	header = uint64(len(c.alphabet)) | uint64(lengthWidth)<<12 | uint64(t)<<16

	bySymbol := func(a, b letter) int { return cmp.Compare(a.symbol, b.symbol) }
	rest := c.alphabet
	for ; !t.last(); t, rest = t.next(), rest[t.escape():] {
		slices.SortFunc(rest[:t.escape()], bySymbol)
	}
	slices.SortFunc(rest, bySymbol)
	return header, words
}

// widthFrom returns the width that tells apart all letters from the given one on.
func (c *coder) widthFrom(letter int) int { return bits.Len(uint(len(c.alphabet) - letter - 1)) }

// planTiers returns the shortest tiers for the letters from the given one on.
func (c *coder) planTiers(letter, allowed int) (best tiers, words int) {
	chunks, full := (c.rarer[letter]+63)/64, c.widthFrom(letter)
	// A tier's size is never read if it is the last, but must tell it from none.
	best, words = tiers(full|max(1, full*chunks)<<4), full*chunks
	for width := 1; width < full && allowed > 1; width++ {
		if rest, restWords := c.planTiers(letter+1<<width-1, allowed-1); width*chunks+restWords < words {
			best, words = tiers(width|width*chunks<<4)|rest<<16, width*chunks+restWords
		}
	}
	return best, words
}

// planRuns returns the best width for lengths, given that longer runs are split.
func (c *coder) planRuns(symbols []uint32) (lengthWidth, runs, words int) {
	c.runs = c.runs[:0]
	whole, start := 0, 0
	for i := 1; i <= len(symbols); i++ {
		if i == len(symbols) || symbols[i] != symbols[start] {
			if i-start > 2 {
				c.runs = append(c.runs, i-start)
			}
			whole, start = whole+1, i
		}
	}
	for width := 1; width <= bits.Len(uint(len(symbols))); width++ {
		fields := whole
		for _, length := range c.runs {
			fields += (length - 1) >> width
		}
		perWord := 64 / (c.widthFrom(0) + width)
		if size := (fields + perWord - 1) / perWord; width == 1 || size <= words {
			lengthWidth, runs, words = width, fields, size
		}
	}
	return lengthWidth, runs, words
}

// encode writes locals, which it spoils, in the code that a group's header names.
func encode(g group, codes []uint64, locals []uint32) {
	t := g.tiers()
	if g.lengthWidth() > 0 {
		encodeRuns(codes, uint(t.width()), g.lengthWidth(), locals)
		return
	}
	for ; len(locals) > 0; t = t.next() {
		escaped, escape := locals[:0], uint32(t.escape())
		for i, code := range locals {
			if !t.last() && code >= escape {
				escaped, code = append(escaped, code-escape), escape
			}
			planes := codes[i>>6*t.width():][:t.width()]
			for plane := range planes {
				planes[plane] |= uint64(code>>plane&1) << (i & 63)
			}
		}
		codes, locals = codes[t.words():], escaped
	}
}

func encodeRuns(runs []uint64, localWidth, lengthWidth uint, locals []uint32) {
	used := uint(0)
	for len(locals) > 0 {
		length := 1
		for length < min(len(locals), 1<<lengthWidth) && locals[length] == locals[0] {
			length++
		}
		if used+localWidth+lengthWidth > 64 {
			runs, used = runs[1:], 0
		}
		runs[0] |= (uint64(locals[0]) | uint64(length-1)<<localWidth) << used
		used, locals = used+localWidth+lengthWidth, locals[length:]
	}
}
