package compact

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"github.com/gmap/gmap/index/bwtrev"
	"github.com/gmap/gmap/index/internal/container"
	"github.com/gmap/gmap/index/internal/packed"
	"github.com/gmap/gmap/internal/memory"
)

// A bundleStore collects bundles within a budget, and writes them. Its arrays are from memory.Alloc.
type bundleStore struct {
	records  []uint64
	entries  []storedBundle
	anchors  []uint32 // a hash table with one more than an entry's number, for each anchor
	maxWords int      // in the file
	isFull   bool
}

type storedBundle struct {
	anchor  uint64
	address uint32
	slot    uint32 // in the directory, once the size of that is known
}

const storeBytesPerBundle = 16 + 2*4 + 8 // an entry, its anchor's slots, and the directory

func newBundleStore(maxBundles, maxWords int) bundleStore {
	maxWords = min(maxWords, math.MaxUint32)
	return bundleStore{
		records:  memory.Alloc[uint64](maxWords)[:0],
		entries:  memory.Alloc[storedBundle](maxBundles)[:0],
		anchors:  memory.Alloc[uint32](2*maxBundles + 1),
		maxWords: maxWords,
	}
}

func (s *bundleStore) free() {
	memory.Free(&s.records)
	memory.Free(&s.entries)
	memory.Free(&s.anchors)
}

// fixedWords are the shape's, and the directory's last.
const fixedWords = 4

// words returns how many the bundles take in the file.
func (s *bundleStore) words() int {
	if len(s.entries) == 0 {
		return 0
	}
	return len(s.records) + len(s.entries) + fixedWords
}

// anchorSlot returns the slot that holds an anchor, or the free one where it belongs.
func (s *bundleStore) anchorSlot(anchor uint64) *uint32 {
	slot, _ := hashAnchor(anchor, len(s.anchors))
	for s.anchors[slot] != 0 && s.entries[s.anchors[slot]-1].anchor != anchor {
		slot = (slot + 1) % len(s.anchors)
	}
	return &s.anchors[slot]
}

func (s *bundleStore) hasAnchor(anchor uint64) bool { return *s.anchorSlot(anchor) != 0 }

// add returns a new bundle whose bits are still to be filled in, or nil if there is no room.
func (s *bundleStore) add(anchor uint64, e *edge) bundle {
	size := bundleWords(e)
	if len(s.entries) == cap(s.entries) || max(s.words(), fixedWords)+size+1 > s.maxWords {
		s.isFull = true
		return nil
	}
	address := len(s.records)
	s.records = s.records[:address+size]
	copy(s.records[address:], e[:])
	s.entries = append(s.entries, storedBundle{anchor: anchor, address: uint32(address)})
	*s.anchorSlot(anchor) = uint32(len(s.entries))
	return s.records[address:]
}

// save writes the bundles in the directory's order, if there are any. It is the last use of the store.
func (s *bundleStore) save(w *container.Writer, minRows int) {
	slots := len(s.entries)
	if slots == 0 {
		return
	}
	directory := memory.Alloc[uint64](slots + 1)
	defer memory.Free(&directory)
	for i := range s.entries {
		slot, bit := hashAnchor(s.entries[i].anchor, slots)
		s.entries[i].slot = uint32(slot)
		directory[slot] |= bit
	}
	slices.SortFunc(s.entries, func(a, b storedBundle) int {
		return cmp.Or(cmp.Compare(a.slot, b.slot), cmp.Compare(a.address, b.address))
	})

	w.Ints("compact.bundles.shape", minRows, slots, len(s.records))
	w.Words("compact.bundles", nil)
	written := 0
	rest := s.entries
	for slot := range directory {
		directory[slot] |= uint64(written)
		for ; len(rest) > 0 && int(rest[0].slot) == slot; rest = rest[1:] {
			record := s.records[rest[0].address:]
			record = record[:bundleWords((*edge)(record))]
			w.More(record)
			written += len(record)
		}
	}
	w.Words("compact.bundles.directory", directory)
}

// A sieve finds which rows of a bundle's anchor go on with its whole label.
type sieve struct {
	bwt   bwtrev.BWT
	left  []int32 // for each row at the current symbol, which of the anchor's it came from
	steps int     // taken so far
}

// fill sets the words after a bundle's edge.
func (s *sieve) fill(record bundle, width int) {
	words := record[edgeWords:]
	if len(words) == 0 {
		return
	}
	for _, offset := range s.survivors((*edge)(record), width) {
		words[offset/rowsPerWord] |= 1 << (offset % rowsPerWord)
	}
	before := 0
	for i, word := range words {
		words[i] |= uint64(before) << rowsPerWord
		before += bits.OnesCount64(word)
	}
}

func (s *sieve) survivors(e *edge, width int) []int32 {
	rows := e.source()
	s.left = s.left[:0]
	for offset := range rows.Size() {
		s.left = append(s.left, int32(offset))
	}
	label := packed.Array{Words: []uint64{e[labelWord], e[tailWord], 0}, Width: width}
	for i := range e.length() {
		next := s.extend(rows, label.At(i))
		if next.Size() < rows.Size() {
			s.left = s.sift(s.left[:0], s.left, rows, label.At(i), next.Size())
		}
		rows = next
	}
	return s.left
}

// sift appends the offsets of those rows that go on with code, given how many
// do. It halves the rows, since few differ: O(log d₂) steps for each that does.
func (s *sieve) sift(kept, offsets []int32, rows bwtrev.Range, code, agreeing int) []int32 {
	switch agreeing {
	case 0:
		return kept
	case rows.Size():
		return append(kept, offsets...)
	}
	half := rows.Size() / 2
	first := bwtrev.Range{Lo: rows.Lo, Hi: rows.Lo + half}
	second := bwtrev.Range{Lo: first.Hi, Hi: rows.Hi}
	inFirst := s.extend(first, code).Size()
	kept = s.sift(kept, offsets[:half], first, code, inFirst)
	return s.sift(kept, offsets[half:], second, code, agreeing-inFirst)
}

func (s *sieve) extend(rows bwtrev.Range, code int) bwtrev.Range {
	s.steps++
	return s.bwt.Extend(rows, code)
}
