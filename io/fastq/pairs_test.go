package fastq

import (
	"bytes"
	"compress/gzip"
	"errors"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"

	"github.com/gmap/gmap/internal/input/inputtest"
)

func TestMateNames(t *testing.T) {
	for _, c := range []struct{ first, second, want string }{
		{"r", "r", "r"},
		{"r/1", "r/2", "r"},
		{"r/1", "r", "r"},
		{"r/3", "r/3", "r/3"},
		{"/1", "/1", "/1"},
		{"SRR1.1", "SRR1.1", "SRR1.1"},
		{"SRR1.2/1", "SRR1.2/2", "SRR1.2"},
		{"SRR1.7.1", "SRR1.7.2", "SRR1.7"},
		{"r.1", "r", ""},
		{"r.1", "r.3", ""},
		{"r.1", "s.2", ""},
		{"r.1", "r_2", ""},
		{"r1", "r2", ""},
	} {
		if got := PairName([]byte(c.first), []byte(c.second)); string(got) != c.want {
			t.Errorf("%s and %s share %q, want %q", c.first, c.second, got, c.want)
		}
	}
}

// records splits four-line FASTQ.
func records(text []byte) (out [][]byte) {
	for lines := range slices.Chunk(slices.Collect(bytes.Lines(text)), 4) {
		out = append(out, slices.Concat(lines...))
	}
	return out
}

func interleave(first, second []byte) string {
	var out strings.Builder
	mates := records(second)
	for i, record := range records(first) {
		out.Write(record)
		out.Write(mates[i])
	}
	return out.String()
}

func TestPairs(t *testing.T) {
	first, second := simulate(2000, 0, 20, "/1"), simulate(2000, 100, 600, "/2")
	want := interleave(first, second)
	for _, size := range []int{1, 5000, 1 << 20} {
		for name, r := range map[string]*Reader{
			"two files":   NewPairReader(reader("1", inputtest.UTF16(string(first))), reader("2", string(second))),
			"interleaved": NewInterleavedReader(reader("in", want)),
		} {
			if got := drain(r, size); got.err != "" || got.text != want {
				t.Errorf("%s in batches of %d: %d reads, error %q", name, size, len(got.reads), got.err)
			}
		}
	}
}

func TestPairFaults(t *testing.T) {
	const a, b, c = ">a\nA\n", ">b\nC\n", ">c\nG\n"
	for _, size := range []int{1, 1000} {
		for want, r := range map[string]*Reader{
			`1: record 2 ("b"), line 3: mate files differ in length: 2 ends without`:                NewPairReader(reader("1", a+b), reader("2", a)),
			`2: record 2 ("b"), line 3: mate files differ in length: 1 ends without`:                NewPairReader(reader("1", a), reader("2", a+b+c)),
			`2: record 1 ("a"), line 1: mate files differ in length: 1 ends without`:                NewPairReader(reader("1", ""), reader("2", a)),
			`2: record 2 ("c"), line 4: mate files are out of step: this record of 1 is named "b"`:  NewPairReader(reader("1", a+b+c), reader("2", a+"\n"+c)),
			`1: record 2 ("b"), line 4: the digit 7`:                                                NewPairReader(reader("1", a+">b\n7"), reader("2", a+b)),
			`2: record 2 ("b"), line 4: the digit 7`:                                                NewPairReader(reader("1", a), reader("2", a+">b\n7")),
			`1: record 2 ("@"), line 3: the read name has '@'`:                                      NewPairReader(reader("1", a+">@\n"), reader("2", a+">@\n")),
			`in: record 3 ("b"), line 5: the last read has no mate`:                                 NewInterleavedReader(reader("in", a+a+b)),
			`in: record 4 ("c"), line 7: mates are out of step: the record before is named "b"; is`: NewInterleavedReader(reader("in", a+a+b+c)),
		} {
			got := drain(r, size)
			if wantError(t, got, want); len(got.reads)%2 == 1 {
				t.Errorf("%s: half a pair was delivered", want)
			}
		}
	}
}

// A feeding is one way for a single writer to fill two FIFOs.
type feeding struct {
	openFirst, writeFirst int
	block                 int // records written to one before turning to the other
	gzipped               bool
}

func (f feeding) run(paths [2]string, mates [2][][]byte) (err error) {
	var writers [2]io.Writer
	for _, i := range []int{f.openFirst, 1 - f.openFirst} {
		file, err := os.OpenFile(paths[i], os.O_WRONLY, 0)
		if err != nil {
			return err
		}
		defer file.Close()
		if writers[i] = file; f.gzipped {
			z, _ := gzip.NewWriterLevel(file, gzip.BestSpeed)
			defer z.Close()
			writers[i] = z
		}
	}
	for start := 0; start < len(mates[0]) && err == nil; start += f.block {
		for _, i := range []int{f.writeFirst, 1 - f.writeFirst} {
			_, writeErr := writers[i].Write(slices.Concat(mates[i][start:min(start+f.block, len(mates[i]))]...))
			err = errors.Join(err, writeErr)
		}
	}
	return err
}

// A deadlock shows as the test's timeout.
func TestTwoFIFOsWithOneWriter(t *testing.T) {
	first, second := simulate(3000, 8, 8, "/1"), simulate(3000, 400, 600, "/2")
	want, mates := interleave(first, second), [2][][]byte{records(first), records(second)}
	for _, f := range []feeding{{0, 0, 1, false}, {1, 0, 1, false}, {0, 1, 1, true}, {1, 1, 100, false}, {0, 0, 3000, false}, {0, 1, 3000, false}} {
		paths := [2]string{filepath.Join(t.TempDir(), "1"), filepath.Join(t.TempDir(), "2")}
		if err := errors.Join(syscall.Mkfifo(paths[0], 0o600), syscall.Mkfifo(paths[1], 0o600)); err != nil {
			t.Fatal(err)
		}
		r := NewPairReader(NewReader(inputtest.Open(t, paths[0]), "1"), NewReader(inputtest.Open(t, paths[1]), "2"))
		written := make(chan error)
		go func() { written <- f.run(paths, mates) }()
		if got := drain(r, 1<<20); got.err != "" || got.text != want {
			t.Fatalf("%+v: %d reads, error %q", f, len(got.reads), got.err)
		}
		if err := <-written; err != nil {
			t.Errorf("%+v: %v", f, err)
		}
	}
}
