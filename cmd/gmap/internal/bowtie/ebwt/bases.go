package ebwt

import (
	"bytes"
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"io"

	"github.com/gmap/gmap/io/fasta"
)

// blockBytes is how much of the fourth file is read at a time.
const blockBytes = 16 << 10

// A text unpacks the fourth file.
type text struct {
	file           *file
	packed         []byte
	letters, ahead []byte // of the current block, and those not yet taken
}

func newText(f *file) *text {
	return &text{file: f, packed: make([]byte, blockBytes), letters: make([]byte, 4*blockBytes)}
}

// nextBlock returns no bytes at the file's end.
func (t *text) nextBlock() []byte {
	block := t.packed[:min(blockBytes, t.file.size-t.file.offset)]
	t.file.fill(block)
	return block
}

// next returns from 1 to most letters, unless the file has failed.
func (t *text) next(most int64) []byte {
	if len(t.ahead) == 0 {
		block := t.nextBlock()
		t.file.require(len(block) > 0, "it ends too soon")
		for i, b := range block {
			const bases = "ACGT"
			*(*[4]byte)(t.letters[4*i:]) = [4]byte{bases[b&3], bases[b>>2&3], bases[b>>4&3], bases[b>>6]}
		}
		t.ahead = t.letters[:4*len(block)]
	}
	taken := t.ahead[:min(most, int64(len(t.ahead)))]
	t.ahead = t.ahead[len(taken):]
	return taken
}

// Copy gives sink each contig's whole header line, and its letters with N for all but bases.
// Only Verify finds bases that are damaged.
func (x *Index) Copy(sink fasta.Sink) error {
	f := x.openPlain(".4")
	defer f.close()
	text := newText(f)
	ns := bytes.Repeat([]byte("N"), blockBytes)
	gap := func(most int64) []byte { return ns[:min(most, blockBytes)] }
	write := func(n int64, next func(most int64) []byte) {
		for n > 0 && f.err == nil {
			letters := next(n)
			n -= int64(len(letters))
			if f.err == nil {
				_, f.err = sink.Write(letters)
			}
		}
	}
	for _, c := range x.Contigs {
		if f.err == nil {
			f.err = sink.StartContig(c.Title)
		}
		var done int64
		for _, run := range c.fragments {
			write(run.start-done, gap)
			write(run.end-run.start, text.next)
			done = run.end
		}
		write(c.Length-done, gap)
	}
	return f.err
}

// Fingerprint is a digest of the contigs, whatever flags built the index. Every run
// takes it, so the bases enter by their blocks' CRCs, which are many times faster.
func (x *Index) Fingerprint() ([]byte, error) {
	hash := sha256.New()
	var numbers []byte
	for _, c := range x.Contigs {
		numbers = binary.AppendVarint(numbers[:0], c.Length)
		numbers = binary.AppendVarint(numbers, int64(len(c.fragments)))
		for _, run := range c.fragments {
			numbers = binary.AppendVarint(binary.AppendVarint(numbers, run.start), run.end)
		}
		io.WriteString(hash, c.Title+"\n")
		hash.Write(numbers)
	}
	f := x.openPlain(".4")
	defer f.close()
	text := newText(f)
	table := crc32.MakeTable(crc32.Castagnoli)
	for f.offset < f.size && f.err == nil {
		fmt.Fprintln(hash, crc32.Checksum(text.nextBlock(), table))
	}
	return hash.Sum(nil), f.err
}
