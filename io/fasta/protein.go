package fasta

import "errors"

var errProtein = errors.New("this looks like protein, not DNA; index it with --alphabet protein")

// A composition counts the letters that tell protein from DNA. In proteins about
// a quarter are A, C, G, T or N, and a third are no nucleotide code at all.
type composition struct{ all, plain, foreign int }

var isPlain, isForeign = letterTable("ACGTUN"), letterTable("EFIJLOPQZ")

// letterTable maps each of the letters, in either case, to 1.
func letterTable(letters string) (table [256]uint8) {
	for _, b := range []byte(letters) {
		table[b], table[b|0x20] = 1, 1
	}
	return table
}

// addContig counts the start of a contig, and reports whether that is enough by
// itself to call the contig a protein.
func (c *composition) addContig(bases []byte) bool {
	const sample, conclusive = 1024, 50
	var own composition
	for _, b := range bases[:min(len(bases), sample)] {
		own.plain += int(isPlain[b])
		own.foreign += int(isForeign[b])
		if b >= 'A' { // gaps say nothing
			own.all++
		}
	}
	c.all += own.all
	c.plain += own.plain
	c.foreign += own.foreign
	return own.all >= conclusive && own.isProtein()
}

func (c *composition) isProtein() bool { return 10*c.foreign > c.all && 2*c.plain <= c.all }
