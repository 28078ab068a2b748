// Package container reads and writes the .gmi file: named sections of 64-bit
// words under block checksums. docs/format.md gives the layout.
//
// A file is mapped, not read, so that opening costs nothing and processes share
// it. Small sections are checked when they are loaded, and large ones block by
// block as searches first touch them, until Verify has checked everything.
package container

import "hash/crc32"

const (
	// Version is the newest format that this package reads.
	Version = 2

	magic      = "\x89GMI\r\n\x1a\n"
	headerSize = 64
	alignment  = 64 // a cache line
	blockSize  = 64 << 10
	nameSize   = 32
	entrySize  = nameSize + 16
	footerSize = 24

	tableChecksumAt = 12 // in the footer
)

var castagnoli = crc32.MakeTable(crc32.Castagnoli)

// A Section is one entry of a file's table.
type Section struct {
	Name         string
	Offset, Size int
}

func blocksIn(size int) int { return (size + blockSize - 1) / blockSize }
