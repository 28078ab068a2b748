package heavy

import (
	"math/bits"

	"github.com/gmap/gmap/index/bwtrev"
	"github.com/gmap/gmap/internal/memory"
)

// A locus is a heavy range of rows that construction remembers.
type locus struct {
	rows       bwtrev.Range
	dictionary uint32 // the first at or below it, once that is known
	onward     uint32 // until then, a locus further down its chain
	// landmark is this locus or one above it on its chain. It moves whenever the
	// number of walks since the chain's start doubles, as in Brent's search for cycles.
	landmark uint32
	walks    uint32
	branches [2]uint32
}

// A locusTable finds loci by their rows, without hashing. Those whose middles lie
// close together share a digital search tree, which branches on the bits of the
// two ends in turn, so no search is longer than those bits are many.
type locusTable struct {
	all   []locus // in the order of their discovery
	roots []uint32
	shift int
}

func newLocusTable(rows, rowsPerTree, room int) locusTable {
	shift := bits.Len(uint(rowsPerTree))
	return locusTable{memory.Alloc[locus](room)[:1], make([]uint32, 2*rows>>shift+1), shift}
}

func (t *locusTable) free() { memory.Free(&t.all) }

// slot returns where the number of a range's locus is, or would be.
func (t *locusTable) slot(rows bwtrev.Range) *uint32 {
	slot := &t.roots[(rows.Lo+rows.Hi)>>(t.shift&63)]
	for path, otherPath := rows.Lo, rows.Hi; *slot != 0 && t.all[*slot].rows != rows; {
		slot = &t.all[*slot].branches[path&1]
		path, otherPath = otherPath, path>>1
	}
	return slot
}

func (t *locusTable) has(rows bwtrev.Range) bool { return *t.slot(rows) != 0 }

// add returns the number of a range's locus, new or not.
func (t *locusTable) add(rows bwtrev.Range) uint32 {
	memory.Grow(&t.all, 1)
	slot := t.slot(rows)
	if *slot == 0 {
		*slot = uint32(len(t.all))
		t.all = append(t.all, locus{rows: rows, landmark: *slot})
	}
	return *slot
}

// dictionaryUnder returns the first dictionary at or below a locus. It tells all
// the loci on the way, so that no chain is followed twice.
func (t *locusTable) dictionaryUnder(start uint32) uint32 {
	end := start
	for t.all[end].onward != 0 {
		end = t.all[end].onward
	}
	dictionary := t.all[end].dictionary
	for at := start; at != end; {
		l := &t.all[at]
		at = l.onward
		l.dictionary = dictionary
		l.onward = 0
	}
	return dictionary
}
