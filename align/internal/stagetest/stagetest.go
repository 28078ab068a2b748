// Package stagetest makes the inputs of the aligner's stages. Only tests use it.
package stagetest

import (
	"fmt"
	"slices"
	"testing"

	"github.com/gmap/gmap/align/internal/dp"
	"github.com/gmap/gmap/align/internal/hit"
	"github.com/gmap/gmap/align/internal/reference"
	"github.com/gmap/gmap/index"
)

// Rules returns those that ship.
func Rules() *hit.Rules {
	return &hit.Rules{Scores: dp.Scores{Match: 1, Mismatch: 4, GapOpen: 6, GapExtend: 1, LongGap: 20}, ClipCost: 5, MinScore: 30, MinSeedLength: 19}
}

// Reference indexes some contigs for as long as a test runs.
func Reference(t testing.TB, contigs ...[]byte) *reference.Reader {
	builder, err := index.NewBuilder(index.BuildOptions{})
	if err != nil {
		t.Fatal(err)
	}
	for i, contig := range contigs { // Build returns any error of these.
		_ = builder.StartContig(fmt.Sprint("c", i))
		_, _ = builder.Write(contig)
	}
	x, err := builder.Build()
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { x.Close() })
	return reference.New(x)
}

// Set returns a read with some hits, which should be given with the best first.
func Set(bases []byte, hits ...hit.Hit) *hit.Set {
	r, _ := hit.NewRead(nil, nil, bases)
	s := new(hit.Set)
	s.Reset(r, new(hit.Memory))
	s.Hits = hits
	return s
}

// Hit returns a hit of some bases on a diagonal, for which gaps need not be tried. Its clips cost nothing.
func Hit(d hit.Diagonal, start, end, score int) hit.Hit {
	return hit.Hit{First: d, Last: d, Low: d, High: d, InRead: hit.Between(start, end), Score: score, Total: score, Bound: score, Mismatches: end - start}
}

// Changed returns a copy with another base at each offset.
func Changed(bases []byte, offsets ...int) []byte {
	bases = slices.Clone(bases)
	for _, at := range offsets {
		bases[at] = map[byte]byte{'A': 'C', 'C': 'G', 'G': 'T', 'T': 'A'}[bases[at]]
	}
	return bases
}
