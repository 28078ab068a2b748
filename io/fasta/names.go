package fasta

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/maphash"
	"math/bits"
	"strings"

	"github.com/gmap/gmap/internal/byteclass"
	"github.com/gmap/gmap/internal/input"
	"github.com/gmap/gmap/internal/memory"
)

// samBytes is what SAM allows in a reference name (specification, 1.2.1).
var samBytes = byteclass.New(func(b byte) bool {
	return input.Graphic.Has(b) && !strings.ContainsRune("\\,\"`'()[]{}<>", rune(b))
})

// forbiddenBySAM returns the first byte of name that SAM forbids where it stands.
func forbiddenBySAM(name []byte) (b byte, found bool) {
	if name[0] == '*' || name[0] == '=' {
		return name[0], true
	}
	if n := samBytes.Span(name); n < len(name) {
		return name[n], true
	}
	return 0, false
}

// checkName refuses the names that would be misread in SAM, not just frowned on.
func checkName(name []byte) error {
	switch string(name) {
	case "":
		return errors.New("empty contig name; put a name after the '>'")
	case "*", "=":
		return errors.New("this name has a meaning of its own in SAM; rename the contig")
	}
	if c, found := input.Invisible(name); found {
		return fmt.Errorf("the contig name has the invisible character %U; rename the contig", c)
	}
	return nil
}

// A nameSet finds duplicates among millions of contig names. It is a hash table
// with linear probing, in a fraction of the memory of a map[string]int64, which
// free returns before the index is built.
type nameSet struct {
	seed  maphash.Seed
	slots []uint64 // the top of a name's hash, then its address; 0 is free
	count int
	pages [][]byte // entries: the name's length, the name, its line
}

const (
	pageBits    = 21 // a page holds the longest name
	addressBits = 37
	addressMask = 1<<addressBits - 1
)

// add notes that name stands on line. If it is known, add returns its first line, and otherwise 0.
func (s *nameSet) add(name []byte, line int64) (first int64) {
	s.count++
	if 4*s.count > 3*len(s.slots) {
		s.grow()
	}
	tag := maphash.Bytes(s.seed, name)&^addressMask | 1<<addressBits
	i := s.home(tag)
	for ; s.slots[i] != 0; i = (i + 1) & (len(s.slots) - 1) {
		if s.slots[i]&^addressMask != tag {
			continue
		}
		if other, first := s.load(s.slots[i] & addressMask); bytes.Equal(other, name) {
			return first
		}
	}
	s.slots[i] = tag | s.store(name, line)
	return 0
}

// home keeps slots in the order of their hashes, so that growing is one
// sequential pass that reads no names.
func (s *nameSet) home(slot uint64) int {
	i, _ := bits.Mul64(slot&^addressMask, uint64(len(s.slots)))
	return int(i)
}

func (s *nameSet) grow() {
	old := s.slots
	s.slots = memory.Alloc[uint64](max(2*len(old), 64))
	for _, slot := range old {
		if slot == 0 {
			continue
		}
		i := s.home(slot)
		for s.slots[i] != 0 {
			i = (i + 1) & (len(s.slots) - 1)
		}
		s.slots[i] = slot
	}
	memory.Free(&old)
}

func (s *nameSet) free() {
	memory.Free(&s.slots)
	for i := range s.pages {
		memory.Free(&s.pages[i])
	}
}

func (s *nameSet) store(name []byte, line int64) (address uint64) {
	last := len(s.pages) - 1
	if last < 0 {
		s.pages, last = append(s.pages, nil), 0 // most references need only a little
	} else if len(s.pages[last])+len(name)+2*binary.MaxVarintLen64 > 1<<pageBits {
		s.pages, last = append(s.pages, memory.Alloc[byte](1 << pageBits)[:0]), last+1
	}
	page := s.pages[last]
	address = uint64(last)<<pageBits | uint64(len(page))
	page = append(binary.AppendUvarint(page, uint64(len(name))), name...)
	s.pages[last] = binary.AppendUvarint(page, uint64(line))
	return address
}

func (s *nameSet) load(address uint64) (name []byte, line int64) {
	entry := s.pages[address>>pageBits][address&(1<<pageBits-1):]
	length, n := binary.Uvarint(entry)
	first, _ := binary.Uvarint(entry[n+int(length):])
	return entry[n : n+int(length)], int64(first)
}
