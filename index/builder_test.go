package index_test

import (
	"bytes"
	"crypto/md5"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"testing"

	"github.com/gmap/gmap/index"
	"github.com/gmap/gmap/internal/oracle"
)

// leastMemory reads what a build needs from its refusal of too little, which comes before any work.
func leastMemory(t *testing.T, contigs [][]byte, opts index.BuildOptions) (needed int64) {
	opts.Memory = 1
	opts.Progress = func(stage string, _, _ int64) { t.Errorf("%s began before the refusal", stage) }
	written, err := builderOf(contigs, opts).WriteTo(io.Discard)
	if err == nil || written > 0 {
		t.Fatalf("wrote %d bytes under a cap of one: %v", written, err)
	}
	must(fmt.Sscanf(regexp.MustCompile(`at least \d+M`).FindString(err.Error()), "at least %dM", &needed))
	return needed << 20
}

func TestThreadsAndMemoryDoNotChangeTheBytes(t *testing.T) {
	r := oracle.NewRandom(1)
	contigs := [][]byte{r.Awkward(100_000), r.Bases(150_000)}
	for _, kind := range allKinds {
		want := fileOf(contigs, index.BuildOptions{Kind: kind, Threads: 1})
		opts := index.BuildOptions{Kind: kind, Threads: 5}
		opts.Memory = leastMemory(t, contigs, opts)
		if !bytes.Equal(fileOf(contigs, opts), want) {
			t.Errorf("%v: other bytes with %d threads and %d bytes", kind, opts.Threads, opts.Memory)
		}
	}
}

func TestContigsHaveSAMsDigest(t *testing.T) {
	contigs := [][]byte{[]byte("acgUNn-RyACGTacgtacg*."), []byte("NNNN")}
	var want []index.Contig
	for i, contig := range contigs {
		want = append(want, index.Contig{Name: fmt.Sprint("c", i), Length: len(contig), MD5: md5.Sum(bytes.ToUpper(contig))})
	}
	if got := build(t, contigs, index.BuildOptions{}).Contigs(); !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

var errFull = errors.New("full")

// fullAfter is a writer with room for so many bytes.
type fullAfter int

func (room *fullAfter) Write(data []byte) (int, error) {
	n := min(len(data), int(*room))
	if *room -= fullAfter(n); n < len(data) {
		return n, errFull
	}
	return n, nil
}

func TestAFailedWriteIsReported(t *testing.T) {
	contigs := [][]byte{oracle.NewRandom(1).Bases(300)}
	size := len(fileOf(contigs, index.BuildOptions{}))
	for offset := size - 1; offset >= 0; offset -= 41 {
		room := fullAfter(offset)
		if written, err := builderOf(contigs, index.BuildOptions{}).WriteTo(&room); !errors.Is(err, errFull) || written != int64(offset) {
			t.Fatalf("room for %d bytes: wrote %d: %v", offset, written, err)
		}
	}
}

func TestTheCapThatARefusalNamesIsEnoughAndNoLess(t *testing.T) {
	contigs := [][]byte{oracle.NewRandom(1).Awkward(30_000)}
	for _, alphabet := range []index.Alphabet{index.DNA, index.Protein} {
		for _, kind := range allKinds {
			opts := index.BuildOptions{Kind: kind, Alphabet: alphabet, Threads: 1}
			needed := leastMemory(t, contigs, opts)
			// Caps in between drop the symbols part of the way through.
			for _, opts.Memory = range []int64{20<<20 + 1<<19 + 10_000, 21 << 20, needed - 1<<20 - 1, needed} {
				if _, err := builderOf(contigs, opts).WriteTo(io.Discard); (err == nil) != (opts.Memory >= needed) {
					t.Errorf("%v, %v, %d of %d bytes: %v", alphabet, kind, opts.Memory, needed, err)
				}
			}
		}
	}
}
