package gunzip

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"io"
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	klauspost "github.com/klauspost/compress/gzip"
)

func compress(data []byte, level int) []byte {
	var out bytes.Buffer
	w, _ := gzip.NewWriterLevel(&out, level)
	w.Write(data) // a bytes.Buffer does not fail
	w.Close()
	return out.Bytes()
}

// decodeAll reads one member through a buffer of the given size.
func (z *Reader) decodeAll(stored []byte, buffer int) (data, rest []byte, err error) {
	src := bufio.NewReaderSize(bytes.NewReader(stored), buffer)
	z.Reset(src)
	data, err = io.ReadAll(z)
	rest, _ = io.ReadAll(src)
	return data, rest, err
}

func reads(random *rand.Rand, n int) (out []byte) {
	for i := 0; len(out) < n; i++ {
		out = fmt.Appendf(out, "@machine:1:flowcell:2:%d:%d\n", i, random.IntN(30000))
		for range 150 {
			out = append(out, "ACGT"[random.IntN(4)])
		}
		out = append(out, "\n+\n"...)
		for range 150 {
			out = append(out, "FFFFFFFFFFFFF::,"[random.IntN(16)])
		}
		out = append(out, '\n')
	}
	return out
}

// mixture has literals so skewed as to need the longest codes, and matches of
// every length and distance.
func mixture(random *rand.Rand, n int) (out []byte) {
	for len(out) < n {
		for range 1 + random.IntN(40) {
			out = append(out, byte(16*bits.TrailingZeros32(random.Uint32())+random.IntN(16)))
		}
		distance := min(1+random.IntN(history>>random.IntN(16)), len(out))
		for range random.IntN(600 >> random.IntN(8)) {
			out = append(out, out[len(out)-distance])
		}
	}
	return out
}

func TestRoundTrip(t *testing.T) {
	random, z := rand.New(rand.NewPCG(1, 2)), new(Reader)
	noise := make([]byte, history)
	rand.NewChaCha8([32]byte{}).Read(noise)
	for i, data := range [][]byte{nil, []byte("A"), make([]byte, 300_000), bytes.Repeat(noise, 9), reads(random, 150_000), mixture(random, 600_000)} {
		for _, level := range []int{gzip.HuffmanOnly, gzip.NoCompression, gzip.BestSpeed, gzip.DefaultCompression} {
			stored := compress(data, level)
			for _, after := range []string{"", "what follows"} {
				for _, buffer := range []int{16, 1 << 17} {
					if got, rest, err := z.decodeAll(append(stored, after...), buffer); err != nil || !bytes.Equal(got, data) || string(rest) != after {
						t.Errorf("input %d, level %d, buffer %d: %d bytes of %d, then %.20q, error %v", i, level, buffer, len(got), len(data), rest, err)
					}
				}
			}
		}
	}
}

// samples returns a small member with each kind of block, and one with every header field.
func samples() [][]byte {
	data := mixture(rand.New(rand.NewPCG(3, 4)), 3000)
	header := []byte("\x1f\x8b\x08\x1e\x00\x00\x00\x00\x00\x03\x02\x00xyname\x00comment\x00")
	header = binary.LittleEndian.AppendUint16(header, uint16(crc32.ChecksumIEEE(header)))
	fixed := "\x1f\x8b\x08\x00\x00\x00\x00\x00\x00\x03\x73\x74\x76\x0f\x71\x84\x62\x2e\x00"
	text := []byte("ACGTACGTACGT\n")
	return [][]byte{
		compress(data, gzip.BestCompression),
		compress(data[:40], gzip.NoCompression),
		binary.LittleEndian.AppendUint32(binary.LittleEndian.AppendUint32([]byte(fixed), crc32.ChecksumIEEE(text)), uint32(len(text))),
		slices.Concat(header, compress(data[:99], gzip.HuffmanOnly)[10:]),
	}
}

func TestCutAtEveryByte(t *testing.T) {
	z := new(Reader)
	for i, stored := range samples() {
		whole, _, err := z.decodeAll(stored, 64)
		if err != nil {
			t.Fatalf("sample %d: %v", i, err)
		}
		for n := range stored {
			if got, _, err := z.decodeAll(stored[:n], 64); err != io.ErrUnexpectedEOF || !bytes.HasPrefix(whole, got) {
				t.Errorf("sample %d cut at %d: error %v", i, n, err)
			}
		}
	}
}

// agree compares z with the standard library. Before a wrong checksum too they
// must give the same bytes, which tests far more than the few valid inputs do.
func agree(t *testing.T, z *Reader, stored []byte) {
	got, _, err := z.decodeAll(stored, 256)
	var want []byte
	r, wantErr := gzip.NewReader(bytes.NewReader(stored))
	if wantErr != nil {
		return // it limits the length of a name, which z does not to the same degree
	}
	r.Multistream(false)
	want, wantErr = io.ReadAll(r)
	if err == errHeader && stored[3] >= 0x20 {
		return // it ignores the reserved flags
	}
	n := min(len(got), len(want))
	if (err == nil) != (wantErr == nil) || (err == errChecksum) != (wantErr == gzip.ErrChecksum) ||
		!bytes.Equal(got[:n], want[:n]) || (err == nil || err == errChecksum) && len(got) != len(want) {
		t.Fatalf("%q gives %d bytes and %v, want %d and %v", stored, len(got), err, len(want), wantErr)
	}
}

func TestEveryFlippedBit(t *testing.T) {
	z := new(Reader)
	for _, stored := range samples() {
		for i := range 8 * len(stored) {
			stored[i/8] ^= 1 << (i % 8)
			agree(t, z, stored)
			stored[i/8] ^= 1 << (i % 8)
		}
	}
	named := samples()[3]
	named[16]++
	if _, _, err := z.decodeAll(named, 32); err != errHeader {
		t.Errorf("a header that fails its checksum gives %v", err)
	}
}

func FuzzReader(f *testing.F) {
	for _, stored := range samples() {
		f.Add(stored)
	}
	z := new(Reader)
	f.Fuzz(func(t *testing.T, stored []byte) { agree(t, z, stored) })
}

func BenchmarkDecode(b *testing.B) {
	data := reads(rand.New(rand.NewPCG(5, 6)), 4<<20)
	stored, z := compress(data, gzip.DefaultCompression), new(Reader)
	for name, open := range map[string]func(*bufio.Reader) (io.Reader, error){
		"gunzip":    func(src *bufio.Reader) (io.Reader, error) { z.Reset(src); return z, nil },
		"klauspost": func(src *bufio.Reader) (io.Reader, error) { return klauspost.NewReader(src) },
	} {
		b.Run(name, func(b *testing.B) {
			b.SetBytes(int64(len(data)))
			for b.Loop() {
				r, err := open(bufio.NewReaderSize(bytes.NewReader(stored), 1<<17))
				if err == nil {
					_, err = io.Copy(io.Discard, r)
				}
				if err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
