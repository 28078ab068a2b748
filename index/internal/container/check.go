package container

import (
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"runtime"

	"github.com/gmap/gmap/index/internal/parallel"
	"github.com/gmap/gmap/index/internal/prefetch"
	"github.com/gmap/gmap/internal/memory"
)

// blocksPerTask is how much of the file a goroutine checks at a time.
const blocksPerTask = 4 * memory.HugePage / blockSize

// Check makes sure of words from Unchecked, and panics for Protect if they are
// damaged. A nil File, which structures under construction have, passes.
func (f *File) Check(words []uint64) {
	if f != nil && !f.verified.Load() {
		f.checkWords(words)
	}
}

func (f *File) checkWords(words []uint64) {
	f.checkBlocks(memory.Offset(f.body, words), 8*len(words))
}

// Verified reports whether every block has passed its check.
func (f *File) Verified() bool { return f.verified.Load() }

// Verify checks every block, and that the file has not changed.
func (f *File) Verify() (err error) {
	if err := f.CheckUnchanged(); err != nil {
		return err
	}
	f.verifying.Lock()
	defer f.verifying.Unlock()
	if f.Verified() {
		return nil
	}
	defer f.Protect(&err)()
	if f.mapped != nil {
		memory.AdviseHuge(f.data)
	}
	parallel.Blocks(runtime.GOMAXPROCS(0), len(f.body), blocksPerTask*blockSize, func(_, from, to int) {
		f.passSoundBlocks(from, to)
		f.checkBlocks(from, to-from)
	})
	f.verified.Store(true)
	return nil
}

// passSoundBlocks checks unread blocks four at a time. It leaves the rest, and any that fail, to checkBlocks.
func (f *File) passSoundBlocks(from, to int) {
	var sums [4]uint32
	for first := from / blockSize; (first+len(sums))*blockSize <= to; first += len(sums) {
		if f.checked[first].Load() {
			continue
		}
		sumFour((*[4 * blockSize]byte)(f.body[first*blockSize:]), &sums)
		for i, sum := range sums {
			if sum == binary.LittleEndian.Uint32(f.checksums[4*(first+i):]) {
				f.checked[first+i].Store(true)
			}
		}
	}
}

var sumFour = sumFourGo // or assembly

func sumFourGo(blocks *[4 * blockSize]byte, sums *[4]uint32) {
	for i := range sums {
		sums[i] = checksumAhead(blocks[i*blockSize:], blockSize)
	}
}

func (f *File) checkBlocks(offset, size int) {
	for block := offset / blockSize; block*blockSize < offset+size; block++ {
		if !f.checked[block].Load() {
			f.checkBlock(block)
		}
	}
}

func (f *File) checkBlock(block int) {
	switch {
	case f.blockIsSound(block):
		f.checked[block].Store(true)
	case f.checked[block].Load():
		panic(damage{f.errChanged()})
	default:
		from, to := f.blockBounds(block)
		f.Fail(fmt.Sprintf("bytes %d to %d%s fail their checksum", from, to-1, f.sectionNote(from, to)))
	}
}

func (f *File) blockBounds(block int) (from, to int) {
	return block * blockSize, min(len(f.body), (block+1)*blockSize)
}

func (f *File) blockIsSound(block int) bool {
	from, to := f.blockBounds(block)
	return checksumAhead(f.body[from:], to-from) == binary.LittleEndian.Uint32(f.checksums[4*block:])
}

// checksumAhead returns the CRC-32C of the first n bytes of data. It prefetches
// each piece while it sums the one before, since the processor does not across pages.
func checksumAhead(data []byte, n int) (sum uint32) {
	const piece = 4032 // what hash/crc32 sums in one round
	for from := 0; from < n; from += piece {
		to := min(n, from+piece)
		prefetch.Bytes(data[to:min(len(data), to+piece)])
		sum = crc32.Update(sum, castagnoli, data[from:to])
	}
	return sum
}

// sectionNote names the section that holds all of a block, if one does.
func (f *File) sectionNote(from, to int) string {
	for _, section := range f.sections {
		if section.Offset <= from && to <= section.Offset+section.Size {
			return fmt.Sprintf(", in section %q,", section.Name)
		}
	}
	return ""
}
