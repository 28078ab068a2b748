package index

import (
	"bytes"
	"errors"
	"os"
	"path/filepath"
	"testing"
)

// A search runs in batches only on a verified file, and one pattern alone is too little to verify for.
func TestTheRowsOfOneStrandCountAsWork(t *testing.T) {
	builder, err := NewBuilder(BuildOptions{})
	if err != nil {
		t.Fatal(err)
	}
	var file bytes.Buffer
	path := filepath.Join(t.TempDir(), "test.gmi")
	startErr := builder.StartContig("c")
	_, writeErr := builder.Write(bytes.Repeat([]byte("GATTACA"), 1000))
	_, buildErr := builder.WriteTo(&file)
	if err := errors.Join(startErr, writeErr, buildErr, os.WriteFile(path, file.Bytes(), 0o666)); err != nil {
		t.Fatal(err)
	}
	for strand, wantBatches := range map[Strand]bool{BothStrands: false, Forward: true} {
		x, err := Open(path)
		if err != nil {
			t.Fatal(err)
		}
		defer x.Close()
		x.work.Store(-10) // as if the file were large enough for ten searches
		s, err := x.NewSearcher(SearchOptions{Strand: strand})
		if err != nil {
			t.Fatal(err)
		}
		matches, err := s.Match(nil, [][]byte{[]byte("ACA")})
		if err != nil || matches[0].Count() != 1000 || x.file.Verified() != wantBatches {
			t.Errorf("strand %v: %v, %v, verified %v", strand, matches, err, x.file.Verified())
		}
	}
}

// BenchmarkCountOnOneStrand counts one frequent pattern in a file that has just been opened,
// as find --count --strand forward does. Every row must be located, which only batches make quick.
func BenchmarkCountOnOneStrand(b *testing.B) {
	path := dataFile(b, "chrX.fa.gmi")
	var matches []Match
	for b.Loop() {
		x, err := Open(path)
		if err != nil {
			b.Fatal(err)
		}
		s, err := x.NewSearcher(SearchOptions{Strand: Forward})
		if err != nil {
			b.Fatal(err)
		}
		matches, err = s.Match(matches[:0], [][]byte{[]byte("ACA")})
		if err != nil {
			b.Fatal(err)
		}
		x.Close()
	}
	b.ReportMetric(float64(b.Elapsed())/float64(b.N*matches[0].Count()), "ns/place")
}
