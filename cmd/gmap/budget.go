package main

import (
	"fmt"
	"strings"

	"github.com/gmap/gmap/index"
	"github.com/gmap/gmap/internal/layout"
	"github.com/gmap/gmap/internal/scan"
)

// What a builder holds while it reads, in bytes, with room for its arrays to double.
// The build's own plan allows at least as much for each, so a cap that the plan
// would accept is never refused here.
const (
	programCost  = 24 << 20
	contigCost   = 3 * 32
	nameByteCost = 3
	runCost      = 3 * 16 // of letters that match, or of one letter that does not

	// leastBudget lets a small reference be read under any cap, for the plan to name the exact need.
	leastBudget = 32 << 20
)

// A budget stops the reading of a reference before it passes --memory. The build
// plans its memory only once the whole reference is in.
type budget struct {
	opts     index.BuildOptions
	matching *scan.Class
	width    int64 // of a packed letter, in bits

	bytes, packed int64 // packed is in letters
	run           byte  // the letter of the open run in upper case, matchingRun, or 0 for none
}

const matchingRun = 1

func newBudget(opts index.BuildOptions) *budget {
	alphabet := layout.DNA
	if opts.Alphabet == index.Protein {
		alphabet = layout.Protein
	}
	matching := scan.NewClass(func(b byte) bool { return strings.IndexByte(alphabet.Letters+"U", upper(b)) >= 0 })
	return &budget{opts: opts, matching: matching, width: int64(alphabet.Width), bytes: programCost}
}

func upper(letter byte) byte { return letter &^ 0x20 }

func (b *budget) addContig(name string) error {
	b.bytes, b.run = b.bytes+contigCost+nameByteCost*int64(len(name)), 0
	return b.check()
}

func (b *budget) addLetters(letters []byte) error {
	for len(letters) > 0 {
		n, run := 1, upper(letters[0])
		if b.matching.Has(letters[0]) {
			n, run = b.matching.Span(letters), matchingRun
			b.packed += int64(n)
		}
		if run != b.run {
			b.bytes, b.run = b.bytes+runCost, run
		}
		letters = letters[n:]
	}
	return b.check()
}

func (b *budget) held() int64 { return b.bytes + 2*b.packed*b.width/8 }

func (b *budget) check() error {
	if b.held() <= max(b.opts.Memory, leastBudget) {
		return nil
	}
	perLetter := 2
	if b.opts.Alphabet == index.Protein {
		perLetter = 14
	}
	return fmt.Errorf("a memory cap of %dM is too low even to read this far; allow about %d bytes per %s and 200 per contig, plus 64M",
		b.opts.Memory>>20, perLetter, letterNoun(b.opts.Alphabet))
}
