package compact

import (
	"bytes"
	"testing"

	"github.com/gmap/gmap/index/bwtrev"
	"github.com/gmap/gmap/internal/oracle"
)

// countedChildren counts the steps that a chain takes one at a time.
type countedChildren struct {
	bwtrev.BWT
	calls int
}

func (c *countedChildren) Children(dst []bwtrev.Child, r bwtrev.Range, minSize int) []bwtrev.Child {
	c.calls++
	return c.BWT.Children(dst, r, minSize)
}

func TestARunIsFollowedAtOnceToWhereItsStepsLead(t *testing.T) {
	for seed := range 8 {
		r := oracle.NewRandom(seed)
		code := r.IntN(4)
		run := bytes.Repeat([]byte{"ACGT"[code]}, 3000)
		contigs := [][]byte{run, append(r.Bases(30), run[:r.IntN(3000)]...), r.Mutated(run, 1000)}
		p := Parameters{Width: 2, RootLength: 1, ChunkLength: 16, Heavy: 32, Sample: 4}
		x := dnaIndex(t, contigs, p)
		counted := &countedChildren{BWT: x.bwt}
		b := newChunkBuilder(counted, p, 1)
		stepTo := func(e *edge, length int) {
			for e.length() < length {
				e.extend(bwtrev.Child{Code: code, Range: x.bwt.Extend(e.target().Range, code)}, 2)
			}
		}

		atOnce := 0
		for rows := (bwtrev.Range{Hi: x.bwt.Rows()}); rows.Size() > 100; rows = x.bwt.Extend(rows, code) {
			want := emptyEdge(rows)
			stepTo(&want, p.ChunkLength)
			edges := []candidate{{edge: want}}
			counted.calls = 0
			b.lengthen(edges)
			stepTo(&want, edges[0].length())
			if edges[0].edge != want {
				t.Fatalf("seed %d: from %v the edge is %x, want %x", seed, rows, edges[0].edge, want)
			}
			if counted.calls == 0 {
				atOnce++
			}
		}
		if atOnce < len(run)/2 {
			t.Errorf("seed %d: only %d edges were followed at once", seed, atOnce)
		}
	}
}
