package rank

import (
	"math/bits"
	"slices"
)

// A letter is a symbol of one group, above how rare it is there. It is one
// number because numbers sort several times as fast as anything else.
type letter uint64

func newLetter(symbol uint32, count int) letter { return letter(symbol)<<32 | letter(MaxGroup-count) }

func (l letter) symbol() uint32 { return uint32(l >> 32) }
func (l letter) count() int     { return MaxGroup - int(uint32(l)) }

// sortByFrequency puts the most frequent letters first, and equally frequent ones by symbol.
func sortByFrequency(letters []letter) {
	swapHalves := func() {
		for i, l := range letters {
			letters[i] = l<<32 | l>>32
		}
	}
	swapHalves()
	slices.Sort(letters)
	swapHalves()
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
	allowed := 1
	c.rarer = append(c.rarer[:0], len(symbols))
	if c.compress {
		allowed = maxTiers
		sortByFrequency(c.alphabet)
		for k, l := range c.alphabet {
			c.rarer = append(c.rarer, c.rarer[k]-l.count())
		}
	}
	t, words := c.planTiers(0, allowed)
	if c.runsMayWin(symbols, words) {
		lengthWidth, runs, runWords := c.planRuns(symbols)
		if runWords+runs/c.runsPerWordSaved() < words {
			t, words = tiers(c.widthFrom(0)), runWords
			header = uint64(lengthWidth) << 12
		}
	}
	header |= uint64(len(c.alphabet)) | uint64(t)<<16

	rest := c.alphabet
	for ; !t.last(); t = t.next() {
		slices.Sort(rest[:t.escape()])
		rest = rest[t.escape():]
	}
	slices.Sort(rest)
	return header, words
}

// runsMayWin is a quick test that spares most groups planRuns.
func (c *coder) runsMayWin(symbols []uint32, words int) bool {
	runs, previous := 1, symbols[0]
	for _, symbol := range symbols {
		runs += int((uint64(symbol^previous) + 1<<32 - 1) >> 32)
		previous = symbol
	}
	return runs*(c.widthFrom(0)+1)/64+runs/c.runsPerWordSaved() < words
}

// widthFrom returns the width that tells apart all letters from the given one on.
func (c *coder) widthFrom(letter int) int { return bits.Len(uint(len(c.alphabet) - letter - 1)) }

// planTiers returns the shortest tiers for the letters from the given one on.
func (c *coder) planTiers(letter, allowed int) (best tiers, words int) {
	chunks, full := (c.rarer[letter]+63)/64, c.widthFrom(letter)
	// A tier's size is never read if it is the last, but must tell it from none.
	best, words = tiers(full|max(1, full*chunks)<<4), full*chunks
	for width := 1; width < full && allowed > 1; width++ {
		rest, restWords := c.planTiers(letter+1<<width-1, allowed-1)
		if width*chunks+restWords < words {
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
			whole++
			start = i
		}
	}
	for width := 1; width <= bits.Len(uint(len(symbols))); width++ {
		fields := whole
		for _, length := range c.runs {
			fields += (length - 1) >> width
		}
		perWord := 64 / (c.widthFrom(0) + width)
		size := (fields + perWord - 1) / perWord
		if width == 1 || size <= words {
			lengthWidth, runs, words = width, fields, size
		}
	}
	return lengthWidth, runs, words
}
