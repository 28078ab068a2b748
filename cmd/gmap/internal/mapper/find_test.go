package mapper

import (
	"fmt"
	"strings"
	"testing"

	"github.com/gmap/gmap/index"
)

func TestFinderAgainstBruteForce(t *testing.T) {
	for seed := range 30 {
		g := newGenerator(seed)
		ref, strand, countOnly := g.genome(), g.mapOptions().Strand, seed%3 == 0
		patterns := g.reads(ref, 30, 20)
		if seed == 0 {
			patterns = g.reads(ref, maxLocate/2+10, 20) // more than one batch
		}
		var got, want strings.Builder
		finder := must(NewFinder(&got, ref.index(index.KindCompact), index.SearchOptions{Strand: strand}, countOnly))
		for i, pattern := range patterns {
			must(0, finder.Add(fmt.Sprint("p\t", i), []byte(pattern)))
			places := ref.places(pattern, strand)
			if countOnly {
				fmt.Fprintf(&want, "p_%d\t%d\n", i, len(places))
				continue
			}
			for _, p := range places {
				fmt.Fprintf(&want, "c%d\t%d\t%d\tp_%d\t0\t%s\n", p.Contig, p.Start, p.Start+len(pattern), i, sign(p))
			}
		}
		if must(0, finder.Flush()); got.String() != want.String() {
			t.Fatalf("seed %d: got\n%swant\n%s", seed, &got, &want)
		}
	}
}
